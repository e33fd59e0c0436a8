// Applies `readOnly` and `writeOnly`, which say what fields a request or a response leaves out.
import { isObject, type Json, type JsonObject } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import type { Located } from "../spec/resolve.js";
import { declaredFields, schemasOfField, schemasOfItem } from "./members.js";
import { allPartsOf, requiredBy } from "./parts.js";

/** `request` is whatever a client sends, and `response` whatever the API sends, a webhook's call too. */
export type Direction = "request" | "response";

/** The flag that keeps a field out of requests, and the one that keeps it out of responses. */
export const HIDDEN_BY = { request: "readOnly", response: "writeOnly" } as const;

/** The direction of the message at this path of a spec. In a webhook or callback, the API makes the call. */
export function directionAt(path: Path): Direction | undefined {
  const [section, kind] = path;
  const side = path.findIndex((key, at) => at > 2 && (key === "requestBody" || key === "responses"));
  if (section === "components" && (kind === "requestBodies" || kind === "responses"))
    return kind === "responses" ? "response" : "request";
  if (side < 0) return undefined;
  const turns = path
    .slice(0, side)
    .filter((key, at) => key === "callbacks" || (at === 0 && (key === "webhooks" || key === "x-webhooks")));
  return (path[side] === "requestBody") === (turns.length % 2 === 0) ? "request" : "response";
}

export function isHidden(root: JsonObject, schemas: readonly Located[], direction: Direction): boolean {
  return allPartsOf(root, schemas).some(({ node }) => node[HIDDEN_BY[direction]] === true);
}

/**
 * The declared fields that a message leaves out: `readOnly` ones in a request, `writeOnly` ones in a
 * response.
 */
export function hiddenFields(root: JsonObject, parts: readonly Located[], direction: Direction): string[] {
  return declaredFields(parts).filter((name) => isHidden(root, schemasOfField(parts, name), direction));
}

/** Strips an example of its `readOnly` fields for a request, or of its `writeOnly` fields for a response. */
export function withoutHidden(
  root: JsonObject,
  schemas: readonly Located[],
  value: Json,
  direction: Direction,
): Json {
  if (schemas.length === 0) return value;
  if (Array.isArray(value)) {
    const parts = allPartsOf(root, schemas);
    return value.map((item, index) => withoutHidden(root, schemasOfItem(parts, index), item, direction));
  }
  if (!isObject(value)) return value;
  const parts = allPartsOf(root, schemas);
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, field]) => {
      const inner = schemasOfField(parts, name);
      return isHidden(root, inner, direction) ? [] : [[name, withoutHidden(root, inner, field, direction)]];
    }),
  );
}

/**
 * A placeholder for a `readOnly` or `writeOnly` field that exists but is not sent. It meets any schema but
 * `false`.
 */
export const WITHHELD: JsonObject = Object.freeze({});

const CONDITIONS = ["oneOf", "anyOf", "not", "if", "dependentRequired", "dependentSchemas"];
/** The most optional hidden fields to try in every combination. More count as all present or all absent. */
const MOST_VARIED = 6;

/**
 * Copies of an object with placeholders for the `hidden` (`readOnly` or `writeOnly`) fields that it lacks.
 * Optional ones are tried both ways, as a `oneOf` or another condition may ask for them.
 */
export function withheldReadings(
  value: JsonObject,
  parts: readonly Located[],
  hidden: readonly string[],
): JsonObject[] {
  const absent = hidden.filter((name) => !Object.hasOwn(value, name));
  if (absent.length === 0) return [value];
  const required = new Set(parts.flatMap(({ node }) => requiredBy(node)));
  const hasConditions = parts.some(({ node }) => CONDITIONS.some((keyword) => keyword in node));
  const optional = hasConditions ? absent.filter((name) => !required.has(name)) : [];
  const groups = optional.length > MOST_VARIED ? [optional] : optional.map((name) => [name]);
  const withheld = groups.reduce(
    (sets, group) => [...sets, ...sets.map((names) => [...names, ...group])],
    [absent.filter((name) => required.has(name))],
  );
  return withheld.map((names) => ({
    ...value,
    ...Object.fromEntries(names.map((name) => [name, WITHHELD])),
  }));
}
