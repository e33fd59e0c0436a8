# yaml-language-server: $schema=node_modules/ebnf-openapi/config.schema.json
# Paths are relative to this file.

dictionary: {{dictionary}}
language: {{language}}

# Applied in order: shipped ones as builtin:NAME, your own by their path.
overlays: {{overlays}}

openapi: "3.0" # or "3.1", or "3.2"

info:
  title: My API
  version: 0.1.0
  description: What this API does, and for whom.
  contact: { name: API team, email: api@example.com }

servers:
  - url: https://api.example.com
