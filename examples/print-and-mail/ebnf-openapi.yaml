dictionary: api.ebnf
overlays:
  - builtin:auth.tokens
  - extras.yaml
info:
  title: Print and Mail API
  version: 1.0.0
  description: Upload a document, say who gets it, and we print and mail it.
  contact: { name: API support, email: support@example.com }
servers:
  - url: https://api.example.com/v1
tokens:
  supportEmail: support@example.com
