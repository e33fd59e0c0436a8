# Stored credentials for outside services. Secrets go in and never come out.

tags:
  - name: connections
    description: Credentials that this API keeps, to call outside services for you.

paths:
  /connections:
    post:
      operationId: createStoredConnection
      summary: Create a connection
      description: >-
        Stores credentials for a service. An OAuth 2 connection stays `pending` until its user has
        authorized it; any other is `active` at once.
      tags: [connections]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/StoredConnectionRequest" }
            examples:
              apiKey:
                summary: An API key
                value:
                  name: Weather data
                  service: weather
                  credentials: { type: api_key, key: example-key, in: header, name: X-Api-Key }
              basic:
                summary: A user name and password
                value:
                  name: Ticket desk
                  service: tickets
                  credentials: { type: basic, username: robot, password: example-password }
              bearer:
                summary: A bearer token
                value: { name: Team chat, service: chat, credentials: { type: bearer, token: example-token } }
              oauth2:
                summary: OAuth 2, to be authorized next
                value: { name: Team calendar, service: calendar, credentials: { type: oauth2, scopes: [events] } }
              custom:
                summary: Fields of the service's own
                value:
                  name: Warehouse
                  service: warehouse
                  credentials: { type: custom, fields: { account: north, passphrase: example-passphrase } }
      responses:
        "201":
          description: The connection, without its secrets.
          content: &oneConnection
            application/json:
              schema: { $ref: "#/components/schemas/StoredConnection" }
              example: &connection
                id: con_5Tb1
                name: Weather data
                service: weather
                type: api_key
                status: active
                created_at: "2030-01-01T09:00:00Z"
        "400": { $ref: "#/components/responses/StoredConnectionBadRequest" }
    get:
      operationId: listStoredConnections
      summary: List connections
      description: Lists the caller's connections, newest first, a page at a time.
      tags: [connections]
      parameters:
        - name: service
          in: query
          description: Only connections to this service.
          schema: { type: string }
          example: weather
        - name: cursor
          in: query
          description: The `next_cursor` of the page before.
          schema: { type: string }
        - name: limit
          in: query
          description: The most items on a page.
          schema: { type: integer, minimum: 1, maximum: 100, default: 25 }
      responses:
        "200":
          description: A page of connections.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/StoredConnection" } }
                  next_cursor: { type: string, description: Missing on the last page. }
              example: { items: [*connection] }
        "400": { $ref: "#/components/responses/StoredConnectionBadRequest" }

  /connections/{connectionId}:
    get:
      operationId: getStoredConnection
      summary: Get a connection
      description: Describes one connection. Its secrets are never returned.
      tags: [connections]
      parameters: [$ref: "#/components/parameters/StoredConnectionId"]
      responses:
        "200": { description: The connection., content: *oneConnection }
        "404": { $ref: "#/components/responses/StoredConnectionNotFound" }

  /connections/{connectionId}/test:
    post:
      operationId: testStoredConnection
      summary: Test a connection
      description: >-
        Makes a harmless call to the service with the stored credentials, and updates `status`. A refusal
        by the service is a result, so it too answers 200.
      tags: [connections]
      parameters: [$ref: "#/components/parameters/StoredConnectionId"]
      responses:
        "200":
          description: How the call went.
          content:
            application/json:
              schema:
                type: object
                required: [ok, tested_at]
                properties:
                  ok: { type: boolean, description: Whether the service took the credentials. }
                  message: { type: string, description: Why it did not. }
                  tested_at: { type: string, format: date-time }
              example: { ok: true, tested_at: "2030-01-01T09:05:00Z" }
        "404": { $ref: "#/components/responses/StoredConnectionNotFound" }
        "409": { $ref: "#/components/responses/StoredConnectionConflict" }

  /connections/{connectionId}/revoke:
    post:
      operationId: revokeStoredConnection
      summary: Revoke a connection
      description: >-
        Erases the stored secrets, and revokes OAuth 2 tokens at the service where it allows that. The
        connection stays listed as `revoked`. Revoking it again also answers 204.
      tags: [connections]
      parameters: [$ref: "#/components/parameters/StoredConnectionId"]
      responses:
        "204": { description: The connection is revoked. }
        "404": { $ref: "#/components/responses/StoredConnectionNotFound" }

  /connections/{connectionId}/oauth/start:
    post:
      operationId: startStoredConnectionOAuth
      summary: Start authorizing a connection
      description: >-
        Gives the service's page to which to send the user's browser. It also renews an OAuth 2
        connection that has `failed`.
      tags: [connections]
      parameters: [$ref: "#/components/parameters/StoredConnectionId"]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                return_url:
                  type: string
                  format: uri
                  description: Where the browser goes at the end. It must be registered with this API.
            example: { return_url: "https://app.example.com/connected" }
      responses:
        "200":
          description: Where to send the user.
          content:
            application/json:
              schema:
                type: object
                required: [authorization_url, expires_at]
                properties:
                  authorization_url: { type: string, format: uri, description: It holds a `state` that works once. }
                  expires_at: { type: string, format: date-time, description: When that `state` stops working. }
              example:
                authorization_url: https://calendar.example.com/authorize?response_type=code&state=p9Vd20cX
                expires_at: "2030-01-01T09:10:00Z"
        "400": { $ref: "#/components/responses/StoredConnectionBadRequest" }
        "404": { $ref: "#/components/responses/StoredConnectionNotFound" }
        "409": { $ref: "#/components/responses/StoredConnectionConflict" }

  /connections/oauth/callback:
    get:
      operationId: finishStoredConnectionOAuth
      summary: Finish authorizing a connection
      description: >-
        The service sends the user's browser here, with `code` or `error`. The code is traded for tokens,
        which are stored. The browser has no credentials for this API: `state` identifies the connection.
      tags: [connections]
      security: []
      parameters:
        - name: state
          in: query
          required: true
          description: The value from `authorization_url`.
          schema: { type: string }
          example: p9Vd20cX
        - name: code
          in: query
          description: The authorization code, if the user agreed.
          schema: { type: string }
          example: example-code
        - name: error
          in: query
          description: The service's error code, if not.
          schema: { type: string }
        - name: error_description
          in: query
          description: The service's words for that error.
          schema: { type: string }
      responses:
        "200":
          description: A page that tells the user the outcome, where no `return_url` was given.
          content:
            text/html: { schema: { type: string }, example: <title>Connected</title> }
        "303":
          description: On to `return_url`.
          headers:
            Location:
              description: The `return_url`, with `connection_id` and `status` in its query.
              schema: { type: string, format: uri }
              example: https://app.example.com/connected?connection_id=con_5Tb1&status=active
        "400": { $ref: "#/components/responses/StoredConnectionBadRequest" }

