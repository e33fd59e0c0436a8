import type { CodeEntry } from "./entry.js";

export const POSTMAN_CODES = {
  "postman-no-value": {
    severity: "warn",
    meaning:
      "No value that the schema accepts could be made for a body or a required parameter. The request is exported with the spec's first example, or with an empty value, and the server will probably refuse it.",
    remedy: "Give it an example that its schema accepts, or mend limits that no value can meet.",
  },
  "postman-limit": {
    severity: "warn",
    meaning:
      "The spec says something that a Postman collection cannot carry, such as a client certificate, an example in another file, or `{{text}}` in a place where Postman has no escape for it. The request is exported without it.",
    remedy: "Complete the request in Postman, or reword that part of the spec.",
  },
  "postman-unused-token": {
    severity: "info",
    meaning:
      "The collection fetches a token from `POST /auth/tokens/short`, but operations do not send it. A mock takes such a run, and a server that checks credentials refuses it.",
    remedy:
      "Give the operations a `security`, and list the schemes that take the token in `postman.tokenSchemes`.",
  },
} satisfies Record<string, CodeEntry>;
