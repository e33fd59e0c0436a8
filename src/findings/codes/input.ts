import type { CodeEntry } from "./entry.js";

export const INPUT_CODES = {
  "input-limit": {
    severity: "error",
    meaning: "A file is over 50 MB, nests more than 100 deep, or has YAML aliases that expand past 50 MB.",
    remedy: "Split the file, or give the inner parts names of their own.",
  },
} satisfies Record<string, CodeEntry>;
