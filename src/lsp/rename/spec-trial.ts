// Checks a rename by building the project with it, which must give the same spec under the new names.
import type { Dictionary } from "../../dictionary/dictionary.js";
import type { EditionScope } from "../../dictionary/editions/scope.js";
import { isCannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { describePlace, type Source } from "../../findings/source.js";
import { textAt, type JsonObject } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { firstDifferingPath, toPointer, valueAt, type Path } from "../../json/pointer.js";
import { applySeverity, breaksSpec } from "../../project/config/severity.js";
import { familyOf } from "../../project/pipeline/pipeline.js";
import { compileStage, mergeStage, olderScopes, readAll } from "../../project/pipeline/stages.js";
import { allOverlaysOf, editionsOf, type Project } from "../../project/project.js";
import { componentsOf, refTo, type Component } from "../../spec/components.js";
import { partsAt } from "../../spec/places.js";
import { isLocal, referencesOf } from "../../spec/references.js";
import { Drafts, type NewComponentNames } from "./drafts.js";
import { RenameRefusal, refuseNewFaults } from "./refusal.js";
import { essenceOf, XML_ELEMENT, type NewNames } from "./same-spec.js";

interface Build {
  /** The built spec. Missing after an error. */
  readonly spec?: Spec;
  readonly findings: readonly Finding[];
  /** The components that the compiler made, in an order that a rename does not change. */
  readonly components: readonly Component[];
  readonly operationIds: readonly string[];
}

/**
 * Builds a project up to and including its overlays. `beforeMerge` gets the compiler's names in time to edit
 * the overlays. With a `scope`, it builds an older version of the dictionary alone.
 */
async function build(
  project: Project,
  edited: (source: Source) => Source,
  { beforeMerge, scope }: { beforeMerge?: (compiled: Build) => Promise<void>; scope?: EditionScope } = {},
): Promise<Build> {
  const sources = (await readAll(project.dictionaries, project)).value.map(({ source }) => edited(source));
  let requests: (string | undefined)[] = [];
  const onDictionary = ({ endpoints }: Dictionary): void =>
    void (requests = endpoints.map(({ rule }) => rule));
  const { value: compiled, findings } = await compileStage(
    sources,
    project,
    { onDictionary, keepsGoing: scope !== undefined },
    scope && { scope },
  );
  const root = compiled?.spec.root ?? {};
  const names = {
    components: componentsOf(root.components),
    operationIds: partsAt(root, "operation", "root", "schema").map(
      ({ node }) => textAt(node, "operationId") ?? "",
    ),
  };
  if (!compiled) return { ...names, findings };
  await beforeMerge?.({ ...names, findings });
  const { value: written } = await readAll(scope ? [] : project.overlays, project);
  const overlays = written.map((one) => ({ ...one, source: edited(one.source) }));
  const draft = scope ? undefined : await (await familyOf(project))?.draft(sources, overlays, project, {});
  const merged = draft
    ? { ...draft, value: (draft.value ?? compiled).spec }
    : await mergeStage(compiled.spec, overlays, project, compiled.copiedSchemas);
  const all = draft?.findings ?? [...findings, ...merged.findings];
  // The unused schema of a request that became parameters is dropped, since a build never writes it.
  const referred = new Set(referencesOf(merged.value.root, isLocal).map(({ ref }) => ref.split("/")[3]));
  for (const name of requests.flatMap((rule) => compiled.componentNames.get(rule ?? "") ?? [])) {
    if (compiled.copiedSchemas.has(name) && !referred.has(name))
      Reflect.deleteProperty(
        (valueAt(merged.value.root, ["components", "schemas"]) as JsonObject) ?? {},
        name,
      );
  }
  return {
    ...names,
    spec: !scope && applySeverity(all, project.config.severity).some(breaksSpec) ? undefined : merged.value,
    findings: all,
  };
}

function newNames(before: Build, after: Build): NewNames {
  const components = before.components.flatMap((component, at): [string, string][] => {
    const { name } = after.components[at] ?? component;
    return name === component.name ? [] : [[refTo(component), name]];
  });
  return {
    components: new Map(components),
    operationIds: new Map(before.operationIds.map((id, at) => [id, after.operationIds[at] ?? id])),
  };
}

function mendFirst(why: string): never {
  throw new RenameRefusal(`A rename is checked by building the project, so mend this first. ${why}`);
}

function remedyAt(path: Path): string {
  if (path.includes("discriminator"))
    return ` \`${path.at(-1)}\` is a tag that clients send, and comes from the schema's name. Write that tag out first, in the discriminator's \`mapping\` or as a pair of its \`@discriminator\`.`;
  if (path.at(-1) === XML_ELEMENT)
    return " The XML element has the schema's name. Give the schema an `xml.name` first.";
  if (path.includes("parameters"))
    return " A parameter there takes its name or its type from a rule's name. Make it a member of the endpoint's own rule first.";
  return path.at(-1) === "operationId"
    ? " It names an operation by its id. Give that endpoint an `@operationId` first."
    : "";
}

async function buildAsItIs(project: Project, scope?: EditionScope): Promise<Build & { readonly spec: Spec }> {
  const before = await build(project, (source) => source, { scope }).catch((error: unknown) => {
    if (isCannotRun(error)) mendFirst(error.message);
    throw error;
  });
  if (before.spec) return { ...before, spec: before.spec };
  const error = before.findings.find(breaksSpec);
  return mendFirst(
    error ? `${describePlace(error.span)}: ${error.message}` : "The dictionary cannot be read.",
  );
}

function refuseChange(before: Build & { readonly spec: Spec }, after: Build, names: NewNames): void {
  refuseNewFaults(before.findings, after.findings);
  if (!after.spec) throw new RenameRefusal("The rename would cause an error.");
  const path = firstDifferingPath(essenceOf(before.spec, names), essenceOf(after.spec));
  if (!path) return;
  const place = describePlace(after.spec.origins.at(after.spec.root, path));
  const pointer = toPointer(path.filter((key) => key !== XML_ELEMENT));
  throw new RenameRefusal(
    `The rename would change the spec at ${pointer}, which comes from ${place}.${remedyAt(path)}`,
  );
}

/**
 * Puts the components' new names into the overlays, and throws a refusal unless the project, its older
 * versions and its editions then describe the same.
 */
export async function trySpec(project: Project, drafts: Drafts): Promise<NewComponentNames> {
  const before = await buildAsItIs(project);
  const names = { components: new Map<string, string>(), operationIds: new Map<string, string>() };
  const learn = (old: Build, now: Build): NewNames => {
    const found = newNames(old, now);
    for (const [ref, name] of found.components) names.components.set(ref, name);
    for (const [id, name] of found.operationIds) names.operationIds.set(id, name);
    return found;
  };
  for (const scope of olderScopes(project.config)) {
    const [old, now] = [await buildAsItIs(project, scope), await build(project, drafts.edited, { scope })];
    refuseChange(old, now, learn(old, now));
  }
  const beforeMerge = async (compiled: Build): Promise<void> => {
    learn(before, compiled);
    const { value: overlays } = await readAll(allOverlaysOf(project), project);
    for (const { source, shipped } of overlays)
      if (!shipped) drafts.renameComponentsIn(source, names.components);
  };
  refuseChange(before, await build(project, drafts.edited, { beforeMerge }), names);
  for (const edition of editionsOf(project))
    refuseChange(await buildAsItIs(edition), await build(edition, drafts.edited), names);
  return names.components;
}
