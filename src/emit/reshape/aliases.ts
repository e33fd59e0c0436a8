// Writes out aliases for 3.0, which can only describe one as `allOf: [$ref]`. OpenAPI Generator makes an
// empty class of that.
//   zip: { description: D, allOf: [{ $ref: text }] }  becomes  zip: { description: D, type: string }
import { canonical, getOwn, isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { annotationKeywords } from "../../schema/annotations.js";
import { tighten, type Limits } from "../../schema/limits.js";
import { aliasedBy, isCompiled, type Workspace } from "./workspace.js";

/** Keywords of an alias that override those of the rule that it names. */
const OVERRIDDEN = [...annotationKeywords("prose", "sample", "default"), "deprecated"];
const BOUNDS = ["minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"];
/** The 3.0 flags that change what another keyword means, each with that keyword. */
const QUALIFIERS = [
  ["exclusiveMinimum", "minimum"],
  ["exclusiveMaximum", "maximum"],
  ["nullable", "type"],
] as const;

/** The most bytes to copy into aliases in all, since a long chain of them would multiply a large enum. */
const MOST_COPIED_BYTES = 5_000_000;

/** Whether an alias and its target can become one schema by taking each keyword from one of them. */
function canJoin(alias: JsonObject, target: JsonObject): boolean {
  const inEither = (key: string): boolean => key in alias || key in target;
  const inBoth = (key: string): boolean => key in alias && key in target;
  const clashes = (key: string): boolean =>
    inBoth(key) && canonical(alias[key] ?? null) !== canonical(target[key] ?? null);
  return (
    !["properties", "additionalProperties", "nullable"].some((key) => key in alias) &&
    !QUALIFIERS.some(([flag, keyword]) => inEither(flag) && inBoth(keyword)) &&
    Object.keys(target).every((key) => OVERRIDDEN.includes(key) || BOUNDS.includes(key) || !clashes(key))
  );
}

function writeOut({ origins }: Workspace, alias: JsonObject, target: JsonObject, origin?: Origin): void {
  delete alias.allOf;
  const tighter = tighten(target as Limits, alias as Limits) as JsonObject;
  // An alias that adds limits does not take the target's examples and default, which need not meet those
  // limits.
  const isNarrowed = Object.keys(alias).some((key) => !OVERRIDDEN.includes(key));
  const skipped = isNarrowed ? ["title", ...annotationKeywords("sample", "default")] : ["title"];
  for (const [key, value] of Object.entries(target)) {
    if (key in alias ? tighter[key] === alias[key] : skipped.includes(key)) continue;
    setOwn(alias, key, origins.copy(value));
    origins.set(alias, key, origins.own(target, key) ?? origin ?? origins.root);
  }
}

/** Copies into each `allOf: [$ref]` component the keywords of its target, unless that is a record. */
export function writeOutAliases(workspace: Workspace): void {
  const { schemas, origins, pinned } = workspace;

  /** For each component, the schema that defines it once its chain of aliases has been written out. */
  const settled = new Map<string | undefined, Json | undefined>([[undefined, undefined]]);
  let copiedBytes = 0;
  const settle = (name: string, target: Json | undefined): Json | undefined => {
    const alias = getOwn(schemas, name);
    if (!isObject(alias) || aliasedBy(alias) === undefined) return alias;
    if ("$ref" in alias) return target;
    if (!isObject(target) || "properties" in target || "allOf" in target || pinned.has(alias.allOf))
      return alias;
    if (!isCompiled(workspace, schemas, name) || !canJoin(alias, target) || copiedBytes > MOST_COPIED_BYTES)
      return alias;
    copiedBytes += canonical(target).length;
    writeOut(workspace, alias, target, origins.own(schemas, aliasedBy(alias) ?? name));
    return alias;
  };
  for (const start of Object.keys(schemas)) {
    const chain: string[] = [];
    let next: string | undefined = start;
    for (; next !== undefined && !settled.has(next); next = aliasedBy(getOwn(schemas, next))) {
      settled.set(next, undefined);
      chain.push(next);
    }
    let target = settled.get(next);
    for (const name of chain.reverse()) settled.set(name, (target = settle(name, target)));
  }
}
