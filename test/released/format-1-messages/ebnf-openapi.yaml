dictionary: api.ebnf
overlays: [builtin:auth.tokens, wording.yaml]
openapi: "3.2"
info:
  title: Kilns
  version: 1.0.0
  description: The kilns of a pottery.
  contact: { email: kilns@example.com }
servers:
  - url: https://kilns.example.com
