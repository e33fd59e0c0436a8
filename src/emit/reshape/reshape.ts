// The last step of a build. The compiler writes the plainest schemas, and overlays change those. This step
// then rewrites them in the forms that viewers and client generators handle well. They accept the same values
// as before.
import { toAscii } from "../../dictionary/spelling.js";
import type { Staged } from "../../findings/finding.js";
import type { Source } from "../../findings/source.js";
import {
  entriesAt,
  getOwn,
  isObject,
  listAt,
  setOwn,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { classOf, uniqueNamer } from "../../json/names.js";
import type { Origin, Spec } from "../../json/origins.js";
import { fromLocalRef, valueAt } from "../../json/pointer.js";
import { callbacksOf, operationsOf, PATH_SECTIONS, type Operation } from "../../spec/operations.js";
import { isLocal, referencesOf, type Reference } from "../../spec/references.js";
import { versionOf } from "../../spec/version.js";
import type { FieldRules } from "../field-rules.js";
import { writeOutAliases } from "./aliases.js";
import { nameBranches } from "./branch-names.js";
import { removeLeftovers, sparedComponents, usesIn } from "./leftovers.js";
import { mergeOverlappingBranches } from "./merged-choice.js";
import { dropNullBranches } from "./null-branches.js";
import { flattenRules } from "./record-rules.js";
import { repeatSentences } from "./repeated-sentences.js";
import { writeOutSharedForms } from "./shared-forms.js";
import {
  addComponent,
  eachSite,
  isCompiled,
  isFromOverlay,
  mediaIn,
  nameBelow,
  type SchemaSite,
  type Workspace,
} from "./workspace.js";

/** What the compiler knows of a spec that its schemas do not show. */
export interface Provenance {
  readonly dictionaries: ReadonlySet<Source>;
  readonly fieldRules: FieldRules;
  /** Where `any_of`, `one_of` and `all_of` were written. The keywords that they made must keep their form. */
  readonly asWritten: ReadonlySet<Origin | undefined>;
  /** Components whose content was written out where it is used. */
  readonly copiedSchemas: ReadonlySet<string>;
  readonly reservedSchemas: ReadonlySet<string>;
  /** The config's `keepReferences`. */
  readonly keepsReferences?: boolean;
  /** Whether any overlay has been applied other than those that ship with the tool. */
  readonly hasOverlays?: boolean;
}

function pinnedBy(root: JsonObject, references: readonly Reference[]): Set<Json | undefined> {
  const pinned = new Set<Json | undefined>();
  for (const { ref } of references) {
    let node: Json | undefined = root;
    for (const key of fromLocalRef(ref) ?? []) pinned.add((node = getOwn(node, key)));
  }
  pinned.delete(undefined);
  return pinned;
}

function nameOf({ node }: Operation): string {
  return toAscii(textAt(node, "operationId") ?? "operation");
}

/**
 * Moves an inline request body to a component, since a generator would otherwise make up its class name.
 *   schema: { properties: … }  becomes  schema: { $ref: updatePetBody }
 */
function nameBody(workspace: Workspace, name: string, media: JsonObject): void {
  if (!isObject(media.schema) || !isCompiled(workspace, media, "schema")) return;
  const { schema } = media;
  if (workspace.pinned.has(schema) || !["properties", "oneOf", "anyOf"].some((key) => key in schema)) return;
  const origin = workspace.origins.own(media, "schema") ?? workspace.origins.root;
  media.schema = addComponent(workspace, name, schema, origin);
}

/** The outermost schemas that the compiler wrote. */
function topSites(workspace: Workspace, operations: readonly Operation[]): SchemaSite[] {
  const siteAt = (parent: Json, key: string, name: string): SchemaSite[] => {
    const schema = getOwn(parent, key);
    if (!isObject(parent) || !isObject(schema) || !isCompiled(workspace, parent, key)) return [];
    return [{ schema, name, origin: workspace.origins.own(parent, key) ?? workspace.origins.root }];
  };
  const sitesIn = (holder: Json | undefined, name: string): SchemaSite[] => [
    ...[holder ?? null, ...mediaIn(holder)].flatMap((parent) => [
      ...siteAt(parent, "schema", name),
      ...siteAt(parent, "itemSchema", `${name}Item`),
    ]),
    ...entriesAt(holder, "headers").flatMap(([header, object]) => sitesIn(object, nameBelow(name, header))),
  ];
  return [
    ...["responses", "requestBodies", "parameters", "headers"].flatMap((section) =>
      entriesAt(workspace.root.components, section).flatMap(([name, holder]) => sitesIn(holder, name)),
    ),
    ...Object.keys(workspace.schemas).flatMap((name) => siteAt(workspace.schemas, name, name)),
    ...operations.flatMap((operation) => [
      ...listAt(operation.node, "parameters").flatMap((parameter) =>
        sitesIn(parameter, nameBelow(nameOf(operation), textAt(parameter, "name") ?? "")),
      ),
      ...sitesIn(operation.node.requestBody, `${nameOf(operation)}Body`),
      ...entriesAt(operation.node, "responses").flatMap(([, response]) =>
        sitesIn(response, `${nameOf(operation)}Response`),
      ),
    ]),
  ];
}

/**
 * Moves the root's `security` up below `servers`. Overlays add it at the end, though it holds for every
 * operation.
 */
function raiseSecurity(root: JsonObject): void {
  if (!("security" in root)) return;
  for (const [key, value] of Object.entries(root)) {
    if (["openapi", "jsonSchemaDialect", "info", "servers", "security"].includes(key)) continue;
    Reflect.deleteProperty(root, key);
    setOwn(root, key, value);
  }
}

/** Reshapes the spec in place. Returns the components referred to before, which still count as used. */
export function reshape({ root, origins }: Spec, provenance: Provenance): Staged<Set<string>> {
  raiseSecurity(root);
  const schemas = valueAt(root, ["components", "schemas"]);
  if (!isObject(schemas)) return { value: new Set(), findings: [] };
  const references = referencesOf(root, isLocal);
  const before = usesIn(references);
  const referred = new Set([...before.values()].flat());
  const workspace: Workspace = {
    ...provenance,
    root,
    origins,
    schemas,
    version: versionOf(root),
    pinned: pinnedBy(root, references),
    newComponentName: caselessNamer([...Object.keys(schemas), ...referred]),
    strays: new Set(),
    findings: [],
  };
  for (const name of Object.keys(schemas))
    if (!referred.has(name) && isFromOverlay(workspace, schemas, name)) workspace.strays.add(name);
  const spared = [...provenance.reservedSchemas, ...sparedComponents(workspace, before, provenance)];
  const called = PATH_SECTIONS.flatMap((section) => operationsOf(root, section));
  const callbacks = new Map(
    called.flatMap((operation) => callbacksOf(root, operation)).map((each) => [each.node, each]),
  );
  const operations = [...called, ...callbacks.values()];
  writeOutSharedForms(workspace, operations);
  const bodies = [
    ...operations.map((operation) => [`${nameOf(operation)}Body`, operation.node.requestBody] as const),
    ...entriesAt(root.components, "requestBodies"),
  ];
  for (const [name, body] of bodies) for (const media of mediaIn(body)) nameBody(workspace, name, media);

  const tops = topSites(workspace, operations);
  // All merging comes first, because it reads other records' conditions as the compiler wrote them.
  for (const top of tops) eachSite(workspace, top, (site) => mergeOverlappingBranches(workspace, site));
  const sites: SchemaSite[] = [];
  for (const top of tops) eachSite(workspace, top, (site) => sites.push(site));
  const sentences = new Map(sites.map((site) => [site.schema, flattenRules(workspace, site)]));
  const nameWithin = (top: SchemaSite): void =>
    eachSite(workspace, top, (site) => nameBranches(workspace, site).forEach(nameWithin));
  tops.forEach(nameWithin);
  repeatSentences(workspace, sentences, bodies.map(([, body]) => body).filter(isObject));
  if (workspace.version === "3.0") {
    if (!provenance.keepsReferences) writeOutAliases(workspace);
    dropNullBranches(workspace, topSites(workspace, operations));
    // Dropping a `null` branch can turn a described `x | null` into an alias, so aliases are written out
    // again.
    if (!provenance.keepsReferences) writeOutAliases(workspace);
  }
  // Unused schemas stay if the dictionary has no endpoints, since it is then a library of schemas.
  if (operations.some(({ pathItem, method }) => isCompiled(workspace, pathItem.node, method)))
    removeLeftovers(workspace, spared);
  return { value: referred, findings: workspace.findings };
}

/** Makes component names that differ in more than case and separators, which generators drop. */
function caselessNamer(taken: readonly string[]): (wanted: string) => string {
  const unique = uniqueNamer(taken.map(classOf), "");
  return (wanted) => wanted + unique(classOf(wanted)).slice(classOf(wanted).length);
}
