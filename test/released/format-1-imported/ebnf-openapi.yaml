# yaml-language-server: $schema=node_modules/ebnf-openapi/config.schema.json
dictionary: api.ebnf
overlays:
  - overlays/names.yaml
  - overlays/inheritance.yaml
  - overlays/examples.yaml
  - overlays/imported.yaml
openapi: "3.0"
info:
  title: Shelter
  version: "2"
  description: Animals that wait for a home.
  contact:
    email: shelter@example.com
servers:
  - url: https://shelter.example.com
security:
  - Key: []
