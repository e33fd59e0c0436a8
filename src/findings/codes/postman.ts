import type { CodeEntry } from "./entry.js";

export const POSTMAN_CODES = {} satisfies Record<string, CodeEntry>;
