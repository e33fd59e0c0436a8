import type { CodeEntry } from "./entry.js";

export const DICTIONARY_CODES = {} satisfies Record<string, CodeEntry>;
