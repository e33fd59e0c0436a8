import type { CodeEntry } from "./entry.js";

export const DIFF_CODES = {
  "breaking-change": {
    severity: "error",
    meaning: "`diff` found that a request accepts less, a response promises less, or an operation is gone.",
    remedy: "Keep the old form working too, or release this as a new major version.",
  },
  "unjudged-change": {
    severity: "error",
    meaning:
      "`diff` found a change that it cannot show to be safe, such as one `pattern` in place of another.",
    remedy: "Check by hand that what was valid before still is.",
  },
  "risky-change": {
    severity: "warn",
    meaning:
      "`diff` found a change that leaves every message valid but may alter what it does, such as an optional field that is gone or a new default.",
    remedy: "Check that no client relies on the old behaviour.",
  },
  "accepted-change": {
    severity: "info",
    meaning:
      "`diff` found a change that may harm clients, but that the config or a flag accepts by its id or allows by its kind.",
    remedy: "Nothing needs mending.",
  },
  "safe-change": {
    severity: "info",
    meaning: "`diff` found a change that breaks no client, such as a new operation or optional field.",
    remedy: "Nothing needs mending.",
  },
} satisfies Record<string, CodeEntry>;
