import type { CodeEntry } from "./entry.js";

export const EDITIONS_CODES = {
  "empty-choice": {
    severity: "error",
    meaning: "In an edition or a version, a choice or an enum is left with no branch, and so has no value.",
    remedy: "Hide the field or the rule as a whole, or keep one branch.",
  },
  "edition-unusable": {
    severity: "error",
    meaning:
      "An edition hides what its clients must send: a required field, a path parameter, a body, or every way to sign in.",
    remedy: "Make it optional, show it in this edition, or hide the whole endpoint.",
  },
  "edition-incomplete": {
    severity: "warn",
    meaning:
      "An edition hides what the API may still send to its clients: a value of an enum, a branch, a body, or a field of a closed record.",
    remedy:
      "Show it in this edition. If the server never sends it to these clients, record this in the baseline.",
  },
  "edition-leak": {
    severity: "warn",
    meaning:
      "An edition gives away the name of a hidden field, value, schema or operation. The name is in backticks in a description, or in an extension; a path needs no backticks. Or an enum lists the discriminator value of a hidden child.",
    remedy: "Reword it, or move the sentence into the comment of the hidden part.",
  },
  "unknown-audience": {
    severity: "warn",
    meaning:
      "No edition has this audience, though one has an audience of nearly that name. The part is in none of them.",
    remedy: "Correct the name, here or in the config.",
  },
} satisfies Record<string, CodeEntry>;
