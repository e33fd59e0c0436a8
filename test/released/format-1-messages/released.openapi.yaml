openapi: 3.2.0
info:
  title: Kilns
  version: 1.0.0
  description: The kilns of a pottery.
  contact:
    email: kilns@example.com
servers:
  - url: https://kilns.example.com
security:
  - ShortTokenAuth: []
tags:
  - name: kilns
  - name: auth
    description: Issue and revoke the tokens that the other operations take.
paths:
  /kilns:
    get:
      tags:
        - kilns
      operationId: listKilns
      summary: List the kilns.
      description: Gives them a page at a time.
      parameters:
        - name: cursor
          in: query
          schema:
            type: string
        - name: limit
          in: query
          schema:
            type: integer
          description: At most 50.
        - name: fuels
          in: query
          style: form
          explode: false
          schema:
            type: array
            items:
              $ref: "#/components/schemas/fuel"
        - name: X-Trace
          in: header
          schema:
            type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/pageOfKiln"
              examples:
                default:
                  value:
                    items:
                      - kilnId: 2196
                        name: Ceramic mug
                        fuel: gas
                        shelves: 3
                        labels:
                          key1: Spring campaign
                        checkedAt: "2030-01-15 09:30:00+0100"
                    next: https://example.com/resources/1
        "401":
          $ref: "#/components/responses/Error401"
        "429":
          description: Too Many Requests
          headers:
            Retry-After:
              required: true
              schema:
                type: integer
    post:
      tags:
        - kilns
      operationId: addKiln
      summary: Add a kiln.
      description: Its id is in the answer.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/addKiln"
            examples:
              default:
                value:
                  name: Spring campaign
                  fuel: gas
                  shelves: 3
                  labels:
                    key1: Monthly statements
                  checkedAt: "2030-01-15 09:30:00+0100"
      responses:
        "201":
          description: Created
          headers:
            Location:
              required: true
              schema:
                type: string
                format: uri
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/kiln"
              examples:
                default:
                  value:
                    kilnId: 2196
                    name: Spring campaign
                    fuel: gas
                    shelves: 3
                    labels:
                      key1: Monthly statements
                    checkedAt: "2030-01-15 09:30:00+0100"
        "401":
          $ref: "#/components/responses/Error401"
        "429":
          description: Too Many Requests
          headers:
            Retry-After:
              required: true
              schema:
                type: integer
  /kilns/{kilnId}/firings:
    get:
      tags:
        - kilns
      operationId: listFirings
      summary: List a kiln's firings.
      description: The newest come first.
      parameters:
        - name: kilnId
          in: path
          required: true
          schema:
            $ref: "#/components/schemas/kilnId"
        - name: cursor
          in: query
          schema:
            type: string
        - name: limit
          in: query
          schema:
            type: integer
        - name: X-Trace
          in: header
          schema:
            type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/pageOfFiring"
              examples:
                default:
                  value:
                    items:
                      - cone: 1
                        endedAt: "2030-01-15T09:30:00Z"
                    next: https://example.com/resources/1
        "401":
          $ref: "#/components/responses/Error401"
        "429":
          description: Too Many Requests
          headers:
            Retry-After:
              required: true
              schema:
                type: integer
  /kilns/{kilnId}:
    patch:
      tags:
        - kilns
      operationId: changeKiln
      summary: Change a kiln.
      description: Fields that are left out stay as they are.
      parameters:
        - name: kilnId
          in: path
          required: true
          schema:
            $ref: "#/components/schemas/kilnId"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/partialOfNewKiln"
            examples:
              default:
                value:
                  name: Spring campaign
                  fuel: gas
                  shelves: 3
                  labels:
                    key1: Monthly statements
                  checkedAt: "2030-01-15 09:30:00+0100"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/kiln"
              examples:
                default:
                  value:
                    kilnId: 2196
                    name: Spring campaign
                    fuel: gas
                    shelves: 3
                    labels:
                      key1: Monthly statements
                    checkedAt: "2030-01-15 09:30:00+0100"
        "401":
          $ref: "#/components/responses/Error401"
  /kilns/{kilnId}/photos:
    post:
      tags:
        - kilns
      operationId: addPhoto
      summary: Add a photo.
      description: Takes one picture.
      security: []
      parameters:
        - name: kilnId
          in: path
          required: true
          schema:
            $ref: "#/components/schemas/kilnId"
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: "#/components/schemas/addPhotoBody"
            encoding:
              file:
                contentType: application/octet-stream
      responses:
        "200":
          description: OK
        "303":
          description: See Other
          headers:
            Location:
              required: true
              schema:
                type: string
                format: uri
  /kilns/{kilnId}/readings:
    get:
      tags:
        - kilns
      operationId: followKiln
      summary: Follow a firing.
      description: Sends the temperature each minute.
      parameters:
        - name: kilnId
          in: path
          required: true
          schema:
            $ref: "#/components/schemas/kilnId"
      responses:
        "200":
          description: OK
          content:
            text/event-stream:
              itemSchema:
                type: object
                required:
                  - event
                  - data
                properties:
                  event:
                    type: string
                    enum:
                      - reading
                  data:
                    $ref: "#/components/schemas/reading"
        "401":
          $ref: "#/components/responses/Error401"
  /auth/tokens/short:
    post:
      operationId: issueShortTermToken
      summary: Get a short-term token
      description: Exchanges a long-term token for one that lasts about 15 minutes. Ask again shortly before `expires_in` runs out.
      tags:
        - auth
      security:
        - LongTokenAuth: []
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ShortTokenRequest"
            examples:
              allScopes:
                summary: Every scope of the long-term token
                value: {}
              fewerScopes:
                summary: Only some of its scopes
                value:
                  scopes:
                    - tokens:revoke
      responses:
        "201":
          description: The short-term token.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ShortTokenResponse"
              example:
                token_type: Bearer
                access_token: example-short-term-token
                expires_in: 900
                expires_at: "2030-01-01T09:15:00Z"
                scopes:
                  - tokens:write
                  - tokens:revoke
                token_id: tok_s_7Qm2
        "400":
          $ref: "#/components/responses/Error400"
        "401":
          $ref: "#/components/responses/Error401"
        "429":
          $ref: "#/components/responses/Error429"
  /auth/tokens/long:
    post:
      operationId: issueLongTermToken
      summary: Get a long-term token
      description: Issues a token that lasts 30 to 90 days, unless `ttl_seconds` asks for less. The client proves who it is with its secret, a one-time code or a signed assertion. Send either the `X-Client-Id` header or a short-term token with the scope `tokens:write`.
      tags:
        - auth
      security:
        - ShortTokenAuth: []
        - ClientKey: []
      x-required-scopes:
        - tokens:write
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/LongTokenRequest"
            examples:
              secret:
                summary: With the client's secret
                value:
                  grant_type: client_credentials
                  client_id: example-client
                  client_secret: example-client-secret
                  ttl_seconds: 2592000
              oneTimeCode:
                summary: With a one-time code
                value:
                  grant_type: client_credentials
                  client_id: example-client
                  otp_code: "408215"
              signedAssertion:
                summary: With a signed assertion
                value:
                  grant_type: assertion
                  client_id: example-client
                  assertion_type: urn:ietf:params:oauth:client-assertion-type:jwt-bearer
                  assertion: example-signed-jwt
      responses:
        "201":
          description: The long-term token. It is shown only this once.
          headers:
            X-Token-Id:
              description: The id by which the token can be revoked.
              schema:
                type: string
              example: tok_l_4Hd9
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/LongTokenResponse"
              example:
                token_type: Bearer
                access_token: example-long-term-token
                expires_in: 2592000
                expires_at: "2030-01-31T09:00:00Z"
                scopes:
                  - tokens:write
                  - tokens:revoke
                token_id: tok_l_4Hd9
        "400":
          $ref: "#/components/responses/Error400"
        "401":
          $ref: "#/components/responses/Error401"
        "403":
          $ref: "#/components/responses/Error403"
        "429":
          $ref: "#/components/responses/Error429"
  /auth/tokens/{tokenId}/revoke:
    post:
      operationId: revokeToken
      summary: Revoke a token
      description: "Ends a token of either kind at once. It is idempotent: revoking a token again also answers 204. The caller's token needs the scope `tokens:revoke`."
      tags:
        - auth
      security:
        - ShortTokenAuth: []
        - LongTokenAuth: []
      x-required-scopes:
        - tokens:revoke
      parameters:
        - name: tokenId
          in: path
          required: true
          description: The token's `token_id`, never the token itself.
          schema:
            type: string
          example: tok_l_4Hd9
      responses:
        "204":
          description: The token is revoked.
        "401":
          $ref: "#/components/responses/Error401"
        "404":
          $ref: "#/components/responses/Error404"
