# An OAuth 2.0 authorization server (RFC 6749) with OpenID Connect discovery and personal access tokens.

x-ebnf-openapi:
  addSecurity:
    - OAuth2: []
  securedResponses:
    "401": { $ref: "#/components/responses/OAuth2InvalidToken" }

tags:
  - name: oauth2
    description: Get, inspect and revoke OAuth 2.0 tokens.

paths:
  /oauth2/authorize:
    get:
      operationId: oauth2Authorize
      summary: Ask the user for access
      description: >-
        Starts the authorization code flow. The client sends the user's browser here; once the user has
        decided, the browser goes back to `redirect_uri`. Every client uses PKCE (RFC 7636).
      tags: [oauth2]
      security: []
      parameters:
        - name: response_type
          in: query
          required: true
          description: Asks for an authorization code.
          schema: { type: string, enum: [code] }
        - name: client_id
          in: query
          required: true
          description: The client that asks.
          schema: { type: string }
          example: example-client
        - name: redirect_uri
          in: query
          required: true
          description: Where the browser returns. It equals one that the client registered.
          schema: { type: string, format: uri }
          example: https://app.example.com/callback
        - name: code_challenge
          in: query
          required: true
          description: The SHA-256 hash of the client's `code_verifier`, in base64url without padding.
          schema: { type: string, pattern: "^[A-Za-z0-9_-]{43}$" }
          example: fJnay-kqWdVcrifZ-mQ1yUBSvHEcFylsw-tgjdp_TPc
        - name: code_challenge_method
          in: query
          required: true
          description: How the challenge was made. `plain` is refused.
          schema: { type: string, enum: [S256] }
        - name: scope
          in: query
          description: The scopes wanted, with spaces between them.
          schema: { type: string }
          example: openid offline_access
        - name: state
          in: query
          description: Comes back unchanged, so that the client can match the answer to its request.
          schema: { type: string }
          example: k3Jx81pQ
        - name: nonce
          in: query
          description: Comes back in the ID token, which ties that token to this request.
          schema: { type: string }
          example: Zr47uTn0
      responses:
        "200":
          description: The page on which the user signs in and consents.
          content:
            text/html: { schema: { type: string }, example: <title>Sign in</title> }
        "302":
          description: Back to the client, with `state` and either `code` or `error`.
          headers:
            Location:
              description: >-
                The `redirect_uri` with the answer in its query. `error` is `invalid_request`,
                `unauthorized_client`, `access_denied`, `unsupported_response_type`, `invalid_scope`,
                `server_error` or `temporarily_unavailable`.
              schema: { type: string, format: uri }
              example: https://app.example.com/callback?code=example-code&state=k3Jx81pQ
        "400":
          description: The client or its `redirect_uri` is unknown, so the user is told and is not redirected.
          content:
            text/html: { schema: { type: string }, example: <title>Unknown application</title> }

  /oauth2/token:
    post:
      operationId: oauth2IssueToken
      summary: Get an access token
      description: >-
        Trades a grant for an access token. A confidential client authenticates with HTTP Basic; a public
        one sends only its `client_id`. Refresh tokens rotate: each works once and is answered with a new
        one. Using one again revokes the whole grant, and answers `invalid_grant`.
      tags: [oauth2]
      security:
        - OAuth2Client: []
        - {}
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              oneOf:
                - $ref: "#/components/schemas/OAuth2CodeGrant"
                - $ref: "#/components/schemas/OAuth2ClientGrant"
                - $ref: "#/components/schemas/OAuth2RefreshGrant"
                - $ref: "#/components/schemas/OAuth2ExchangeGrant"
            examples:
              authorizationCode:
                summary: With the code from the user's browser
                value:
                  grant_type: authorization_code
                  code: example-code
                  redirect_uri: https://app.example.com/callback
                  code_verifier: example-code-verifier-of-at-least-43-characters
                  client_id: example-client
              clientCredentials:
                summary: As the client itself
                value: { grant_type: client_credentials }
              refresh:
                summary: With a refresh token
                value: { grant_type: refresh_token, refresh_token: example-refresh-token }
              exchange:
                summary: With another token
                value:
                  grant_type: urn:ietf:params:oauth:grant-type:token-exchange
                  subject_token: example-access-token
                  subject_token_type: urn:ietf:params:oauth:token-type:access_token
                  audience: reports
      responses:
        "200":
          description: The tokens.
          headers:
            Cache-Control: { description: Tokens are never cached., schema: { type: string, enum: [no-store] } }
            Pragma: { description: The same for HTTP/1.0., schema: { type: string, enum: [no-cache] } }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/OAuth2TokenResponse" }
              example:
                token_type: Bearer
                access_token: example-access-token
                expires_in: 3600
                refresh_token: example-next-refresh-token
                scope: offline_access
        "400": { $ref: "#/components/responses/OAuth2BadRequest" }
        "401": { $ref: "#/components/responses/OAuth2InvalidClient" }

  /oauth2/revoke:
    post:
      operationId: oauth2RevokeToken
      summary: Revoke a token
      description: >-
        Ends a token that was issued to this client (RFC 7009). Revoking a refresh token also ends the
        access tokens of its grant.
      tags: [oauth2]
      security:
        - OAuth2Client: []
        - {}
      requestBody: { $ref: "#/components/requestBodies/OAuth2PresentedToken" }
      responses:
        "200": { description: "The token is revoked, or was not valid to begin with." }
        "400": { $ref: "#/components/responses/OAuth2BadRequest" }
        "401": { $ref: "#/components/responses/OAuth2InvalidClient" }
        "503":
          description: The token may still be valid. Try again.
          headers:
            Retry-After: { description: Seconds to wait., schema: { type: integer, minimum: 0 }, example: 30 }

  /oauth2/introspect:
    post:
      operationId: oauth2IntrospectToken
      summary: Inspect a token
      description: >-
        Tokens are opaque, so a resource server asks here whether one is active and what it allows
        (RFC 7662). For an unknown, expired or revoked token the answer holds only `active`.
      tags: [oauth2]
      security:
        - OAuth2Client: []
      requestBody: { $ref: "#/components/requestBodies/OAuth2PresentedToken" }
      responses:
        "200":
          description: What is known of the token.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/OAuth2Introspection" }
              examples:
                active:
                  value: { active: true, scope: openid, client_id: example-client, sub: usr_31, exp: 1893492000 }
                inactive:
                  value: { active: false }
        "400": { $ref: "#/components/responses/OAuth2BadRequest" }
        "401": { $ref: "#/components/responses/OAuth2InvalidClient" }

  /oauth2/personal-access-tokens:
    post:
      operationId: oauth2CreatePersonalToken
      summary: Create a personal access token
      description: >-
        Makes an access token for the user's own scripts. It is sent like any other, and can have no scope
        that the caller lacks.
      tags: [oauth2]
      security:
        - OAuth2: ["tokens:write"]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/OAuth2PersonalTokenRequest" }
            example: { name: Nightly export, scopes: ["tokens:read"], expires_at: "2030-04-01T00:00:00Z" }
      responses:
        "201":
          description: The token. It is shown only this once.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/OAuth2PersonalToken"
                  - type: object
                    required: [access_token]
                    properties:
                      access_token: { type: string, description: The token. }
              example:
                <<: &personalToken
                  id: pat_82Lw
                  name: Nightly export
                  scopes: ["tokens:read"]
                  created_at: "2030-01-01T09:00:00Z"
                  expires_at: "2030-04-01T00:00:00Z"
                access_token: example-personal-token
        "400": { $ref: "#/components/responses/OAuth2BadRequest" }
        "401": { $ref: "#/components/responses/OAuth2InvalidToken" }
        "403": { $ref: "#/components/responses/OAuth2InsufficientScope" }
    get:
      operationId: oauth2ListPersonalTokens
      summary: List personal access tokens
      description: Describes the user's personal access tokens. The tokens themselves are not returned.
      tags: [oauth2]
      security:
        - OAuth2: ["tokens:read"]
      responses:
        "200":
          description: The tokens that have not been revoked, newest first.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/OAuth2PersonalToken" } }
              example: { items: [*personalToken] }
        "401": { $ref: "#/components/responses/OAuth2InvalidToken" }
        "403": { $ref: "#/components/responses/OAuth2InsufficientScope" }

  /oauth2/personal-access-tokens/{tokenId}:
    delete:
      operationId: oauth2RevokePersonalToken
      summary: Revoke a personal access token
      description: Ends the token at once. Revoking it again also answers 204.
      tags: [oauth2]
      security:
        - OAuth2: ["tokens:write"]
      parameters:
        - name: tokenId
          in: path
          required: true
          description: The token's `id`, never the token itself.
          schema: { type: string }
          example: pat_82Lw
      responses:
        "204": { description: The token is revoked. }
        "401": { $ref: "#/components/responses/OAuth2InvalidToken" }
        "403": { $ref: "#/components/responses/OAuth2InsufficientScope" }
        "404": { description: The user never had a token with this id. }

  /.well-known/openid-configuration:
    get:
      operationId: oauth2GetConfiguration
      summary: Discover the server
      description: The server's endpoints and abilities, as OpenID Connect Discovery 1.0 lays them out.
      tags: [oauth2]
      security: []
      responses:
        "200":
          description: The server's metadata.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/OAuth2Configuration" }
              example:
                issuer: https://api.example.com
                authorization_endpoint: https://api.example.com/oauth2/authorize
                token_endpoint: https://api.example.com/oauth2/token
                revocation_endpoint: https://api.example.com/oauth2/revoke
                introspection_endpoint: https://api.example.com/oauth2/introspect
                jwks_uri: https://api.example.com/.well-known/jwks.json
                response_types_supported: [code]
                subject_types_supported: [public]
                id_token_signing_alg_values_supported: [RS256]
                grant_types_supported:
                  - authorization_code
                  - client_credentials
                  - refresh_token
                  - urn:ietf:params:oauth:grant-type:token-exchange
                code_challenge_methods_supported: [S256]
                token_endpoint_auth_methods_supported: [client_secret_basic, none]

  /.well-known/jwks.json:
    get:
      operationId: oauth2GetSigningKeys
      summary: Get the signing keys
      description: >-
        The public keys that verify ID tokens (RFC 7517). Fetch them again when a token names an unknown `kid`.
      tags: [oauth2]
      security: []
      responses:
        "200":
          description: The key set.
          content:
            application/json:
              schema:
                type: object
                required: [keys]
                properties:
                  keys: { type: array, items: { $ref: "#/components/schemas/OAuth2SigningKey" } }
              example:
                keys: [{ kty: RSA, kid: key-2030, use: sig, alg: RS256, "n": example-modulus, e: AQAB }]

