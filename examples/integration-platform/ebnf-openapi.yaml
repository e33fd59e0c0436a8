dictionary: [actions.ebnf, flows.ebnf, events.ebnf]
language: 2

overlays:
  - builtin:connections
  - builtin:webhooks
  - builtin:auth.oauth2
  - overlays/scopes.yaml

openapi: "3.1"

# The shipped overlays spell their fields in snake case, so the dictionary's follow suit.
fieldCase: snake

info:
  title: Integration Platform API
  version: 2.0.0
  description: Call outside services through stored connections, and chain those calls into flows that events start.
  contact: { name: API team, email: api@example.com }

servers:
  - url: https://api.example.com

# The project itself has everything, at the newest version. Each edition is a further spec.
versions: [v1, v2]
editions:
  public: {}
  public-v1: { version: v1, info: { version: 1.0.0 } }
