# An OpenAPI Overlay document: one action reaches every operation that its target selects.

overlay: 1.1.0
info: { title: Idempotency keys, version: 1.0.0 }
actions:
  - target: $.paths.*[?@.operationId == 'callAction' || @.operationId == 'startRun']
    description: These act on outside services, so a retry must not act twice.
    update:
      parameters:
        - name: Idempotency-Key
          in: header
          description: A request that repeats a key within a day gets the first one's answer.
          schema: { type: string, format: uuid }
