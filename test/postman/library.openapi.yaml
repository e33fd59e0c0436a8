# Written as people write specs by hand, and without examples, so that every value must be made.
openapi: 3.0.3
info: { title: Library, version: "1" }
security: [{ staff: [] }]
paths:
  /shelves/{shelf}/books:
    parameters:
      - $ref: "#/components/parameters/shelf"
    get:
      security: [{ key: [], session: [] }]
      parameters:
        - { name: since, in: query, required: true, schema: { type: string, format: date-time } }
        - { name: X-Request-Id, in: header, required: true, schema: { type: string, format: uuid } }
        - name: years
          in: query
          required: true
          style: pipeDelimited
          explode: false
          schema: { type: array, minItems: 2, uniqueItems: true, items: { type: integer, minimum: 1450 } }
        - name: size
          in: query
          required: true
          style: deepObject
          schema: { type: object, required: [unit], properties: { unit: { type: string, enum: [cm, in] } } }
      responses:
        "200": { $ref: "#/components/responses/Book" }
    post:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "201": { $ref: "#/components/responses/Book" }
  /loans:
    post:
      security: [{ oauth: [lend] }]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [reader, days]
              properties:
                reader: { type: string, format: email }
                days: { type: integer, minimum: 0, exclusiveMinimum: true, multipleOf: 7 }
      responses:
        "303": { description: See the loan., headers: { Location: { schema: { type: string } } } }
  /covers:
    post:
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [caption, scan]
              properties:
                caption: { type: string, minLength: 12 }
                scan: { type: string, format: binary }
      responses:
        "204": { description: Stored. }
    put:
      requestBody:
        required: true
        content:
          image/png: { schema: { type: string, format: binary } }
      responses:
        "204": { description: Stored. }
components:
  securitySchemes:
    staff: { type: http, scheme: basic }
    key: { type: apiKey, in: query, name: key }
    session: { type: apiKey, in: cookie, name: session }
    oauth:
      type: oauth2
      flows: { clientCredentials: { tokenUrl: /token, scopes: { lend: Lend books. } } }
  parameters:
    shelf: { name: shelf, in: path, required: true, schema: { type: string, pattern: '^[A-F]\d{3}$' } }
  requestBodies:
    Book:
      required: true
      content:
        application/json: { schema: { $ref: "#/components/schemas/Book" } }
  responses:
    Book:
      description: The book.
      content:
        application/json: { schema: { $ref: "#/components/schemas/Stored" } }
  schemas:
    Stored:
      type: object
      required: [id]
      properties:
        id: { type: integer, readOnly: true }
    Book:
      allOf:
        - $ref: "#/components/schemas/Stored"
        - type: object
          required: [subject]
          properties:
            subject: { $ref: "#/components/schemas/Subject" }
            isbn: { type: string, pattern: '^97[89]\d{10}$' }
            issn: { type: string, pattern: '^\d{4}-\d{3}[\dX]$' }
          oneOf: [{ required: [isbn] }, { required: [issn] }]
    Subject:
      type: object
      additionalProperties: false
      required: [name, narrower]
      properties:
        name: { type: string, maxLength: 4 }
        narrower: { type: array, items: { $ref: "#/components/schemas/Subject" } }
