openapi: 3.0.3
info: { title: Crates, version: "1" }
servers: [{ url: "https://crates.example.com" }]
security: [{ own: [] }]
paths:
  /auth/tokens/long:
    post:
      summary: Get a long token
      security: []
      requestBody: { content: { application/json: { example: { client_id: a, client_secret: b } } } }
      responses: &made { "201": { description: Made. } }
  /auth/tokens/short:
    post: { summary: Get a short token, security: [{ LongTokenAuth: [] }], responses: *made }
  /crates:
    post:
      summary: Make a crate
      responses:
        "200": &crate
          description: The crate.
          content: { application/json: { schema: { required: [id], properties: { id: { type: integer } } } } }
  /crates/{id}:
    get:
      summary: Get a crate
      parameters: [{ name: id, in: path, required: true, example: 1 }]
      responses: { "200": *crate }
components:
  securitySchemes:
    LongTokenAuth: &bearer { type: http, scheme: bearer }
    ShortTokenAuth: *bearer
    own: *bearer
