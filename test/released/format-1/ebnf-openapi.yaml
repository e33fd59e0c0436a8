dictionary: api.ebnf
overlays: [builtin:auth.tokens, fragment.yaml, actions.yaml]
openapi: "3.0"
info:
  title: Rooms
  version: 1.0.0
  description: Books rooms.
  contact: { name: Front desk }
servers:
  - url: https://rooms.example.com
severity:
  operation-tags: off
