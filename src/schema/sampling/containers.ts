import { memo } from "../../json/collections.js";
import {
  canonical,
  entriesAt,
  getOwn,
  listAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import type { Located } from "../../spec/resolve.js";
import { hiddenFields, isHidden, type Direction } from "../direction.js";
import { declaredFields, schemasOfField, schemasOfItem } from "../members.js";
import { requiredBy, schemaAt } from "../parts.js";
import { forbiddenFields } from "./branches.js";
import { fieldSets } from "./field-sets.js";
import { countLimit } from "./scalars.js";
import { sampleString } from "./strings.js";

/** What the functions that make sample objects and arrays need from the sampler. */
export interface Search {
  readonly root: JsonObject;

  readonly direction: Direction;
  /** Whether to include optional fields and items. */
  readonly isRich: boolean;
  readonly accepts: (value: Json) => boolean;
  /** A value for a field or item. Each `offset` gives another. */
  readonly pick: (schemas: readonly Located[], offset?: number) => Json | undefined;
}

type Field = [name: string, value: Json];

/** The most fields that are added one at a time, since each costs a check of the whole object. */
const MOST_ADDED_SINGLY = 100;
const MOST_FIELD_SETS = 16;
const MOST_ITEMS = 1000;

/**
 * Candidate objects for a schema, in the order to try them: with every field, then with as many as go
 * together.
 */
export function* objects(parts: readonly Located[], search: Search): Generator<JsonObject> {
  const required = requiredFields(parts, search);
  const forbidden = forbiddenFields(parts);
  const fewest = countLimit(parts, "minProperties");
  const wantsOptional = search.isRich || fewest > required.size;
  const declared = declaredFields(parts);
  const names = new Set([...declared, ...required]);
  const isMap =
    names.size === 0 && parts.some(({ node }) => entriesAt(node, "additionalProperties").length > 0);
  for (const name of freeNames(parts, Math.max(fewest - names.size, Number(isMap)), search)) names.add(name);

  const values = new Map<string, Json | undefined>();
  const fieldOf = (name: string): Field[] => {
    const value = memo(values, name, () => search.pick(schemasOfField(parts, name)));
    return value === undefined ? [] : [[name, value]];
  };
  const optional = [...names].filter(
    (name) =>
      !required.has(name) &&
      !forbidden.has(name) &&
      !isHidden(search.root, schemasOfField(parts, name), search.direction),
  );
  const shown = new Set([...required, ...(wantsOptional ? optional : [])]);
  const fields: Field[] = [];
  for (const name of [...names].filter((each) => shown.has(each))) {
    fields.push(...fieldOf(name));
    if (required.has(name) && values.get(name) === undefined) return;
  }
  yield Object.fromEntries(fields);

  let tries = 0;
  for (const present of fieldSets(search.root, parts, { required, optional, isRich: wantsOptional })) {
    yield Object.fromEntries(
      [...names].filter((name) => present.get(name) ?? shown.has(name)).flatMap(fieldOf),
    );
    if (++tries === MOST_FIELD_SETS) break;
  }

  const chosen = new Set(required);
  const ofChosen = (): JsonObject => Object.fromEntries(fields.filter(([name]) => chosen.has(name)));
  for (const [name] of fields.filter(([each]) => !required.has(each)).slice(0, MOST_ADDED_SINGLY)) {
    chosen.add(name);
    if (chosen.size >= fewest && !search.accepts(ofChosen())) chosen.delete(name);
  }
  yield ofChosen();
}

function requiredFields(parts: readonly Located[], { root, direction }: Search): Set<string> {
  const required = new Set(parts.flatMap(({ node }) => requiredBy(node)));
  const dependencies = parts.flatMap(({ node }) => node.dependentRequired ?? []);
  // The loop also visits the names that are added to the set while it runs.
  for (const name of required) {
    for (const map of dependencies) for (const needed of textsAt(map, name)) required.add(needed);
  }
  for (const name of hiddenFields(root, parts, direction)) required.delete(name);
  return required;
}

/** Names for fields that the schema does not list. */
function freeNames(parts: readonly Located[], count: number, search: Search): string[] {
  const rules = parts.filter(({ node }) => node.propertyNames).map((part) => schemaAt(part, "propertyNames"));
  const pattern = parts.flatMap(({ node }) => entriesAt(node, "patternProperties"))[0]?.[0];
  return Array.from({ length: Math.min(count, MOST_ADDED_SINGLY) }, (_, index) => {
    if (rules.length > 0) return search.pick(rules, index);
    return pattern === undefined ? `key${index + 1}` : sampleString([{ pattern }], "key", index);
  }).filter((name) => typeof name === "string");
}

/** Candidate arrays for a schema, in the order to try: with an item to show, then as short as allowed. */
export function* arrays(parts: readonly Located[], search: Search): Generator<Json[]> {
  const contains = parts.filter(({ node }) => node.contains).map((part) => schemaAt(part, "contains"));
  const containing = contains.length > 0 ? Math.max(1, countLimit(parts, "minContains")) : 0;
  const fewest = Math.max(countLimit(parts, "minItems"), containing);
  if (fewest > MOST_ITEMS) return;
  const tuple = parts.reduce((most, { node }) => Math.max(most, listAt(node, "prefixItems").length), 0);
  const length = Math.min(Math.max(fewest, search.isRich ? tuple || 1 : 0), countLimit(parts, "maxItems"));
  const isUnique = parts.some(({ node }) => getOwn(node, "uniqueItems") === true);
  const items: Json[] = [];
  const seen = new Set<string>();
  for (let offset = 0; items.length < length && offset < 2 * length + 2; offset++) {
    const isContaining = items.length >= length - containing;
    const schemas = [...schemasOfItem(parts, items.length), ...(isContaining ? contains : [])];
    const item = search.pick(schemas, isUnique ? offset : 0);
    if (item === undefined) break;
    if (isUnique && seen.has(canonical(item))) continue;
    if (isUnique) seen.add(canonical(item));
    items.push(item);
  }
  yield items;
  yield items.slice(0, fewest);
}
