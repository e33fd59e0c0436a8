// Gives a component to each part of a spec that a dictionary can state only as a rule of its own.
import { inCase } from "../dictionary/spelling.js";
import { memo } from "../json/collections.js";
import {
  canonical,
  entriesAt,
  isObject,
  listAt,
  setOwn,
  textAt,
  type Json,
  type JsonObject,
} from "../json/json.js";
import { MAX_NESTING } from "../json/limits.js";
import { numbered } from "../json/names.js";
import { fromLocalRef, valueAt } from "../json/pointer.js";
import { isCommentary } from "../schema/annotations.js";
import { refTo } from "../spec/components.js";
import { COMPONENT_SECTIONS, isReferable, partsAt, placeAt } from "../spec/places.js";
import { isLocal, referencesOf } from "../spec/references.js";
import { nameWithin } from "./draft/names.js";

function mapAt(parent: JsonObject, key: string): JsonObject {
  const present = parent[key];
  return isObject(present) ? present : (parent[key] = {});
}

/** Moves the part's content to a component with the first free name, and leaves a `$ref` in its place. */
function moveToComponent(
  root: JsonObject,
  part: JsonObject,
  section: string,
  wanted: readonly string[],
): string {
  const components = mapAt(mapAt(root, "components"), section);
  const names = wanted.map((name) => name.replace(/[^\w.-]/g, "_"));
  const isTaken = (name: string): boolean => name === "" || Object.hasOwn(components, name);
  const name = names.find((each) => !isTaken(each)) ?? numbered(names.at(-1) ?? "", isTaken);
  setOwn(components, name, { ...part });
  for (const key of Object.keys(part)) Reflect.deleteProperty(part, key);
  return (part.$ref = refTo({ section, name }));
}

/**
 * Names for a new component, shortest first: `Pet.properties.tag.properties.label` gives `PetLabel`, then
 * `PetTagLabel`. `kind` stands in where there is no field's name.
 */
function namesOfPart(root: JsonObject, path: readonly string[], kind: string): string[] {
  const id = textAt(valueAt(root, path.slice(0, 3)), "operationId");
  const owner = (path[0] === "components" ? path[2] : id) ?? inCase(`${path[2]} ${path[1]}`, "camel");
  const fields = path.filter(
    (_, at) => at > 2 && /^(properties|headers|\$defs|definitions|responses)$/.test(path[at - 1] ?? ""),
  );
  const words =
    /^\d/.test(fields.at(-1) ?? "0") || path.at(-1) === "items"
      ? [...fields, path.at(-1) === "items" ? "item" : kind]
      : fields;
  return words.map((_, count) => nameWithin(owner, words.slice(-1 - count).join(" ")));
}

/**
 * Moves the target of each `$ref` that points into a component or an operation to a component of its own,
 * since the pointer would break once the spec is rearranged.
 *   $ref: "#/components/schemas/Pet/properties/tag"  becomes  $ref: "#/components/schemas/PetTag"
 */
export function nameInnerTargets(root: JsonObject): void {
  if (partsAt(root, "schema").some(({ node }) => "$id" in node)) return;
  const inner = referencesOf(root, isLocal).flatMap((reference) => {
    const path = fromLocalRef(reference.ref) ?? [];
    const target = valueAt(root, path);
    const found = placeAt(path.map((step) => (/^\d\d?$/.test(step) ? Number(step) : step)));
    const place = isReferable(found) ? found : reference.place;
    const isWhole = path.length === 0 || (path[0] === "components" && path.length === 3);
    if (
      reference.key === "$dynamicRef" ||
      isWhole ||
      !isObject(target) ||
      !isReferable(place) ||
      place === "pathItem"
    )
      return [];
    const names = [
      (place === "parameter" && textAt(target, "name")) || [],
      namesOfPart(root, path, place),
    ].flat();
    return { ...reference, target, names, section: COMPONENT_SECTIONS[place] };
  });
  const moved = new Map<Json, string>();
  // A target that is itself a `$ref` is followed instead of moved.
  const direct = inner.filter(({ target }) => !("$ref" in target));
  for (const { holder, key, target, section, names } of direct)
    holder[key] = memo(moved, target, () => moveToComponent(root, target, section, names));
  const indirect = inner.filter(({ target }) => !moved.has(target));
  for (let round = 0; round < MAX_NESTING; round++)
    for (const { holder, key, target } of indirect) holder[key] = target.$ref ?? null;
}

/**
 * Moves an inline part of an `allOf` to a component if its description, title or the like differs from
 * another part's, since the two could not be merged.
 *   { title: Dog, allOf: [{ title: Pet, properties: … }] }  becomes  { title: Dog, allOf: [{ $ref: … }] }
 */
export function nameDescribedParts(root: JsonObject): void {
  const moved = new Map<string, string>();
  // Inner schemas come first, so that parts that were equal stay equal.
  for (const { node, path } of partsAt(root, "schema").reverse()) {
    const parts = listAt(node, "allOf").filter(isObject);
    const clashing = parts.filter((part) => {
      const clashes = (key: string): boolean =>
        [node, ...parts].some(
          (other) => key in other && canonical(other[key] ?? null) !== canonical(part[key] ?? null),
        );
      return (
        !("$ref" in part) &&
        ("properties" in part || "allOf" in part) &&
        Object.keys(part).filter(isCommentary).some(clashes)
      );
    });
    for (const part of clashing) {
      // Several schemas may share the part, so its title or first fields make a better name than its place.
      const fields = entriesAt(part, "properties").map(([name]) => name);
      const own = [
        textAt(part, "title") ?? "",
        fields.length > 0 ? `with ${fields.slice(0, 3).join(" ")}` : "",
      ];
      const names = [
        ...own.map((words) => inCase(words, "camel")),
        ...namesOfPart(root, path.map(String), "").map((name) => `${name}Base`),
      ];
      const $ref = memo(moved, canonical(part), () => moveToComponent(root, { ...part }, "schemas", names));
      (node.allOf as Json[])[listAt(node, "allOf").indexOf(part)] = { $ref };
    }
  }
}
