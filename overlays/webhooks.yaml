# Subscriptions to events, signed deliveries with retries, and a feed for clients that poll.

x-ebnf-openapi:
  # The headers are written out here: as components they would be unused in a spec without webhooks.
  everyWebhook:
    security: [] # The receiver checks the signature; the API's own tokens are not sent to it.
    parameters:
      - name: X-Webhook-Event
        in: header
        required: true
        description: The event's type, which is the webhook's name.
        schema: { type: string }
      - name: X-Webhook-Delivery-Id
        in: header
        required: true
        description: The same on every retry of a delivery, so that the receiver can ignore a repeat.
        schema: { type: string }
        example: dlv_9Rk4
      - name: X-Webhook-Timestamp
        in: header
        required: true
        description: >-
          When this attempt was signed, in seconds since 1970 UTC. Refuse one that is more than five
          minutes from your own clock.
        schema: { type: integer, format: int64 }
        example: 1893488400
      - name: X-Webhook-Signature
        in: header
        required: true
        description: >-
          `sha256=` and, in hexadecimal, the HMAC-SHA256 of `DELIVERY_ID.TIMESTAMP.BODY` under the
          subscription's secret. Use the body's bytes as they arrived, and compare in constant time.
        schema: { type: string, pattern: "^sha256=[0-9a-f]{64}$" }
        example: sha256=6c573b3bc4dc46691a16533ea6d98bdec7623b476a8ac3794e6b8cec26ae953a
    responses:
      default:
        description: >-
          Any answer but a 2xx, or none within 10 seconds, is retried up to five times: after 1 minute,
          5 minutes, 30 minutes, 2 hours and 12 hours. Then the delivery has failed, and can be replayed.
          Events can arrive twice and out of order.
    x-retry-policy:
      timeout_seconds: 10
      delays_seconds: [60, 300, 1800, 7200, 43200]

tags:
  - name: webhooks
    description: Have events sent to your server, and see how each delivery went.
  - name: events
    description: Fetch events, where your server cannot be called.

paths:
  /webhooks/subscriptions:
    post:
      operationId: createWebhookSubscription
      summary: Subscribe to events
      description: From now on, each event of these types is posted to the URL, signed with the secret.
      tags: [webhooks]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [url, events, secret]
              properties: &subscriptionFields
                url: &url { type: string, format: uri, pattern: "^https://", description: Where events are posted. }
                events: &events
                  type: array
                  minItems: 1
                  uniqueItems: true
                  items: { type: string }
                  description: The event types wanted; `*` stands for all.
                secret:
                  type: string
                  format: password
                  minLength: 32
                  writeOnly: true
                  description: The key that signs deliveries. Make it at random; it is never returned.
                enabled: &enabled
                  type: boolean
                  description: While false, nothing is delivered. A new subscription is enabled unless it says otherwise.
            example:
              url: https://app.example.com/hooks
              events: ["*"]
              secret: example-secret-of-32-characters-or-more
      responses:
        "201":
          description: The subscription.
          content: &oneSubscription
            application/json:
              schema: { $ref: "#/components/schemas/WebhookSubscription" }
              example: &subscription
                id: sub_2Nc6
                url: https://app.example.com/hooks
                events: ["*"]
                enabled: true
                created_at: "2030-01-01T08:00:00Z"
        "400": { $ref: "#/components/responses/WebhookBadRequest" }
    get:
      operationId: listWebhookSubscriptions
      summary: List subscriptions
      description: Lists the caller's subscriptions, newest first, a page at a time.
      tags: [webhooks]
      parameters:
        - $ref: "#/components/parameters/WebhookPageCursor"
        - $ref: "#/components/parameters/WebhookPageLimit"
      responses:
        "200":
          description: A page of subscriptions.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/WebhookSubscription" } }
                  next_cursor: &nextCursor { type: string, description: Missing on the last page. }
              example: { items: [*subscription] }
        "400": { $ref: "#/components/responses/WebhookBadRequest" }

  /webhooks/subscriptions/{subscriptionId}:
    get:
      operationId: getWebhookSubscription
      summary: Get a subscription
      description: Describes one subscription, without its secret.
      tags: [webhooks]
      parameters: [$ref: "#/components/parameters/WebhookSubscriptionId"]
      responses:
        "200": { description: The subscription., content: *oneSubscription }
        "404": { $ref: "#/components/responses/WebhookNotFound" }
    patch:
      operationId: updateWebhookSubscription
      summary: Change a subscription
      description: Changes the fields given. A new secret signs every later attempt, retries included.
      tags: [webhooks]
      parameters: [$ref: "#/components/parameters/WebhookSubscriptionId"]
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, additionalProperties: false, minProperties: 1, properties: *subscriptionFields }
            example: { enabled: true }
      responses:
        "200": { description: The subscription as it is now., content: *oneSubscription }
        "400": { $ref: "#/components/responses/WebhookBadRequest" }
        "404": { $ref: "#/components/responses/WebhookNotFound" }
    delete:
      operationId: deleteWebhookSubscription
      summary: End a subscription
      description: Removes the subscription and its delivery log. Deliveries that await a retry are dropped.
      tags: [webhooks]
      parameters: [$ref: "#/components/parameters/WebhookSubscriptionId"]
      responses:
        "204": { description: The subscription is gone. }
        "404": { $ref: "#/components/responses/WebhookNotFound" }

  /webhooks/subscriptions/{subscriptionId}/test:
    post:
      operationId: testWebhookSubscription
      summary: Send a test delivery
      description: >-
        Posts an empty object as a signed event of the type `webhook.test`, even if the subscription is
        not enabled. It is logged, and is not retried.
      tags: [webhooks]
      parameters: [$ref: "#/components/parameters/WebhookSubscriptionId"]
      responses:
        "202": { $ref: "#/components/responses/WebhookDeliveryQueued" }
        "404": { $ref: "#/components/responses/WebhookNotFound" }

  /webhooks/subscriptions/{subscriptionId}/deliveries:
    get:
      operationId: listWebhookDeliveries
      summary: Read the delivery log
      description: Lists the subscription's deliveries with their attempts, newest first, a page at a time.
      tags: [webhooks]
      parameters:
        - $ref: "#/components/parameters/WebhookSubscriptionId"
        - name: status
          in: query
          description: Only deliveries with this status.
          schema: { $ref: "#/components/schemas/WebhookDeliveryStatus" }
        - $ref: "#/components/parameters/WebhookPageCursor"
        - $ref: "#/components/parameters/WebhookPageLimit"
      responses:
        "200":
          description: A page of deliveries.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/WebhookDelivery" } }
                  next_cursor: *nextCursor
              example:
                items:
                  - id: dlv_9Rk4
                    event_id: evt_6Yp3
                    event_type: record.created
                    status: pending
                    attempts: [{ sent_at: "2030-01-01T09:00:00Z", response_status: 503 }]
                    next_attempt_at: "2030-01-01T09:01:00Z"
        "400": { $ref: "#/components/responses/WebhookBadRequest" }
        "404": { $ref: "#/components/responses/WebhookNotFound" }

  /webhooks/subscriptions/{subscriptionId}/deliveries/{deliveryId}/replay:
    post:
      operationId: replayWebhookDelivery
      summary: Replay a delivery
      description: Sends the same event again, as a new delivery with an id of its own.
      tags: [webhooks]
      parameters:
        - $ref: "#/components/parameters/WebhookSubscriptionId"
        - name: deliveryId
          in: path
          required: true
          description: The `id` of the delivery to repeat.
          schema: { type: string }
          example: dlv_9Rk4
      responses:
        "202": { $ref: "#/components/responses/WebhookDeliveryQueued" }
        "404": { $ref: "#/components/responses/WebhookNotFound" }

  /events:
    get:
      operationId: pollWebhookEvents
      summary: Poll for events
      description: >-
        Lists the events that webhooks deliver, oldest first. Keep `next_cursor` and send it with the
        next call, to get only what has happened since.
      tags: [events]
      parameters:
        - name: type
          in: query
          description: Only events of these types.
          schema: { type: array, items: { type: string } }
        - $ref: "#/components/parameters/WebhookPageCursor"
        - $ref: "#/components/parameters/WebhookPageLimit"
      responses:
        "200":
          description: The events after the cursor, which may be none.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor, has_more]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/WebhookPolledEvent" } }
                  next_cursor: { type: string, description: "Where to go on from, even if `items` is empty." }
                  has_more: { type: boolean, description: Whether more events are waiting already. }
              example:
                items: [{ id: evt_6Yp3, type: record.created, created_at: "2030-01-01T09:00:00Z", data: { id: 7 } }]
                next_cursor: cur_6Yp3
                has_more: false
        "400": { $ref: "#/components/responses/WebhookBadRequest" }