components:
  schemas:
    addKiln:
      $ref: "#/components/schemas/newKiln"
      description: What a new kiln needs.
    partialOfNewKiln:
      type: object
      properties:
        name:
          type: string
          maxLength: 20
        fuel:
          $ref: "#/components/schemas/fuel"
        shelves:
          type: integer
          default: 3
        labels:
          type: object
          additionalProperties:
            type: string
        checkedAt:
          type: string
          format: date-time
          examples:
            - "2030-01-15 09:30:00+0100"
    reading:
      type: object
      required:
        - celsius
      properties:
        celsius:
          type: number
    kiln:
      description: |-
        A kiln in the workshop.
        @closed
      type: object
      required:
        - kilnId
        - name
        - fuel
      properties:
        kilnId:
          $ref: "#/components/schemas/kilnId"
          readOnly: true
        name:
          type: string
          maxLength: 20
        fuel:
          $ref: "#/components/schemas/fuel"
        shelves:
          type: integer
          default: 3
        labels:
          type: object
          additionalProperties:
            type: string
        checkedAt:
          type: string
          format: date-time
          examples:
            - "2030-01-15 09:30:00+0100"
    newKiln:
      type: object
      required:
        - name
        - fuel
      properties:
        name:
          type: string
          maxLength: 20
        fuel:
          $ref: "#/components/schemas/fuel"
        shelves:
          type: integer
          default: 3
        labels:
          type: object
          additionalProperties:
            type: string
        checkedAt:
          type: string
          format: date-time
          examples:
            - "2030-01-15 09:30:00+0100"
    firing:
      type: object
      required:
        - cone
        - endedAt
      properties:
        cone:
          type: integer
        endedAt:
          type:
            - string
            - "null"
          format: date-time
    fuel:
      type: string
      enum:
        - gas
        - wood
        - electric
    kilnId:
      type: integer
    pageOfKiln:
      type: object
      required:
        - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/kiln"
          maxItems: 50
        next:
          type: string
          format: uri
    pageOfFiring:
      type: object
      required:
        - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/firing"
        next:
          type: string
          format: uri
    ShortTokenRequest:
      type: object
      additionalProperties: false
      properties:
        long_token:
          type: string
          description: The long-term token to exchange. By default, the one in the `Authorization` header.
        scopes:
          type: array
          items:
            type: string
          description: Narrows the new token to these of the long-term token's scopes.
    LongTokenRequest:
      type: object
      additionalProperties: false
      required:
        - grant_type
        - client_id
      properties:
        grant_type:
          type: string
          enum:
            - client_credentials
            - assertion
          description: "`client_credentials` goes with a secret or a one-time code, `assertion` with an assertion."
        client_id:
          type: string
          description: The client that the token is for.
        client_secret:
          type: string
          description: The client's secret.
        otp_code:
          type: string
          description: A one-time code sent to the client's owner.
        assertion_type:
          type: string
          description: The URI that names the assertion's format.
        assertion:
          type: string
          description: A statement signed with the client's key.
        scopes:
          type: array
          items:
            type: string
          description: The scopes wanted. By default, all that the client may have.
        ttl_seconds:
          type: integer
          minimum: 3600
          maximum: 7776000
          description: How long the token should last, from one hour to 90 days.
    ShortTokenResponse:
      type: object
      description: A token that lasts about 15 minutes.
      required:
        - token_type
        - access_token
        - expires_in
        - expires_at
      properties:
        token_type:
          type: string
          enum:
            - Bearer
          description: The word before the token in `Authorization`.
        access_token:
          type: string
          description: The token.
        expires_in:
          type: integer
          minimum: 1
          description: Seconds until the token expires.
        expires_at:
          type: string
          format: date-time
          description: When it expires, by the server's clock.
        scopes:
          type: array
          items:
            type: string
          description: The scopes granted.
        token_id:
          type: string
          description: The id by which the token can be revoked.
    LongTokenResponse:
      type: object
      description: A token that lasts 30 to 90 days, unless less was asked for.
      required:
        - token_type
        - access_token
        - expires_in
        - expires_at
      properties:
        token_type:
          type: string
          enum:
            - Bearer
          description: The word before the token in `Authorization`.
        access_token:
          type: string
          description: The token.
        expires_in:
          type: integer
          minimum: 1
          description: Seconds until the token expires.
        expires_at:
          type: string
          format: date-time
          description: When it expires, by the server's clock.
        scopes:
          type: array
          items:
            type: string
          description: The scopes granted.
        token_id:
          type: string
          description: The id by which the token can be revoked.
    AuthError:
      type: object
      required:
        - code
        - message
      properties:
        code:
          type: string
          description: A stable name for the fault, for programs.
        message:
          type: string
          description: What went wrong, for people.
        details:
          type: object
          additionalProperties: true
          description: More about the fault.
    addPhotoBody:
      type: object
      required:
        - file
      properties:
        file:
          type: string
          format: binary
        caption:
          type: string
  securitySchemes:
    LongTokenAuth:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: A long-term token. It serves only to get short-term tokens and to revoke tokens.
    ShortTokenAuth:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: A short-term token, from `POST /auth/tokens/short`.
    ClientKey:
      type: apiKey
      in: header
      name: X-Client-Id
      description: Names a client that has no token yet. The proof goes in the request's body.
  responses:
    Error400:
      description: The request is malformed.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/AuthError"
          example:
            code: invalid_request
            message: A field has a wrong value.
            details:
              field: scopes
    Error401:
      description: The credentials are missing, wrong, expired or revoked.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/AuthError"
          example:
            code: invalid_token
            message: The token has expired.
    Error403:
      description: The caller may not do this.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/AuthError"
          example:
            code: insufficient_scope
            message: The token lacks a scope that this needs.
    Error404:
      description: Nothing has this id.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/AuthError"
          example:
            code: not_found
            message: No token has this id.
    Error429:
      description: There have been too many requests.
      headers:
        Retry-After:
          description: Seconds to wait before the next attempt.
          schema:
            type: integer
            minimum: 0
          example: 30
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/AuthError"
          example:
            code: rate_limited
            message: Try again in 30 seconds.
