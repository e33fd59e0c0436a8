// Takes the parts that `x-internal` and `x-audience` hide out of a spec, with whatever cannot stand without
// them. The dictionary's own are gone before the spec is made, so these are what overlays add or mark.
import {
  getOwn,
  isContainer,
  isObject,
  listAt,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../json/json.js";
import type { Origin, Spec } from "../json/origins.js";
import { fromLocalRef, toPointer, valueAt, type Path } from "../json/pointer.js";
import { isNullSchema } from "../schema/dialect.js";
import { audiencesOf } from "../spec/audiences.js";
import { holdsNames, placeAt, walkPlaces } from "../spec/places.js";
import { isLocal, referencesOf, type Reference } from "../spec/references.js";
import { dereference } from "../spec/resolve.js";

/** A part of the spec with the chain of its parents. Unlike a path, it stays valid when lists lose items. */
export interface Spot {
  readonly node: Json;
  readonly path: Path;
  readonly origin: Origin;
  readonly above?: Spot;
}

/** The keys that hold all that a parent says about a value. If that schema is removed, so is the parent. */
const ESSENTIAL_KEYS = ["schema", "itemSchema", "items", "contentSchema"];
const COMBINATORS = ["allOf", "anyOf", "oneOf"];

export function spotAt({ root, origins }: Spec, path: Path): Spot {
  return path.reduce<Spot>(
    (above, key) => ({
      node: getOwn(above.node, key) ?? null,
      path: [...above.path, key],
      origin: origins.own(above.node as JsonContainer, key) ?? above.origin,
      above,
    }),
    { node: root, path: [], origin: origins.root },
  );
}

/**
 * The outermost parts that are for none of these audiences. On the root and on `info`, `x-audience` is about
 * the whole API.
 */
export function markedSpots(spec: Spec, audiences: readonly string[]): Spot[] {
  const spots: Spot[] = [];
  walkPlaces(spec.root, "root", (node, place, path) => {
    if (place === "data" || (path.length === 1 && path[0] === "info")) return false;
    const own = isObject(node) && path.length > 0 && !holdsNames(place) ? audiencesOf(node) : undefined;
    const isShown = !own || own.some((name) => audiences.includes(name));
    if (!isShown) spots.push(spotAt(spec, path));
    return isShown;
  });
  return spots;
}

/** Whether a parent must be removed too, because it has nothing left to say without this part. */
function goesWith({ path }: Spot, { node: holder, path: at }: Spot): boolean {
  const [key, place] = [String(path.at(-1)), placeAt(at)];
  if (place === "schema[]" && COMBINATORS.includes(String(at.at(-1))))
    return (holder as Json[]).every((branch) => isObject(branch) && isNullSchema(branch));
  if (place === "media[]" || place === "callback" || place === "callback[]")
    return Object.keys(holder as JsonObject).length === 0;
  if (holdsNames(place)) return false;
  if (key === "content") return place !== "response";
  const isOnlyContent = place === "schema" && getOwn(holder, "properties") === undefined;
  return (
    ESSENTIAL_KEYS.includes(key) ||
    (isOnlyContent && (COMBINATORS.includes(key) || key === "additionalProperties"))
  );
}

export class Remover {
  readonly removed: Spot[] = [];
  /** The removed parts that were required: parameters, request bodies and fields. */
  readonly required: Spot[] = [];

  constructor(private readonly spec: Spec) {}

  remove(spot: Spot): void {
    const { above, node, path } = spot;
    const [holder, key] = [above?.node, String(path.at(-1))];
    if (!above || !isContainer(holder)) return;
    if (Array.isArray(holder) ? !holder.includes(node) : getOwn(holder, key) !== node) return;
    if (Array.isArray(holder)) this.spec.origins.removeItems(holder, new Set([holder.indexOf(node)]));
    else Reflect.deleteProperty(holder, key);
    this.removed.push(spot);
    const place = placeAt(path);
    const target = dereference(this.spec.root, node, path)?.node ?? node;
    if ((place === "parameter" || place === "requestBody") && getOwn(target, "required") === true)
      this.required.push(spot);
    if (place === "schema" && above.path.at(-1) === "properties") this.#forgetField(spot, above.above?.node);
    const isEmptyList =
      Array.isArray(holder) &&
      holder.length === 0 &&
      ["parameters", "servers", "tags"].includes(String(above.path.at(-1)));
    if (isEmptyList || goesWith(spot, above)) this.remove(above);
  }

  /**
   * Removes each `$ref` to a part that is gone, until there is none, and returns the other references.
   * `isHidden` knows the parts that were never there.
   */
  removeDangling(isHidden: (ref: string) => boolean): Reference[] {
    const { root } = this.spec;
    for (;;) {
      const count = this.removed.length;
      const gone = new Set(this.removed.map(({ path }) => toPointer(path)));
      const isGone = ({ ref }: Reference): boolean => {
        const path = fromLocalRef(ref);
        if (!path || valueAt(root, path) !== undefined) return false;
        return isHidden(ref) || path.some((_, at) => gone.has(toPointer(path.slice(0, at + 1))));
      };
      const references = referencesOf(root, isLocal);
      const spots = references
        .filter(isGone)
        .map(({ key, path }) => spotAt(this.spec, key === "$ref" ? path : [...path, key]));
      for (const spot of spots) this.remove(spot);
      if (this.removed.length === count) return references;
    }
  }

  #forgetField(spot: Spot, schema: Json | undefined): void {
    const names = listAt(schema, "required");
    const at = names.indexOf(String(spot.path.at(-1)));
    if (at < 0 || !isObject(schema)) return;
    this.spec.origins.removeItems(names, new Set([at]));
    if (names.length === 0) delete schema.required;
    if (getOwn(spot.node, "readOnly") !== true) this.required.push(spot);
  }
}
