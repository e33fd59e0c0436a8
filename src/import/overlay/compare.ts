// Compares a built spec with the imported one, part by part. It first finds what the overlay must carry,
// and then shows that nothing is left.
import {
  canonical,
  getOwn,
  isContainer,
  isObject,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { isReferable, partsAt, placeBelow, type Place } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import { explodesUsually, styleIn, usualStyle } from "../../spec/styles.js";
import { exactParameterKey } from "../prepare.js";
import { withoutKeys } from "../schemas/merge.js";
import type { PlainForms } from "../schemas/plain-forms.js";
import { mendBetween, withKeysOf, type Mend } from "./changes.js";
import { isSameValue, SchemaComparison } from "./compare-schemas.js";

const EMPTY = ["false", "[]", "{}", '""', "null"];
const OPTIONAL = [
  "required",
  "deprecated",
  "allowEmptyValue",
  "allowReserved",
  "parameters",
  "tags",
  "headers",
  "content",
  "description",
  "summary",
];

/** Without the keys that say what is so anyway. */
function withoutDefaults(node: JsonObject, place: Place): JsonObject {
  if (!["operation", "parameter", "header", "requestBody", "response"].includes(place)) return node;
  const { style } = styleIn(node);
  return withoutKeys(node, (key) => {
    const value = node[key] ?? null;
    if (key === "style") return value === usualStyle(node.in);
    if (key === "explode") return value === explodesUsually(style);
    return (
      OPTIONAL.includes(key) &&
      (!isContainer(value) || Object.keys(value).length === 0) &&
      EMPTY.includes(canonical(value))
    );
  });
}

/** What a build gives to a part that has none. None of it changes a message. */
function mayBeAdded(key: string, wanted: JsonObject, built: JsonObject, place: Place): boolean {
  switch (place) {
    case "root":
      return ["tags", "paths", "components"].includes(key);
    case "components":
    case "schema[]":
      return true;
    case "operation":
      return key === "tags" || key === "operationId";
    case "parameter":
    case "header":
    case "response":
      return key === "description";
    case "media":
      return key === "examples"
        ? !("example" in wanted)
        : key === "schema" && canonical(built.schema ?? null) === "{}";
    default:
      return false;
  }
}

class Comparison {
  readonly #schemas: SchemaComparison;

  constructor(
    private readonly wanted: PlainForms,
    private readonly builtRoot: JsonObject,
  ) {
    this.#schemas = new SchemaComparison(wanted, builtRoot, partsAt(builtRoot, "schema"));
  }

  /** Nothing if the built part must be replaced as a whole. */
  mends(wanted: Json, built: Json, place: Place, path: Path): Mend[] | undefined {
    if (place === "schema") return this.#schemas.mends(wanted, built);
    if (place === "parameters" && Array.isArray(wanted) && Array.isArray(built))
      return this.#parameters(wanted, built, path);
    if (!isObject(wanted) || !isObject(built) || ["data", "other", "example[]"].includes(place))
      return isSameValue(String(path.at(-1)), wanted, built) ? [] : undefined;
    if (!isReferable(place) || "$ref" in wanted === "$ref" in built)
      return this.#maps(wanted, built, place, path);
    // An exact copy of a component may become a reference to it, which is compared on its own.
    if (
      "$ref" in built &&
      canonical(dereference(this.wanted.root, built, path)?.node ?? null) === canonical(wanted)
    )
      return [];
    const [want, have] = [
      dereference(this.wanted.root, wanted, path),
      dereference(this.builtRoot, built, path),
    ];
    const isBare = !("$ref" in wanted) || Object.keys(wanted).length === 1;
    return want && have && isBare && this.#maps(want.node, have.node, place, have.path).length === 0
      ? []
      : undefined;
  }

  #maps(wanted: JsonObject, built: JsonObject, place: Place, path: Path): Mend[] {
    const [want, have] = [withoutDefaults(wanted, place), withoutDefaults(built, place)];
    const keys: string[] = [];
    const within = Object.keys({ ...want, ...have }).flatMap((key) => {
      const [ours, theirs] = [getOwn(want, key), getOwn(have, key)];
      if (ours === undefined && mayBeAdded(key, want, have, place)) return [];
      // The config can only choose a minor version, and patch versions mean the same.
      if (place === "root" && key === "openapi") return [];
      const mends =
        ours === undefined || theirs === undefined
          ? undefined
          : this.mends(ours, theirs, placeBelow(place, key), [...path, key]);
      if (!mends) keys.push(key);
      return mends ?? [];
    });
    if (keys.length === 0) return within;
    // The default of `explode` depends on `style`.
    const written = keys.includes("style") ? [...keys, "explode"] : keys;
    // Generated examples go as a whole, since their names change with the dictionary.
    const dropped = keys.filter((key) => key === "examples" && key in built);
    const kept = withKeysOf(built, {}, dropped);
    const mend = mendBetween(kept, withKeysOf(kept, wanted, written), path, keys);
    return [...within, { ...mend, removals: [...dropped.map((key) => [key]), ...mend.removals] }];
  }

  /** Their order means nothing. */
  #parameters(wanted: readonly Json[], built: readonly Json[], path: Path): Mend[] {
    const unmatched = new Map(
      built.map((parameter, index) => [exactParameterKey(this.builtRoot, parameter), index]),
    );
    const update: Json[] = [];
    const within = wanted.flatMap((parameter) => {
      const key = exactParameterKey(this.wanted.root, parameter);
      const index =
        unmatched.get(key) ?? built.findIndex((other) => canonical(other) === canonical(parameter));
      const other = built[index];
      const [ours, theirs] = [textAt(parameter, "$ref"), textAt(other, "$ref")];
      const isOtherComponent = ours !== undefined && theirs !== undefined && ours !== theirs;
      const mends =
        other === undefined || isOtherComponent
          ? undefined
          : this.mends(parameter, other, "parameter", [...path, index]);
      if (mends) unmatched.delete(key);
      else update.push(parameter);
      return mends ?? [];
    });
    const removals = Array.from(unmatched.values(), (index) => [index]);
    if (removals.length + update.length === 0) return within;
    return [...within, { path, removals, keys: ["parameters"], ...(update.length > 0 && { update }) }];
  }
}

/** Each is listed once, though many parts may lead to it. */
export function mendsToMatch(wanted: PlainForms, built: JsonObject): Mend[] {
  const mends = new Comparison(wanted, built).mends(wanted.root, built, "root", []) ?? [];
  return [...new Map(mends.map((mend) => [JSON.stringify(mend.path), mend])).values()];
}
