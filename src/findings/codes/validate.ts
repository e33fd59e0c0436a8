import type { CodeEntry } from "./entry.js";

export const VALIDATE_CODES = {
  "payload-invalid": {
    severity: "error",
    meaning:
      "`validate` found a value that its rule refuses. The message names the dictionary or overlay line that says so.",
    remedy: "Correct the payload or, if it is right, the line that is named.",
  },
  "payload-direction": {
    severity: "warn",
    meaning: "A request has a `readOnly` field, or a response has a `writeOnly` one.",
    remedy: "Leave the field out.",
  },
  "payload-syntax": {
    severity: "error",
    meaning: "A payload is not one JSON value, or has one key twice in an object.",
    remedy: "Write strict JSON: double quotes, no comments, and no comma after the last item.",
  },
} satisfies Record<string, CodeEntry>;
