import type { CodeEntry } from "./entry.js";

export const OVERLAY_CODES = {} satisfies Record<string, CodeEntry>;
