// A rename is not taken on trust: the project is built with it, and must give the same spec under the new names.
import type { Dictionary } from "../../dictionary/dictionary.js";
import { isCannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { describePlace, type Source } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";
import { textAt, type JsonObject } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { toPointer, valueAt } from "../../json/pointer.js";
import { applySeverity, breaksSpec } from "../../project/config/severity.js";
import { compileStage, mergeStage, readAll } from "../../project/pipeline/stages.js";
import type { Project } from "../../project/project.js";
import { operationsOf, PATH_SECTIONS } from "../../spec/operations.js";
import { isLocal, referencesOf } from "../../spec/references.js";
import { cannotRename } from "./refusal.js";
import { essenceOf, firstDifferingPath, type NewNames } from "./same-spec.js";

/** Gives a source as it would be after the rename. */
export type Edited = (source: Source) => Source;

interface Build {
  /** Missing after an error. */
  readonly spec?: Spec;
  readonly findings: readonly Finding[];
  /** The compiler's names, in an order that a rename keeps. */
  readonly components: readonly string[];
  readonly operationIds: readonly string[];
}

/** Up to the overlays, in the forms that these address. `beforeMerge` learns the compiler's names in time to edit them. */
async function build(
  project: Project,
  edited: Edited,
  beforeMerge?: (compiled: Build) => void,
): Promise<Build> {
  const sources = (await readAll(project.dictionaries, project)).value.map(({ source }) => edited(source));
  let requests: (string | undefined)[] = [];
  const onDictionary = ({ endpoints }: Dictionary): void =>
    void (requests = endpoints.map(({ rule }) => rule));
  const { value: compiled, findings } = await compileStage(sources, project, { onDictionary });
  const root = compiled?.spec.root ?? {};
  const operations = PATH_SECTIONS.flatMap((section) => operationsOf(root, section));
  const names = {
    components: Object.keys(valueAt(root, ["components", "schemas"]) ?? {}),
    operationIds: operations.map(({ node }) => textAt(node, "operationId") ?? ""),
  };
  if (!compiled) return { ...names, findings };
  beforeMerge?.({ ...names, findings });
  const overlays = (await readAll(project.overlays, project)).value.map((one) => ({
    ...one,
    source: edited(one.source),
  }));
  const merged = await mergeStage(compiled.spec, overlays, project, compiled.copiedSchemas);
  const all = [...findings, ...merged.findings];
  // A request that became parameters is compared as those. Its own schema is left over, and is never written.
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
    spec: applySeverity(all, project.config.severity).some(breaksSpec) ? undefined : merged.value,
    findings: all,
  };
}

function changes(before: readonly string[], after: readonly string[]): Map<string, string> {
  return new Map(
    before.flatMap((name, at) => (name === (after[at] ?? name) ? [] : [[name, after[at] ?? name]])),
  );
}

function newNames(before: Build, after: Build): NewNames {
  return {
    components: changes(before.components, after.components),
    operationIds: changes(before.operationIds, after.operationIds),
  };
}

/** Examples are made from names, so one that is hard to make may come or go by chance. */
function newFault(before: Build, after: Build): Finding | undefined {
  const known = groupBy(before.findings, ({ code }) => code);
  const serious = after.findings.filter(
    ({ code, severity }) => (severity === "error" || severity === "warn") && code !== "no-example",
  );
  for (const [code, all] of groupBy(serious, ({ code }) => code)) {
    const earlier: readonly Finding[] = known.get(code) ?? [];
    if (all.length > earlier.length)
      return all.find(({ message }) => !earlier.some((one) => one.message === message)) ?? all[0];
  }
  return undefined;
}

function mendFirst(why: string): never {
  throw cannotRename(`A rename is checked by building the project, so mend this first. ${why}`);
}

/** Throws a refusal unless the edits keep what the project describes. `onComponents` may add edits to the overlays. */
export async function tryRename(
  project: Project,
  edited: Edited,
  onComponents: (renamed: NewNames["components"]) => void,
): Promise<void> {
  const before = await build(project, (source) => source).catch((error: unknown) => {
    if (isCannotRun(error)) mendFirst(error.message);
    throw error;
  });
  if (!before.spec) {
    const error = before.findings.find(breaksSpec);
    mendFirst(error ? `${describePlace(error.span)}: ${error.message}` : "The dictionary cannot be read.");
  }
  const after = await build(project, edited, (compiled) =>
    onComponents(newNames(before, compiled).components),
  );
  const fault = newFault(before, after);
  if (fault || !after.spec)
    throw cannotRename(
      `The rename would cause this${fault ? `, at ${describePlace(fault.span)}: ${fault.message}` : "."}`,
    );

  const path = firstDifferingPath(
    essenceOf(before.spec.root, newNames(before, after)),
    essenceOf(after.spec.root),
  );
  if (!path) return;
  const place = describePlace(after.spec.origins.at(after.spec.root, path));
  const why = path.includes("parameters")
    ? " A parameter there takes its name or its type from a rule's name. Make it a member of the endpoint's own rule first."
    : path.at(-1) === "operationId"
      ? " It names an operation by its id. Give that endpoint an `@operationId` first."
      : "";
  throw cannotRename(
    `The rename would change the spec at ${toPointer(path)}, which comes from ${place}.${why}`,
  );
}
