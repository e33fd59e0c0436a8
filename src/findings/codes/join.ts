import type { CodeEntry } from "./entry.js";

export const JOIN_CODES = {
  "join-conflict": {
    severity: "error",
    meaning:
      "Two specs given to `join` have the same operation or webhook, or paths that differ only in their parameters' names.",
    remedy: "Move one spec's paths with `--prefix FILE=/path`.",
  },
  "join-rename": {
    severity: "warn",
    meaning:
      "A component, security scheme, operation id, `$id` or anchor has the name of a different one in an earlier spec. It gets a number, and all its uses follow.",
    remedy: "Rename it in its own spec to choose the name yourself.",
  },
  "join-change": {
    severity: "info",
    meaning:
      "`join` rewrites or leaves out a part of a spec: it moves `security`, `servers` or a shared path's `parameters` to the operations, converts to the newest OpenAPI version, or keeps the earlier of two values that contradict each other.",
    remedy: "Make the specs agree, or change the result with `merge`.",
  },
} satisfies Record<string, CodeEntry>;
