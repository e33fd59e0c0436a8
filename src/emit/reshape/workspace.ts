import { toAscii } from "../../dictionary/spelling.js";
import { finding, type Finding } from "../../findings/finding.js";
import type { Source } from "../../findings/source.js";
import { capitalised } from "../../findings/wording.js";
import { remembering } from "../../json/collections.js";
import {
  entriesAt,
  getOwn,
  isObject,
  setOwn,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../../json/json.js";
import { wordsOf } from "../../json/names.js";
import type { Origin, Origins } from "../../json/origins.js";
import { isCommentary } from "../../schema/annotations.js";
import { referredName, refTo } from "../../spec/components.js";
import type { OpenApiVersion } from "../../spec/version.js";
import type { FieldRules } from "../field-rules.js";

/** What the steps that reshape one spec share. */
export interface Workspace {
  readonly root: JsonObject;
  readonly origins: Origins;
  readonly version: OpenApiVersion;
  /** The spec's `components.schemas`. */
  readonly schemas: JsonObject;
  readonly dictionaries: ReadonlySet<Source>;
  readonly fieldRules: FieldRules;
  readonly asWritten: ReadonlySet<Origin | undefined>;
  /** The parts that a `$ref` names or leads through, which must stay where they are. */
  readonly pinned: ReadonlySet<Json | undefined>;
  readonly newComponentName: (wanted: string) => string;
  /** Unused components that overlays added, perhaps meant for one that reshaping is about to make. */
  readonly strays: Set<string>;
  readonly findings: Finding[];
}

/** The Media Type Objects of a request body, a response or a parameter. */
export function mediaIn(holder: Json | undefined): JsonObject[] {
  return entriesAt(holder, "content")
    .map(([, media]) => media)
    .filter(isObject);
}

/** Whether the compiler wrote `parent[key]`. What overlays wrote keeps the form that its author gave it. */
export function isCompiled(
  { origins, dictionaries }: Workspace,
  parent: JsonContainer,
  key: string | number,
): boolean {
  const origin = origins.own(parent, key);
  return origin !== undefined && dictionaries.has(origin.source);
}

/**
 * Whether an overlay wrote `parent[key]`. False for a part with no source position of its own, which belongs
 * to its parent.
 */
export function isFromOverlay(workspace: Workspace, parent: JsonContainer, key: string | number): boolean {
  return workspace.origins.own(parent, key) !== undefined && !isCompiled(workspace, parent, key);
}

/**
 * Whether the entries under this keyword come from `any_of`, `one_of` or `all_of`, and so must stay as they
 * are.
 */
export function isAsWritten({ origins, asWritten }: Workspace, schema: JsonObject, keyword: string): boolean {
  return asWritten.has(origins.own(schema, keyword));
}

/** The component that a schema stands for: its `$ref`, or in 3.0 the one that an `allOf` wraps. */
export function aliasedBy(schema: Json | undefined): string | undefined {
  const wrapped = getOwn(schema, "allOf");
  const holder = Array.isArray(wrapped) && wrapped.length === 1 ? wrapped[0] : schema;
  return referredName({ $ref: getOwn(schema, "$ref") ?? getOwn(holder, "$ref") ?? null });
}

const asSuffix = remembering((part) => toAscii(wordsOf(part).map(capitalised).join("")));

export function nameBelow(owner: string, part: string): string {
  return owner + asSuffix(part);
}

/**
 * Handles an overlay that adds to a component which reshaping is only now making. Prose, examples and
 * extensions go into `schema`, and true is returned. Anything else would change its meaning too late, and is
 * reported.
 */
function takeStray(
  { schemas, origins, strays, findings }: Workspace,
  name: string,
  schema: JsonObject,
): boolean {
  const stray = getOwn(schemas, name);
  if (!strays.delete(name) || !isObject(stray)) return false;
  const origin = origins.own(schemas, name) ?? origins.root;
  if (Object.keys(stray).every((key) => isCommentary(key) || key === "deprecated")) {
    for (const [key, value] of Object.entries(stray)) {
      setOwn(schema, key, value);
      origins.set(schema, key, origins.own(stray, key) ?? origin);
    }
    return true;
  }
  const message = `The build makes the component \`${name}\` after the last overlay, so this is a second schema, and that one gets a number.`;
  const remedy =
    "To change that schema, give it a rule of its own in the dictionary, and name the rule here.";
  findings.push({
    ...finding("overlay-no-effect", origin, message, { remedy, path: ["components", "schemas", name] }),
    severity: "info",
  });
  return false;
}

/** Makes a component of a schema, and gives the reference that takes its place. */
export function addComponent(
  workspace: Workspace,
  wanted: string,
  schema: JsonObject,
  origin: Origin,
): JsonObject {
  const name = takeStray(workspace, wanted, schema) ? wanted : workspace.newComponentName(wanted);
  setOwn(workspace.schemas, name, schema);
  workspace.origins.set(workspace.schemas, name, origin);
  return workspace.origins.mark({ $ref: refTo({ section: "schemas", name }) }, origin);
}

/** Sets a key, and moves it to the top, where a reader sees it first. */
export function putFirst(schema: JsonObject, key: string, value: Json): void {
  const others = Object.entries(schema).filter(([other]) => other !== key);
  for (const [other] of others) Reflect.deleteProperty(schema, other);
  schema[key] = value;
  for (const [other, kept] of others) setOwn(schema, other, kept);
}

/** Adds a paragraph to an object's description, unless the description already has it. */
export function describeFurther(holder: JsonObject, text: string): void {
  const { description } = holder;
  if (typeof description !== "string") putFirst(holder, "description", text);
  else if (!description.includes(text)) holder.description = `${description.trimEnd()}\n\n${text}`;
}

/** A schema that describes a value, with a name for it and the line that wrote it. */
export interface SchemaSite {
  readonly schema: JsonObject;
  readonly name: string;
  readonly origin: Origin;
}

/** Visits a schema, and then its fields', items' and branches' schemas, which the visit may change. */
export function eachSite(workspace: Workspace, site: SchemaSite, visit: (site: SchemaSite) => void): void {
  const { origins } = workspace;
  visit(site);
  const { schema, name } = site;
  const enter = (parent: JsonContainer, key: string | number, innerName: () => string): void => {
    const inner = getOwn(parent, key);
    if (!isObject(inner) || ("$ref" in inner && Object.keys(inner).length === 1)) return;
    eachSite(
      workspace,
      { schema: inner, name: innerName(), origin: origins.own(parent, key) ?? site.origin },
      visit,
    );
  };
  const { properties, oneOf, anyOf } = schema;
  if (isObject(properties))
    for (const field of Object.keys(properties)) enter(properties, field, () => nameBelow(name, field));
  enter(schema, "items", () => `${name}Item`);
  enter(schema, "additionalProperties", () => `${name}Value`);
  enter(schema, "contentSchema", () => name);
  for (const list of [oneOf, anyOf, schema.allOf && isAsWritten(workspace, schema, "allOf") && schema.allOf])
    if (Array.isArray(list)) for (const index of list.keys()) enter(list, index, () => name);
}
