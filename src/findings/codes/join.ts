import type { CodeEntry } from "./entry.js";

export const JOIN_CODES = {
  "join-conflict": {
    severity: "error",
    meaning:
      "Two specs given to `join` have the same operation or webhook, or share a path but not what is set on it.",
    remedy: "Move one spec's paths with `--prefix FILE=/path`.",
  },
  "join-rename": {
    severity: "warn",
    meaning:
      "A component, security scheme or operation id has the name of a different one in an earlier spec. It gets a number, and all its uses follow.",
    remedy: "Rename it in its own spec to choose the name yourself.",
  },
  "join-change": {
    severity: "info",
    meaning:
      "`join` rewrites or leaves out a part of a spec: it moves `security` or `servers` to the operations, converts 3.0 to 3.1, or keeps the earlier of two tags or extensions.",
    remedy: "Make the specs agree, or change the result with `merge`.",
  },
} satisfies Record<string, CodeEntry>;
