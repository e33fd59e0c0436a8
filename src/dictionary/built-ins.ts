import type { Scalar } from "./model.js";

type BuiltIn = Pick<Scalar, "type" | "format">;

const RESERVED = ["string", "integer", "number", "boolean", "object", "null"] as const;

/** The built-in types by name. A rule of the same name replaces one, unless the name is reserved. */
export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ...RESERVED.map((type) => [type, { type }] as const),
  ...["date", "time", "duration", "uri", "email", "uuid", "binary"].map(
    (format) => [format, { type: "string", format }] as const,
  ),
  ["datetime", { type: "string", format: "date-time" }],
  // `url` gets the format `uri`, since JSON Schema has no format `url`.
  ["url", { type: "string", format: "uri" }],
  ["int32", { type: "integer", format: "int32" }],
  ["int64", { type: "integer", format: "int64" }],
  ["any", { type: "any" }],
]);

/** The built-in generics, each with how to write it. A generic rule of the same name replaces one. */
export const BUILT_IN_GENERICS: ReadonlyMap<string, string> = new Map([
  ["map", "Write `map<x>`, where `x` is the type of the values; the keys are always text."],
  ["partial", "Write `partial<record>`."],
  ["patch", "Write `patch<record>`."],
]);

/** Whether a name is reserved, so that no rule can have it. */
export function isReserved(name: string): boolean {
  return (RESERVED as readonly string[]).includes(name) || name === "true" || name === "false";
}
