// Compares a built spec with the imported one, part by part. It first finds what the overlay must carry,
// and then shows that nothing is left.
import {
  canonical,
  entriesAt,
  getOwn,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { isReferable, partsAt, placeBelow, type Place } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import { explodesUsually, styleIn, usualStyle } from "../../spec/styles.js";
import { exactParameterKey } from "../prepare.js";
import { withoutKeys } from "../schemas/merge.js";
import type { PlainForms } from "../schemas/plain-forms.js";
import { FirstUses, mendsBetween, withKeysOf, type Mend } from "./changes.js";
import { isSameValue, SchemaComparison } from "./compare-schemas.js";

const EMPTY = ["false", "[]", "{}", "null"];
const OPTIONAL = [
  "required",
  "deprecated",
  "allowEmptyValue",
  "allowReserved",
  "parameters",
  "tags",
  "headers",
  "content",
  "encoding",
  "examples",
  "links",
  "callbacks",
  "servers",
  "description",
  "summary",
];

/** Drops the keys of an operation, parameter or the like that state a default, such as `required: false`. */
function withoutDefaults(node: JsonObject, place: Place): JsonObject {
  if (
    ![
      "operation",
      "parameter",
      "header",
      "requestBody",
      "response",
      "media",
      "encoding",
      "pathItem",
    ].includes(place)
  )
    return node;
  const where = place === "encoding" ? "query" : node.in;
  const { style } = styleIn(node, where);
  return withoutKeys(node, (key) => {
    const value = node[key] ?? null;
    if (typeof value === "string" && value.trim() === "") return OPTIONAL.includes(key);
    if (key === "style") return value === usualStyle(where);
    if (key === "explode") return value === explodesUsually(style);
    return (
      OPTIONAL.includes(key) &&
      (!isContainer(value) || Object.keys(value).length === 0) &&
      EMPTY.includes(canonical(value))
    );
  });
}

/** Whether an Encoding Object only says that a file is sent as bytes, which a build adds from 3.1 on. */
function isFileEncoding(encoding: Json | undefined): boolean {
  return canonical(encoding ?? null) === '{"contentType":"application/octet-stream"}';
}

/** Whether a key is one that a build adds on its own and that changes no message, such as `operationId`. */
function mayBeAdded(key: string, built: JsonObject, place: Place): boolean {
  switch (place) {
    case "root":
      return ["tags", "paths", "components"].includes(key);
    case "operation":
      return key === "operationId";
    case "parameter":
    case "header":
    case "response":
      return key === "description";
    case "media":
      return key === "schema"
        ? canonical(built.schema ?? null) === "{}"
        : key === "encoding" && entriesAt(built, key).every(([, part]) => isFileEncoding(part));
    case "encoding[]":
      return isFileEncoding(built[key]);
    case "encoding":
      return isFileEncoding({ [key]: built[key] ?? null });
    default:
      return false;
  }
}

class Comparison {
  readonly #schemas: SchemaComparison;
  readonly #firstUses = new FirstUses();

  constructor(
    private readonly wanted: PlainForms,
    private readonly builtRoot: JsonObject,
  ) {
    this.#schemas = new SchemaComparison(wanted, builtRoot, partsAt(builtRoot, "schema"));
  }

  /** The corrections that make a built part match the wanted one. Undefined if it must be replaced. */
  mends(wanted: Json, built: Json, place: Place, path: Path): Mend[] | undefined {
    if (place === "schema") return this.#schemas.mends(wanted, built);
    if (place === "parameters" && Array.isArray(wanted) && Array.isArray(built))
      return this.#parameters(wanted, built, path);
    if (!isObject(wanted) || !isObject(built) || ["data", "other"].includes(place))
      return isSameValue(String(path.at(-1)), wanted, built) ? [] : undefined;
    if (!isReferable(place) || wanted.$ref === built.$ref) return this.#maps(wanted, built, place, path);
    // The `$ref`s are followed and their targets compared, since one part is inline and the other a `$ref`,
    // or they refer to different components.
    const [want, have] = [
      dereference(this.wanted.root, wanted, path),
      dereference(this.builtRoot, built, path),
    ];
    if (!want || !have) return undefined;
    const own =
      "$ref" in wanted && !this.wanted.rules.isOpenApi30
        ? withoutKeys(wanted, (key) => key !== "description")
        : {};
    const whole = { ...want.node, ...own };
    // A component that the imported spec has too is skipped here, since it is compared on its own.
    const twin = have.node === built ? undefined : valueAt(this.wanted.root, have.path);
    if (twin !== undefined && canonical(twin) === canonical(whole)) return [];
    const mends = this.#maps(whole, have.node, place, have.path);
    return (twin === undefined ? this.#firstUses.allows(have.node, whole, mends) : mends.length === 0)
      ? mends
      : undefined;
  }

  #maps(wanted: JsonObject, built: JsonObject, place: Place, path: Path): Mend[] {
    const [want, have] = [withoutDefaults(wanted, place), withoutDefaults(built, place)];
    const keys: string[] = [];
    const within = Object.keys({ ...want, ...have }).flatMap((key) => {
      const [ours, theirs] = [getOwn(want, key), getOwn(have, key)];
      if (
        ours === undefined &&
        (mayBeAdded(key, have, place) || (path[0] === "components" && path.length < 3))
      )
        return [];
      // `openapi` is not compared: the config can only choose a minor version, and patch versions mean the
      // same.
      if (place === "root" && key === "openapi") return [];
      // An empty section of `components` says nothing, so it counts as no difference.
      if (
        theirs === undefined &&
        canonical(ours ?? null) === "{}" &&
        path[0] === "components" &&
        path.length === 1
      )
        return [];
      const mends =
        ours === undefined || theirs === undefined
          ? undefined
          : this.mends(ours, theirs, placeBelow(place, key), [...path, key]);
      if (!mends) keys.push(key);
      return mends ?? [];
    });
    if (keys.length === 0) return within;
    // `explode` is corrected together with `style`, since its default depends on the style.
    const written = keys.includes("style") ? [...keys, "explode"] : keys;
    return [...within, ...mendsBetween(built, withKeysOf(built, wanted, written), path, keys)];
  }

  /** Compares two lists of parameters by location and name, since their order means nothing. */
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
      const mends =
        other === undefined ? undefined : this.mends(parameter, other, "parameter", [...path, index]);
      if (mends) unmatched.delete(key);
      else update.push(parameter);
      return mends ?? [];
    });
    const removals = Array.from(unmatched.values(), (index) => [index]);
    if (removals.length + update.length === 0) return within;
    return [...within, { path, removals, keys: ["parameters"], ...(update.length > 0 && { update }) }];
  }
}

/** The corrections that make the built spec match the imported one, at most one for each path. */
export function mendsToMatch(wanted: PlainForms, built: JsonObject): Mend[] {
  const mends = new Comparison(wanted, built).mends(wanted.root, built, "root", []) ?? [];
  return [...new Map(mends.map((mend) => [JSON.stringify(mend.path), mend])).values()];
}
