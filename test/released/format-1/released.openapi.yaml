openapi: 3.0.3
info:
  title: Rooms
  version: 1.0.0
  description: Books rooms.
  contact:
    name: Front desk
servers:
  - url: https://rooms.example.com
tags:
  - name: bookings
  - name: auth
    description: Issue and revoke the tokens that the other operations take.
paths:
  /bookings:
    post:
      tags:
        - bookings
      operationId: bookRoom
      summary: Book a room.
      description: Holds it for a day.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/bookRoom"
            examples:
              roomId:
                summary: With roomId, coupon, cardId
                value:
                  guest:
                    name: example-name
                    phone: "+44 20 7946 0000"
                  roomId: 1
                  coupon: example-coupon
                  arrival: "2030-01-15"
                  nights: 1
                  payment:
                    cardId: example-card-id
              roomType:
                summary: With roomType, voucher, account
                value:
                  guest:
                    name: example-name
                    phone: "+44 20 7946 0000"
                  roomType: single
                  voucher: example-voucher
                  arrival: "2030-01-15"
                  nights: 1
                  payment:
                    account: example-account
              cardIdInstalments:
                summary: With roomId, coupon, cardId + instalments
                value:
                  guest:
                    name: example-name
                    phone: "+44 20 7946 0000"
                  roomId: 1
                  coupon: example-coupon
                  arrival: "2030-01-15"
                  nights: 1
                  payment:
                    cardId: example-card-id
                    instalments: 1
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/booking"
              examples:
                string:
                  summary: With string
                  value:
                    bookingId: 1
                    guest:
                      name: example-name
                      phone: "+44 20 7946 0000"
                    charges:
                      - label: example-label
                        amount: 12.5
                    note: example-note
                noteNull:
                  summary: With note null
                  value:
                    bookingId: 1
                    guest:
                      name: example-name
                      phone: "+44 20 7946 0000"
                    charges:
                      - label: example-label
                        amount: 12.5
                    note: null
        "401":
          $ref: "#/components/responses/Error401"
      x-audience: public
  /bookings/{bookingId}:
    get:
      tags:
        - bookings
      operationId: getBooking
      parameters:
        - name: bookingId
          in: path
          description: One booking.
          required: true
          schema:
            $ref: "#/components/schemas/bookingId"
        - name: locale
          in: query
          schema:
            type: string
            enum:
              - en
              - de
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/booking"
              examples:
                string:
                  summary: With string
                  value:
                    bookingId: 1
                    guest:
                      name: example-name
                      phone: "+44 20 7946 0000"
                    charges:
                      - label: example-label
                        amount: 12.5
                    note: example-note
                noteNull:
                  summary: With note null
                  value:
                    bookingId: 1
                    guest:
                      name: example-name
                      phone: "+44 20 7946 0000"
                    charges:
                      - label: example-label
                        amount: 12.5
                    note: null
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
    bookRoom:
      type: object
      required:
        - guest
        - payment
      properties:
        guest:
          $ref: "#/components/schemas/guest"
        roomId:
          $ref: "#/components/schemas/roomId"
        roomType:
          $ref: "#/components/schemas/roomType"
        coupon:
          $ref: "#/components/schemas/coupon"
        voucher:
          $ref: "#/components/schemas/voucher"
        arrival:
          $ref: "#/components/schemas/arrival"
        nights:
          $ref: "#/components/schemas/nights"
        payment:
          $ref: "#/components/schemas/payment"
      allOf:
        - oneOf:
            - required:
                - roomId
            - required:
                - roomType
        - anyOf:
            - oneOf:
                - required:
                    - coupon
                - required:
                    - voucher
            - not:
                anyOf:
                  - required:
                      - coupon
                  - required:
                      - voucher
        - anyOf:
            - required:
                - arrival
                - nights
            - not:
                anyOf:
                  - required:
                      - arrival
                  - required:
                      - nights
    getBooking:
      type: object
      required:
        - bookingId
      properties:
        bookingId:
          $ref: "#/components/schemas/bookingId"
        locale:
          type: string
          enum:
            - en
            - de
    booking:
      type: object
      required:
        - bookingId
        - guest
        - charges
      properties:
        bookingId:
          $ref: "#/components/schemas/bookingId"
        guest:
          $ref: "#/components/schemas/guest"
        charges:
          type: array
          items:
            $ref: "#/components/schemas/charge"
          minItems: 1
        note:
          type: string
          nullable: true
    guest:
      type: object
      required:
        - name
      properties:
        name:
          type: string
          maxLength: 40
        phone:
          $ref: "#/components/schemas/phone"
    payment:
      oneOf:
        - type: object
          required:
            - cardId
          properties:
            cardId:
              $ref: "#/components/schemas/cardId"
          not:
            anyOf:
              - required:
                  - account
              - required:
                  - instalments
        - type: object
          required:
            - account
          properties:
            account:
              $ref: "#/components/schemas/account"
          not:
            anyOf:
              - required:
                  - cardId
              - required:
                  - instalments
        - type: object
          required:
            - cardId
            - instalments
          properties:
            cardId:
              $ref: "#/components/schemas/cardId"
            instalments:
              $ref: "#/components/schemas/instalments"
          not:
            required:
              - account
    charge:
      type: object
      required:
        - label
        - amount
      properties:
        label:
          type: string
        amount:
          $ref: "#/components/schemas/amount"
    roomType:
      type: string
      enum:
        - single
        - double
    bookingId:
      description: One booking.
      allOf:
        - $ref: "#/components/schemas/roomId"
    roomId:
      type: integer
      minimum: 1
      maximum: 999
    amount:
      type: number
      exclusiveMinimum: true
      minimum: 0
    nights:
      type: integer
      minimum: 1
      maximum: 28
    arrival:
      type: string
      format: date
    phone:
      type: string
      example: "+44 20 7946 0000"
    cardId:
      type: string
    account:
      type: string
    coupon:
      type: string
    voucher:
      type: string
    instalments:
      type: integer
    spare:
      type: string
    ShortTokenRequest:
      type: object
      additionalProperties: false
      properties:
        long_token:
          type: string
          writeOnly: true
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
          writeOnly: true
          description: The client's secret.
        otp_code:
          type: string
          writeOnly: true
          description: A one-time code sent to the client's owner.
        assertion_type:
          type: string
          description: The URI that names the assertion's format.
        assertion:
          type: string
          writeOnly: true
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
security:
  - ShortTokenAuth: []