components:
  parameters:
    WebhookSubscriptionId:
      name: subscriptionId
      in: path
      required: true
      description: The subscription's `id`.
      schema: { type: string }
      example: sub_2Nc6
    WebhookPageCursor:
      name: cursor
      in: query
      description: The `next_cursor` of the page before.
      schema: { type: string }
    WebhookPageLimit:
      name: limit
      in: query
      description: The most items on a page.
      schema: { type: integer, minimum: 1, maximum: 100, default: 25 }

  schemas:
    WebhookSubscription:
      type: object
      required: [id, url, events, enabled, created_at]
      properties:
        id: { type: string }
        url: *url
        events: *events
        enabled: *enabled
        created_at: { type: string, format: date-time }

    WebhookDeliveryStatus:
      type: string
      enum: [pending, delivered, failed]
      description: A delivery is `pending` until an attempt gets a 2xx or the retries run out.

    WebhookDelivery:
      type: object
      description: One event on its way to one subscription.
      required: [id, event_id, event_type, status, attempts]
      properties:
        id: { type: string, description: Sent as `X-Webhook-Delivery-Id`. }
        event_id: { type: string }
        event_type: { type: string, description: Sent as `X-Webhook-Event`. }
        status: { $ref: "#/components/schemas/WebhookDeliveryStatus" }
        attempts:
          type: array
          items:
            type: object
            required: [sent_at]
            properties:
              sent_at: { type: string, format: date-time }
              response_status: { type: integer, description: The receiver's HTTP status. }
              error: { type: string, description: Why there was no answer. }
        next_attempt_at: { type: string, format: date-time, description: Only while it is pending. }

    WebhookPolledEvent:
      type: object
      required: [id, type, created_at, data]
      properties:
        id: { type: string }
        type: { type: string, description: The name of the webhook that delivers it. }
        created_at: { type: string, format: date-time }
        data: { description: The body that this webhook posts. }

    WebhookError:
      type: object
      required: [code, message]
      properties:
        code: { type: string, description: "A stable name for the fault, for programs." }
        message: { type: string, description: "What went wrong, for people." }

  responses:
    WebhookDeliveryQueued:
      description: The new delivery. Its outcome appears in the delivery log.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/WebhookDelivery" }
          example: { id: dlv_3Gs8, event_id: evt_1Wq5, event_type: webhook.test, status: pending, attempts: [] }
    WebhookBadRequest:
      description: The request is malformed, or its cursor is no longer valid.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/WebhookError" }
          example: { code: invalid_request, message: No event has this type. }
    WebhookNotFound:
      description: The caller has no such subscription or delivery.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/WebhookError" }
          example: { code: not_found, message: No subscription has this id. }
