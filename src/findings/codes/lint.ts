import type { CodeEntry } from "./entry.js";

export const LINT_CODES = {} satisfies Record<string, CodeEntry>;
