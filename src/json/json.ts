/** A JSON scalar. A `bigint` stands only for an integer past 2^53, so that it keeps its digits. */
export type JsonPrimitive = string | number | bigint | boolean | null;
export type Json = JsonPrimitive | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}
export type JsonContainer = Json[] | JsonObject;

export function isContainer(value: unknown): value is JsonContainer {
  return typeof value === "object" && value !== null;
}

export function isObject(value: unknown): value is JsonObject {
  return isContainer(value) && !Array.isArray(value);
}

/** Reads a key that users chose, which may be `constructor` or `__proto__`. */
export function getOwn(container: Json | undefined, key: string | number): Json | undefined {
  if (!isContainer(container) || !Object.hasOwn(container, key)) return undefined;
  if (Array.isArray(container)) return key === "length" ? undefined : container[Number(key)];
  return container[key];
}

/** Writes a key that users chose: plain assignment to `__proto__` would set the prototype. */
export function setOwn(object: JsonObject, key: string, value: Json): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A value as JSON with sorted keys, so that equal values give the same text. */
export function canonical(value: Json): string {
  if (typeof value === "bigint") return String(value);
  if (!isContainer(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  const entry = (key: string): string => `${JSON.stringify(key)}:${canonical(value[key] as Json)}`;
  return `{${Object.keys(value).sort().map(entry).join(",")}}`;
}

/** Reads a decimal number, keeping the digits of an integer past 2^53. */
export function parseNumber(text: string): number | bigint {
  const value = Number(text);
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(value) ? BigInt(text) : value;
}

export function holdsBigInteger(value: Json): boolean {
  if (Array.isArray(value)) return value.some(holdsBigInteger);
  if (isObject(value)) for (const key in value) if (holdsBigInteger(value[key] ?? null)) return true;
  return typeof value === "bigint";
}

/**
 * A deep copy with each `bigint` as a float, for libraries that throw on one. `finish` may replace each
 * copied object.
 */
export function withPlainNumbers(
  value: Json,
  floatFor: (integer: bigint) => number = Number,
  finish?: (copy: JsonObject, original: JsonObject) => JsonObject,
): Json {
  if (!isContainer(value)) return typeof value === "bigint" ? floatFor(value) : value;
  if (Array.isArray(value)) return value.map((item) => withPlainNumbers(item, floatFor, finish));
  const copy: JsonObject = {};
  for (const key of Object.keys(value))
    setOwn(copy, key, withPlainNumbers(value[key] ?? null, floatFor, finish));
  return finish?.(copy, value) ?? copy;
}

export function areDistinct(values: readonly Json[]): boolean {
  return new Set(values.map(canonical)).size === values.length;
}

/** The string under a key. Undefined if it is missing or blank, or the value is of another type. */

export function textAt(node: Json | undefined, key: string): string | undefined {
  const value = getOwn(node, key);
  return typeof value === "string" && value.trim() !== "" ? value : undefined;
}

export function listAt(node: Json | undefined, key: string): Json[] {
  const value = getOwn(node, key);
  return Array.isArray(value) ? value : [];
}

export function textsAt(node: Json | undefined, key: string): string[] {
  return listAt(node, key).filter((item) => typeof item === "string");
}

export function entriesAt(node: Json | undefined, key: string): [string, Json][] {
  const value = getOwn(node, key);
  return isObject(value) ? Object.entries(value) : [];
}
