import { isContainer, type Json } from "./json.js";

export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_NESTING = 100;

/**
 * Says which limit a document would pass, such as "nests more than 100 deep", if `value` were put at `depth`
 * and the document grew by `bytes`. Undefined if it stays within the limits.
 */
export function excessOf(value: Json, depth: number, bytes: number): string | undefined {
  if (bytes > MAX_FILE_BYTES) return `grows past ${MAX_FILE_BYTES / 2 ** 20} MB`;
  return isHigherThan(value, MAX_NESTING - depth) ? `nests more than ${MAX_NESTING} deep` : undefined;
}

function isHigherThan(value: Json, levels: number): boolean {
  if (!isContainer(value)) return false;
  return levels <= 0 || Object.values(value).some((child) => isHigherThan(child, levels - 1));
}