components:
  securitySchemes:
    OAuth2:
      type: oauth2
      description: An access token or a personal access token, sent as a bearer token (RFC 6750).
      flows:
        authorizationCode:
          authorizationUrl: /oauth2/authorize
          tokenUrl: /oauth2/token
          refreshUrl: /oauth2/token
          scopes:
            openid: Learn who the user is, from an ID token.
            offline_access: Keep access while the user is away, with a refresh token.
            tokens:read: List the user's personal access tokens.
            tokens:write: Create and revoke the user's personal access tokens.
        clientCredentials:
          tokenUrl: /oauth2/token
          scopes: {}
    OAuth2Client:
      type: http
      scheme: basic
      description: The client's id and secret, each form-encoded first (RFC 6749, section 2.3.1).

  requestBodies:
    OAuth2PresentedToken:
      required: true
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [token]
            properties:
              token: { type: string, writeOnly: true, description: An access token or a refresh token. }
              token_type_hint:
                type: string
                enum: [access_token, refresh_token]
                description: Which kind to look for first.
              client_id: &clientId { type: string, description: Required of a client that does not authenticate. }
          example: { token: example-access-token, token_type_hint: access_token }

  schemas:
    OAuth2CodeGrant:
      title: authorization_code
      type: object
      description: An authorization code, with the proof that this client asked for it (RFC 7636).
      required: [grant_type, code, redirect_uri, code_verifier]
      properties:
        grant_type: { type: string, enum: [authorization_code] }
        code: { type: string, writeOnly: true, description: The code. It works once. }
        redirect_uri: { type: string, format: uri, description: The same as in the authorization request. }
        code_verifier:
          type: string
          pattern: "^[A-Za-z0-9._~-]{43,128}$"
          writeOnly: true
          description: The random text whose hash was the `code_challenge`.
        client_id: *clientId

    OAuth2ClientGrant:
      title: client_credentials
      type: object
      description: A confidential client that acts for itself. It gets no refresh token.
      required: [grant_type]
      properties:
        grant_type: { type: string, enum: [client_credentials] }
        scope: &scope { type: string, description: "The scopes wanted, with spaces between them." }

    OAuth2RefreshGrant:
      title: refresh_token
      type: object
      description: A refresh token, which this request uses up.
      required: [grant_type, refresh_token]
      properties:
        grant_type: { type: string, enum: [refresh_token] }
        refresh_token: { type: string, writeOnly: true, description: The newest refresh token of the grant. }
        scope: { type: string, description: Narrows the access token to these of the grant's scopes. }
        client_id: *clientId

    OAuth2ExchangeGrant:
      title: token exchange
      type: object
      description: >-
        One token traded for another, to act as or for its subject (RFC 8693). Send `actor_token` and
        `actor_token_type` together, or neither.
      required: [grant_type, subject_token, subject_token_type]
      not:
        description: The combinations of fields that are refused.
        allOf:
          - type: object
          - anyOf:
              - { required: [actor_token], not: { required: [actor_token_type] } }
              - { required: [actor_token_type], not: { required: [actor_token] } }
      properties:
        grant_type: { type: string, enum: ["urn:ietf:params:oauth:grant-type:token-exchange"] }
        subject_token: { type: string, writeOnly: true, description: Stands for the party that is acted for. }
        subject_token_type: { $ref: "#/components/schemas/OAuth2TokenKind" }
        actor_token:
          type: string
          writeOnly: true
          description: Stands for the party that acts. It comes with `actor_token_type`.
        actor_token_type: { $ref: "#/components/schemas/OAuth2TokenKind" }
        requested_token_type: { $ref: "#/components/schemas/OAuth2TokenKind" }
        resource: { type: string, format: uri, description: The address of the service that the token is for. }
        audience: { type: string, description: The name of the service that the token is for. }
        scope: *scope
        client_id: *clientId

    OAuth2TokenKind:
      type: string
      description: The kind of a token in a token exchange.
      enum:
        - urn:ietf:params:oauth:token-type:access_token
        - urn:ietf:params:oauth:token-type:refresh_token
        - urn:ietf:params:oauth:token-type:id_token
        - urn:ietf:params:oauth:token-type:jwt

    OAuth2TokenResponse:
      type: object
      description: The answer to any grant. That to a token exchange always has `issued_token_type`.
      required: [token_type, access_token, expires_in]
      properties:
        token_type:
          type: string
          enum: [Bearer, N_A]
          description: "`N_A` when a token exchange issues something other than an access token."
        access_token: { type: string, description: The token. It is opaque to the client. }
        expires_in: { type: integer, minimum: 1, description: Seconds until the token expires. }
        refresh_token: { type: string, description: "With the scope `offline_access`; it replaces the last one." }
        id_token: { type: string, description: "With the scope `openid`; a signed JWT that names the user." }
        scope: { type: string, description: "The scopes granted, where they differ from those asked for." }
        issued_token_type: { $ref: "#/components/schemas/OAuth2TokenKind" }

    OAuth2Introspection:
      type: object
      required: [active]
      properties:
        active: { type: boolean, description: Whether the token can be used now. }
        scope: { type: string, description: "Its scopes, with spaces between them." }
        client_id: { type: string, description: The client that it was issued to. }
        username: { type: string, description: The user who granted it. }
        token_type: { type: string, description: How it is sent. }
        exp: { type: integer, format: int64, description: "When it expires, in seconds since 1970 UTC." }
        iat: { type: integer, format: int64, description: "When it was issued, likewise." }
        nbf: { type: integer, format: int64, description: "When it becomes valid, likewise." }
        sub: { type: string, description: The id of its subject. }
        aud:
          description: The service or services that it is for.
          oneOf: [{ type: string }, { type: array, items: { type: string } }]
        iss: { type: string, description: Its issuer. }
        jti: { type: string, description: Its id. }

    OAuth2PersonalTokenRequest:
      type: object
      additionalProperties: false
      required: [name, scopes, expires_at]
      properties: &personalTokenFields
        name: { type: string, minLength: 1, description: What the token is for. }
        scopes: { type: array, items: { type: string }, description: What it may do. }
        expires_at: { type: string, format: date-time, description: When it stops working. }

    OAuth2PersonalToken:
      type: object
      required: [id, name, scopes, created_at, expires_at]
      properties:
        id: { type: string, description: The id by which the token can be revoked. }
        <<: *personalTokenFields
        created_at: { type: string, format: date-time, description: When it was made. }
        last_used_at: { type: string, format: date-time, description: Missing if it was never used. }

    OAuth2Configuration:
      type: object
      required:
        - issuer
        - authorization_endpoint
        - token_endpoint
        - jwks_uri
        - response_types_supported
        - subject_types_supported
        - id_token_signing_alg_values_supported
      properties:
        issuer: &url { type: string, format: uri }
        authorization_endpoint: *url
        token_endpoint: *url
        revocation_endpoint: *url
        introspection_endpoint: *url
        jwks_uri: *url
        response_types_supported: &names { type: array, items: { type: string } }
        subject_types_supported: *names
        id_token_signing_alg_values_supported: *names
        grant_types_supported: *names
        scopes_supported: *names
        code_challenge_methods_supported: *names
        token_endpoint_auth_methods_supported: *names

    OAuth2SigningKey:
      type: object
      description: A public JSON Web Key. An RSA key has `n` and `e`; an elliptic one has `crv`, `x` and `y`.
      required: [kty, kid]
      properties:
        kty: { type: string, description: "The key's family, such as `RSA` or `EC`." }
        kid: { type: string, description: The id that a token's header names. }
        use: { type: string, enum: [sig] }
        alg: { type: string, description: The algorithm that the key is for. }
        "n": { type: string }
        e: { type: string }
        crv: { type: string }
        x: { type: string }
        "y": { type: string }

    OAuth2Error:
      type: object
      description: An error in the form of RFC 6749, section 5.2.
      required: [error]
      properties:
        error:
          type: string
          enum:
            - invalid_request
            - invalid_client
            - invalid_grant
            - unauthorized_client
            - unsupported_grant_type
            - invalid_scope
            - invalid_target # RFC 8693
            - unsupported_token_type # RFC 7009
            - invalid_token # RFC 6750
            - insufficient_scope # RFC 6750
        error_description: { type: string, description: "What went wrong, for the client's developer." }
        error_uri: { type: string, format: uri, description: A page about the error. }

  responses:
    OAuth2BadRequest:
      description: The request is malformed, or what it asks for is refused.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/OAuth2Error" }
          example: { error: invalid_request, error_description: A required parameter is missing. }
    OAuth2InvalidClient:
      description: The client is unknown, or its secret is wrong.
      headers:
        WWW-Authenticate: { description: How to authenticate., schema: { type: string }, example: Basic realm="oauth2" }
      content:
        application/json:
          schema: { $ref: "#/components/schemas/OAuth2Error" }
          example: { error: invalid_client }
    OAuth2InvalidToken:
      description: The access token is missing, wrong, expired or revoked.
      headers:
        WWW-Authenticate: { description: The fault., schema: { type: string }, example: Bearer error="invalid_token" }
      content:
        application/json:
          schema: { $ref: "#/components/schemas/OAuth2Error" }
          example: { error: invalid_token, error_description: The token has expired. }
    OAuth2InsufficientScope:
      description: The access token lacks a scope that this needs.
      headers:
        WWW-Authenticate:
          description: The fault, and the scope needed.
          schema: { type: string }
          example: Bearer error="insufficient_scope", scope="tokens:write"
      content:
        application/json:
          schema: { $ref: "#/components/schemas/OAuth2Error" }
          example: { error: insufficient_scope }
