# A fragment: it adds scopes to the shipped OAuth 2 scheme, and asks for them where they matter.

components:
  securitySchemes:
    OAuth2:
      flows:
        authorizationCode:
          scopes: &scopes
            actions:call: Call outside services with your connections.
            flows:write: Create and start flows.
        clientCredentials:
          scopes: *scopes

paths:
  /actions/{actionKey}/calls:
    post:
      security: [OAuth2: ["actions:call"]]
  /flows:
    post:
      security: [OAuth2: ["flows:write"]]
  /flows/{flowId}/runs:
    post:
      security: [OAuth2: ["flows:write"]]
