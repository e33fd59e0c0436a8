- id: ebnf-openapi
  name: ebnf-openapi
  description: Compile, merge and lint the staged data dictionary and overlays.
  entry: ebnf-openapi lint --staged
  language: node
  pass_filenames: false
  # The config decides which files matter, and deleting one of them matters too.
  always_run: true
- id: ebnf-openapi-format
  name: ebnf-openapi format
  description: Lay out the staged dictionaries in one style.
  entry: ebnf-openapi format
  language: node
  files: \.ebnf$
