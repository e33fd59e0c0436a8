# yaml-language-server: $schema=node_modules/ebnf-openapi/config.schema.json
# Paths are relative to this file.

dictionary: api.ebnf

# Applied in order: shipped ones as builtin:NAME, your own by their path.
overlays: [builtin:auth.tokens]

openapi: "3.0" # or "3.1", or "3.2"

info:
  title: My API
  version: 0.1.0
  description: What this API does, and for whom.
  contact: { name: API team, email: api@example.com }

servers:
  - url: https://api.example.com
