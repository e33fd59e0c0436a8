// Makes a project of a spec: drafts a dictionary, compiles it, and puts what still differs into an overlay.
// Then it builds that project, all in memory, and compares the result with the spec.
import { join } from "node:path";
import { formatDictionary } from "../../dictionary/printer/format.js";
import { compileDictionary, reshape, type Compiled } from "../../emit/compile.js";
import { CannotRun, isCannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import {
  draftDictionary,
  entriesBehind,
  filesOfDraft,
  learnFrom,
  noteReplaced,
  textOfEntries,
} from "../../import/draft/dictionary.js";
import type { Draft, Lessons } from "../../import/draft/draft.js";
import type { ActionGroup } from "../../import/overlay/actions.js";
import { replacesMembers, type Mend } from "../../import/overlay/changes.js";
import { mendsToMatch } from "../../import/overlay/compare.js";
import { namingSteps } from "../../import/overlay/component-names.js";
import { overlayFiles } from "../../import/overlay/files.js";
import { inheritanceStep } from "../../import/overlay/inheritance.js";
import { prepared } from "../../import/prepare.js";
import { PlainForms } from "../../import/schemas/plain-forms.js";
import { shareOfDictionary, type Share } from "../../import/share.js";
import { readFromDisk } from "../../io/read.js";
import { timed } from "../../io/timing.js";
import { isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { valueAt } from "../../json/pointer.js";
import { writeDocument } from "../../json/write.js";
import { applyActions } from "../../overlay/actions/apply-actions.js";
import { referredName } from "../../spec/components.js";
import { referencesOf } from "../../spec/references.js";
import { OPENAPI_3, versionOf, type OutputVersion } from "../../spec/version.js";
import { baselineText } from "../baseline/file.js";
import { updatedEntries } from "../baseline/match.js";
import { parseConfig } from "../config/config.js";
import { breaksSpec } from "../config/severity.js";
import { BASELINE_NAME, CONFIG_NAME, loadProject, type Project } from "../project.js";
import { buildProject, conclude, type Outcome } from "./pipeline.js";
import { readSpec } from "./stages.js";

const CONFIG_HEADER = "# yaml-language-server: $schema=node_modules/ebnf-openapi/config.schema.json\n";

export interface Imported {
  /** The text of each, by its name in the project's folder. */
  readonly files: ReadonlyMap<string, string>;
  readonly share: Share;
  /** Those of the first build, which the baseline holds. */
  readonly findings: readonly Finding[];
  /** Where the built spec does not say what the imported one does. */
  readonly differences: readonly Mend[];
}

/** Unlike other commands, this one takes Swagger 2.0 too. */
export async function loadImported(file: string, project: Project): Promise<Outcome> {
  const { value, findings } = await readSpec(file, project, { versions: ["2.0", ...OPENAPI_3] });
  return conclude(value, [findings], project);
}

/** Each draft leaves out what the compiler refused in the last. */
async function compiledDraft(
  forms: PlainForms,
  version: OutputVersion,
): Promise<{ draft: Draft; compiled: Compiled }> {
  // The uses of a shared request body are found by their content, and their examples may differ.
  const skipsSampling = valueAt(forms.root, ["components", "requestBodies"]) === undefined;
  const lessons: Lessons = { refusedLines: new Map(), refusedEntries: new Set() };
  for (;;) {
    const draft = draftDictionary(forms, lessons);
    const source = { path: "draft.ebnf", text: textOfEntries(draft.entries) };
    const { value: compiled, findings } = await compileDictionary([source], { version, skipsSampling });
    if (compiled) return { draft, compiled };
    const errors = findings.filter(({ severity }) => severity === "error");
    if (!learnFrom(errors, draft, source))
      throw new CannotRun("No dictionary could be made of this spec.", errors);
  }
}

/** The rules of the spec's own components that a build would leave out, as it does one that is only spread. */
function rulesLeftOut({ ruleNames }: Draft, compiled: Compiled): string[] {
  const { root, origins } = compiled.spec;
  const written = { root: origins.copy(root), origins };
  reshape(written, compiled);
  return [...ruleNames.values()].filter(
    (rule) => valueAt(written.root, ["components", "schemas", rule]) === undefined,
  );
}

/** `info`, `servers` and `security` as a config reads them, which is without empty keys. It may refuse each. */
function headFor(root: JsonObject): JsonObject {
  const asRead = ([key, value]: [string, Json]): [string, Json][] => {
    if (!["info", "servers", "security"].includes(key)) return [];
    try {
      const text = writeDocument({ [key]: value }, "yaml");
      return Object.entries<Json>(parseConfig({ path: CONFIG_NAME, text }).value.root);
    } catch (error) {
      if (isCannotRun(error)) return [];
      throw error;
    }
  };
  return Object.fromEntries(Object.entries(root).flatMap(asRead));
}

function applyGroups(spec: Spec, groups: readonly ActionGroup[]): void {
  const actions = groups.flatMap((group) => group.actions);
  if (actions.length === 0) return;
  const root = { overlay: "1.1.0", info: { title: "Draft", version: "1" }, actions };
  applyActions(spec, { root, origins: spec.origins });
}

async function projectFiles(
  forms: PlainForms,
  further: readonly Mend[],
): Promise<{ files: Map<string, string>; share: Share }> {
  const { root } = forms;
  const version = String(root.openapi).startsWith("3.2") ? "3.2" : versionOf(root);
  const { draft, compiled } = await timed("draft", () => compiledDraft(forms, version));
  const leftOut = rulesLeftOut(draft, compiled);

  const { spec } = compiled;
  const head = headFor(root);
  Object.assign(
    spec.root,
    head,
    isObject(head.info) && { info: { ...(spec.root.info as JsonObject), ...head.info } },
  );
  const naming = namingSteps(root, spec.root, draft.ruleNames);
  applyGroups(spec, naming);
  const { inheritance, heirs } = inheritanceStep(forms, spec.root);
  applyGroups(spec, inheritance);
  const mends = (await timed("compare", () => mendsToMatch(forms, spec.root))).concat(
    further.filter(({ path }) => valueAt(spec.root, path) !== undefined),
  );
  const replacing = mends.filter((mend) => replacesMembers(mend, spec.root));
  const replaced = entriesBehind(
    draft,
    spec,
    replacing.map(({ path }) => path),
  );
  const inOverlay = new Set(
    referencesOf({ updates: mends.map(({ update }) => update ?? null) }).map(({ ref }) =>
      referredName({ $ref: ref }),
    ),
  );
  draft.reserve(leftOut.filter((rule) => !inOverlay.has(rule)));
  replaced.forEach(noteReplaced);

  const files = new Map<string, string>();
  for (const [name, entries] of filesOfDraft(draft))
    files.set(name, formatDictionary({ path: name, text: textOfEntries(entries) }).value);
  const [only, ...others] = files.keys();
  const overlays = overlayFiles({ naming, inheritance }, mends, spec.root);
  for (const [name, text] of overlays) files.set(name, text);
  const config = {
    dictionary: only && others.length === 0 ? only : [only ?? [], others].flat(),
    overlays: [...overlays.keys()],
    openapi: version,
    ...head,
  };
  files.set(CONFIG_NAME, CONFIG_HEADER + writeDocument(config, "yaml"));
  return { files, share: shareOfDictionary(root, spec.root, mends, heirs) };
}

/** Writes nothing. `folder` is where the project will be, whose ruleset counts if it has one. */
export async function importSpec(spec: JsonObject, folder: string): Promise<Imported> {
  const root = "openapi" in spec ? spec : (await import("../../import/swagger.js")).fromSwagger(spec);
  const forms = new PlainForms(prepared(root));
  const first = await attempt(forms, folder, []);
  if (first.differences.length === 0) return first;
  // What the overlay changes in one schema may change what is known of another that refers to it.
  const second = await attempt(forms, folder, first.differences).catch((error: unknown) => {
    if (isCannotRun(error)) return first;
    throw error;
  });
  return second.differences.length < first.differences.length ? second : first;
}

async function attempt(forms: PlainForms, folder: string, further: readonly Mend[]): Promise<Imported> {
  const { files, share } = await projectFiles(forms, further);
  const texts = new Map(Array.from(files, ([name, text]) => [join(folder, name), text]));
  const project = await loadProject({
    cwd: folder,
    read: async (path) => {
      const text = texts.get(path);
      return text === undefined ? readFromDisk(path) : { value: { path, text }, findings: [] };
    },
  });
  const { value: built, findings } = await buildProject(project, { through: "lint" });
  if (!built)
    throw new CannotRun(
      "The project that was made of this spec does not build, so nothing was written.",
      findings.filter(breaksSpec),
    );
  if (findings.length > 0)
    files.set(BASELINE_NAME, baselineText(await updatedEntries([{ findings, complete: true }], project)));
  return {
    files,
    share,
    findings,
    differences: await timed("verify", () => mendsToMatch(forms, built.root)),
  };
}
