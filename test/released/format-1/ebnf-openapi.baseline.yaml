# Known findings, which build and lint pass over. Written by: ebnf-openapi lint --update-baseline
version: 1
findings:
  - code: oas3-unused-component
    pointer: /components/schemas/spare
  - code: operation-description
    pointer: /paths/~1bookings~1{bookingId}/get
