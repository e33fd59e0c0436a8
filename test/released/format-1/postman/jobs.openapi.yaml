openapi: 3.0.3
info: { title: Jobs, version: "1" }
servers: [{ url: "https://jobs.example.com" }]
security: [{ token: [] }]
paths:
  /auth/tokens/short:
    post: { summary: Get a token, responses: &done { "204": { description: Done. } } }
  /health:
    get: { summary: Ping, security: [], responses: *done }
  /users/{id}:
    get: { summary: Get a user, parameters: [{ name: id, in: path, required: true, example: 1 }], responses: *done }
  /jobs/{id}:
    parameters: &job [{ name: id, in: path, required: true, example: 2 }]
    get: { summary: Get a job, responses: *done }
  /jobs/{id}:pause:
    parameters: *job
    post: { summary: Pause a job, responses: *done }
  /jobs/{id}:purge:
    parameters: *job
    post: { summary: Purge a job, responses: *done }
  /jobs/{id}:retry:
    parameters: *job
    post: { summary: Retry a job, responses: *done }
  /logs/{from}-{to}.txt:
    get:
      summary: Read logs
      parameters:
        - { name: from, in: path, required: true, example: 3 }
        - { name: to, in: path, required: true, example: 4 }
      responses: *done
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
