# A fragment: it adds scopes to the shipped OAuth 2 scheme. Endpoints ask for them with @security.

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
