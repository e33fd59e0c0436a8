// Removes what an edition hides from the examples and defaults that overlays wrote.
import { canonical, isContainer, isObject, setOwn, type JsonObject } from "../json/json.js";
import type { Origin, Spec } from "../json/origins.js";
import { valueAt, type Path } from "../json/pointer.js";
import { SchemaChecker } from "../schema/checker.js";
import { withoutHiddenData, type Description, type HiddenNames } from "../schema/hidden-data.js";
import { declaredFields, schemasOfField, schemasOfItem } from "../schema/members.js";
import { allPartsOf, branchesIn, schemaAt } from "../schema/parts.js";
import { partsAt } from "../spec/places.js";
import { membersOf, type Located } from "../spec/resolve.js";
import { Remover, spotAt, type Spot } from "./removal.js";

/** Every schema that may describe a value: the given ones, and their branches and subtypes. */
function partsBehind({ root, discriminators }: SchemaChecker, schemas: readonly Located[]): Located[] {
  const parts = new Map(allPartsOf(root, schemas).map((part) => [part.node, part]));
  for (const part of parts.values()) {
    const subtypes = discriminators.of(part)?.subtypes.map(({ schema }) => schema) ?? [];
    for (const inner of allPartsOf(root, [...branchesIn(part), ...subtypes]))
      if (!parts.has(inner.node)) parts.set(inner.node, inner);
  }
  return [...parts.values()];
}

function describedBy(checker: SchemaChecker, schemas: readonly Located[]): Description {
  const parts = partsBehind(checker, schemas);
  const fields = new Set(declaredFields(parts));
  return {
    listsFields: parts.some(
      ({ node }) => node.properties !== undefined || isObject(node.additionalProperties),
    ),
    declares: (name) => fields.has(name),
    accepts: (value) =>
      schemas.length === 0 || schemas.some((schema) => checker.acceptsIfUsable(schema, value) !== false),
    below: (key) =>
      describedBy(checker, typeof key === "number" ? schemasOfItem(parts, key) : schemasOfField(parts, key)),
  };
}

/**
 * Removes hidden fields and values from a spec's examples and defaults, where `isWritten` holds for their
 * source position.
 */
export function cleanSpecExamples(
  spec: Spec,
  hidden: HiddenNames,
  isWritten: (origin: Origin) => boolean,
): void {
  const { root, origins } = spec;
  const remover = new Remover(spec);
  const checkers = [new SchemaChecker(root, "request"), new SchemaChecker(root, "response")] as const;
  const unfit: Spot[] = [];
  /** Cleans the value at `path`. If it cannot stay, the part at `whole` is removed. */
  const clean = (schema: Located, path: Path, whole: Path = path): void => {
    const [value, holder] = [valueAt(root, path), valueAt(root, path.slice(0, -1)) as JsonObject];
    if (value === undefined || !isWritten(origins.at(root, path))) return;
    const left = withoutHiddenData(value, describedBy(checkers[0], [schema]), hidden);
    if (left !== undefined && canonical(left) === canonical(value)) return;
    if (left !== undefined && checkers.some((checker) => checker.acceptsIfUsable(schema, left) !== false))
      setOwn(holder, String(path.at(-1)), left);
    else unfit.push(spotAt(spec, whole));
  };
  for (const schema of partsAt(root, "schema")) {
    const listed = ["examples", "x-examples"].flatMap((key) =>
      isContainer(schema.node[key]) ? Object.keys(schema.node[key]).map((name) => [key, name]) : [],
    );
    for (const keys of [["example"], ["default"], ...listed]) clean(schema, [...schema.path, ...keys]);
  }
  for (const holder of (["media", "parameter", "header"] as const).flatMap((place) =>
    partsAt(root, place, "root", "schema"),
  )) {
    const schema = schemaAt(holder, "schema" in holder.node ? "schema" : "itemSchema");
    clean(schema, [...holder.path, "example"]);
    for (const [name, { path }] of membersOf(root, holder, "examples"))
      for (const key of ["value", "dataValue"])
        clean(schema, [...path, key], [...holder.path, "examples", name]);
  }
  for (const spot of unfit) remover.remove(spot);
}
