import type { CodeEntry } from "./entry.js";

export const DIFF_CODES = {} satisfies Record<string, CodeEntry>;