components:
  parameters:
    StoredConnectionId:
      name: connectionId
      in: path
      required: true
      description: The connection's `id`.
      schema: { type: string }
      example: con_5Tb1

  schemas:
    StoredConnectionRequest:
      type: object
      additionalProperties: false
      required: [name, service, credentials]
      properties:
        name: &name { type: string, minLength: 1, description: What people call this connection. }
        service: &service { type: string, description: The outside service that it is for. }
        credentials:
          oneOf:
            - $ref: "#/components/schemas/StoredApiKeyCredentials"
            - $ref: "#/components/schemas/StoredBasicCredentials"
            - $ref: "#/components/schemas/StoredBearerCredentials"
            - $ref: "#/components/schemas/StoredOAuth2Credentials"
            - $ref: "#/components/schemas/StoredCustomCredentials"
          discriminator:
            propertyName: type
            mapping:
              api_key: "#/components/schemas/StoredApiKeyCredentials"
              basic: "#/components/schemas/StoredBasicCredentials"
              bearer: "#/components/schemas/StoredBearerCredentials"
              oauth2: "#/components/schemas/StoredOAuth2Credentials"
              custom: "#/components/schemas/StoredCustomCredentials"

    StoredApiKeyCredentials:
      title: API key
      type: object
      additionalProperties: false
      required: [type, key]
      properties:
        type: { type: string, enum: [api_key] }
        key: &secret { type: string, format: password, writeOnly: true }
        in: { type: string, enum: [header, query], description: "Where to send it, if not as the service says." }
        name: { type: string, description: The name of that header or query parameter. }

    StoredBasicCredentials:
      title: HTTP Basic
      type: object
      additionalProperties: false
      required: [type, username, password]
      properties:
        type: { type: string, enum: [basic] }
        username: { type: string }
        password: *secret

    StoredBearerCredentials:
      title: bearer token
      type: object
      additionalProperties: false
      required: [type, token]
      properties:
        type: { type: string, enum: [bearer] }
        token: *secret

    StoredOAuth2Credentials:
      title: OAuth 2
      type: object
      description: Give `client_id` and `client_secret` only to use your own client at the service.
      additionalProperties: false
      required: [type]
      properties:
        type: { type: string, enum: [oauth2] }
        scopes: { type: array, items: { type: string }, description: The scopes to ask the service for. }
        client_id: { type: string }
        client_secret: *secret

    StoredCustomCredentials:
      title: custom
      type: object
      additionalProperties: false
      required: [type, fields]
      properties:
        type: { type: string, enum: [custom] }
        fields:
          type: object
          minProperties: 1
          additionalProperties: { type: string }
          writeOnly: true
          description: Whatever the service asks for. Every value is kept as a secret.

    StoredConnection:
      type: object
      required: [id, name, service, type, status, created_at]
      properties:
        id: { type: string }
        name: *name
        service: *service
        type: { type: string, enum: [api_key, basic, bearer, oauth2, custom], description: The credentials' kind. }
        status:
          type: string
          enum: [pending, active, failed, revoked]
          description: "`pending` awaits authorization; `failed` was refused by the service when last used."
        scopes: { type: array, items: { type: string }, description: The OAuth 2 scopes granted. }
        created_at: { type: string, format: date-time }
        last_tested_at: { type: string, format: date-time }

    StoredConnectionError:
      type: object
      required: [code, message]
      properties:
        code: { type: string, description: "A stable name for the fault, for programs." }
        message: { type: string, description: "What went wrong, for people." }

  responses:
    StoredConnectionBadRequest:
      description: The request is malformed, or names something unknown or expired.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/StoredConnectionError" }
          example: { code: invalid_request, message: No service has this name. }
    StoredConnectionNotFound:
      description: The caller has no connection with this id.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/StoredConnectionError" }
          example: { code: not_found, message: No connection has this id. }
    StoredConnectionConflict:
      description: The connection's type or status does not allow this.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/StoredConnectionError" }
          example: { code: wrong_status, message: The connection is revoked. }
