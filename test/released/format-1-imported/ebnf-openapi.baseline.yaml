# Known findings, which build and lint pass over. Written by: ebnf-openapi lint --update-baseline
version: 1
findings:
  - code: ambiguous-choice
    text: v2_VisitVisitorWithEmail | v2_VisitVisitorWithPhone
