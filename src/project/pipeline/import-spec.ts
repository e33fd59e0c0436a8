// Makes a project of a spec: drafts a dictionary, compiles it, and puts what still differs into overlays.
// Then it builds that project, all in memory, and checks the result.
import { join } from "node:path";
import { formatDictionary } from "../../dictionary/printer/format.js";
import { compileDictionary, type Compiled } from "../../emit/compile.js";
import { reshape } from "../../emit/reshape/reshape.js";
import { CannotRun, isCannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { lineSpan } from "../../findings/source.js";
import { Census } from "../../import/draft/census.js";
import {
  draftDictionary,
  entriesBehind,
  learnFrom,
  noteOverlaid,
  reserve,
  textOfEntries,
} from "../../import/draft/dictionary.js";
import { Draft, type Entry, type Lessons } from "../../import/draft/draft.js";
import { filesOfDraft } from "../../import/draft/files.js";
import { touchesContract } from "../../import/overlay/changes.js";
import { overlaysFor } from "../../import/overlay/overlays.js";
import { prepared } from "../../import/prepare.js";
import { PlainForms } from "../../import/schemas/plain-forms.js";
import { shareOfDictionary, type Share } from "../../import/share.js";
import { readFromDisk } from "../../io/read.js";
import { timed } from "../../io/timing.js";
import { getOwn, type Json, type JsonObject } from "../../json/json.js";
import { Origins, type Spec } from "../../json/origins.js";
import { valueAt } from "../../json/pointer.js";
import { writeDocument } from "../../json/write.js";
import { isVersion32, OPENAPI_3, versionOf, type OutputVersion } from "../../spec/version.js";
import { baselineText } from "../baseline/file.js";
import { updatedEntries } from "../baseline/match.js";
import { HEAD_KEYS, parseConfig } from "../config/config.js";
import { BASELINE_NAME, CONFIG_NAME, loadProject, type Project } from "../project.js";
import { checkImport, type ImportCheck } from "./import-check.js";
import { conclude, type Outcome } from "./pipeline.js";
import { readSpec } from "./stages.js";

const CONFIG_HEADER = "# yaml-language-server: $schema=node_modules/ebnf-openapi/config.schema.json\n";
/** The config keys with which a build adds no example to the spec, and inlines none of its `$ref`s. */
const FAITHFUL = { language: 2, examples: "none", keepReferences: true } as const;

export type ImportStep = "draft" | "overlay" | "build" | "check";

export interface Imported extends ImportCheck {
  /** The text of each file, by its name in the project's folder. */
  readonly files: ReadonlyMap<string, string>;
  readonly share: Share;
  /** What the conversion from Swagger 2.0 lost or guessed. */
  readonly conversion: readonly Finding[];
}

/** Loads the spec to import, which may be Swagger 2.0 as well as OpenAPI 3. */
export async function loadImported(file: string, project: Project): Promise<Outcome> {
  const { value, findings } = await readSpec(file, project, { versions: ["2.0", ...OPENAPI_3] });
  return conclude(value, [findings], project);
}

/**
 * The spec's root keys that go into the config, such as `info`, as the config reads them. A key that the
 * config would refuse is left out.
 */
function headFor(root: JsonObject): JsonObject {
  const asRead = (key: string): [string, Json][] => {
    try {
      const text = writeDocument({ [key]: root[key] ?? null }, "yaml");
      return Object.entries<Json>(parseConfig({ path: CONFIG_NAME, text }).value.root);
    } catch (error) {
      if (isCannotRun(error)) return [];
      throw error;
    }
  };
  return Object.fromEntries(HEAD_KEYS.filter((key) => key in root).flatMap(asRead));
}

/** Drafts the dictionary until it compiles. Each draft leaves out what the compiler refused before. */
async function compiledDraft(
  forms: PlainForms,
  version: OutputVersion,
  head: JsonObject,
): Promise<{ draft: Draft; compiled: Compiled }> {
  const lessons: Lessons = { refusedLines: new Set(), refusals: new Map() };
  const census = new Census(forms.root);
  const origins = new Origins(lineSpan({ path: CONFIG_NAME, text: "" }, 0));
  for (;;) {
    const draft = draftDictionary(forms, census, lessons);
    const source = { path: "draft.ebnf", text: textOfEntries(draft.entries) };
    const { value: compiled, findings } = await compileDictionary([source], {
      version,
      ...FAITHFUL,
      head: { root: structuredClone(head), origins },
    });
    const errors = findings.filter(({ severity }) => severity === "error");
    if (compiled && errors.length === 0) return { draft, compiled };
    if (!learnFrom(errors, draft)) throw new CannotRun("No dictionary could be made of this spec.", errors);
  }
}

/** The rules whose component schema a build would leave out, as it does one that is only a request. */
function rulesLeftOut({ names }: Draft, compiled: Compiled): Set<string> {
  reshape(compiled.spec, compiled);
  const schemas = valueAt(compiled.spec.root, ["components", "schemas"]);
  return new Set(
    [...names.ofSchemas].flatMap(([name, rule]) => (getOwn(schemas, name) === undefined ? rule : [])),
  );
}

async function projectFiles(
  forms: PlainForms,
  onStep: (step: ImportStep) => void,
): Promise<{ files: Map<string, string>; share: Share }> {
  const { root } = forms;
  const version = isVersion32(root) ? "3.2" : versionOf(root);
  const head = headFor(root);
  onStep("draft");
  const { draft, compiled } = await timed("draft", () => compiledDraft(forms, version, head));
  onStep("overlay");
  const { spec } = compiled;
  let share: Share | undefined;
  const overlaid = new Set<Entry>();
  const overlays = await timed("overlay", () =>
    overlaysFor(forms, spec, (mends) => {
      const ofContract = mends.filter(touchesContract);
      share ??= shareOfDictionary(root, spec.root, ofContract);
      const changing = ofContract.filter(
        ({ removals, keys }) => removals.length > 0 || keys.some((key) => /^(parents|\w+Of)$/.test(key)),
      );
      for (const entry of entriesBehind(
        draft,
        spec,
        changing.map(({ path }) => path),
      ))
        overlaid.add(entry);
    }),
  );
  share ??= shareOfDictionary(root, spec.root, []);
  const leftOut = rulesLeftOut(draft, compiled);
  draft.entries.filter(({ key }) => leftOut.has(key)).forEach(reserve);
  overlaid.forEach(noteOverlaid);
  const files = new Map<string, string>();
  for (const [name, entries] of filesOfDraft(draft))
    files.set(name, formatDictionary({ path: name, text: textOfEntries(entries) }).value);
  const dictionary = [...files.keys()];
  const config = {
    dictionary: dictionary.length === 1 ? dictionary.join() : dictionary,
    overlays: [...overlays.keys()],
    openapi: version,
    ...FAITHFUL,
    ...head,
  };
  return {
    files: new Map([...files, ...overlays, [CONFIG_NAME, CONFIG_HEADER + writeDocument(config, "yaml")]]),
    share,
  };
}

/**
 * Turns a spec into a project's files, and writes none of them. `folder` is where the project will be, and a
 * ruleset there is used.
 */
export async function importSpec(
  given: Spec,
  folder: string,
  onStep: (step: ImportStep) => void = () => undefined,
): Promise<Imported> {
  const { value: source, findings: conversion } =
    "openapi" in given.root
      ? { value: given, findings: [] }
      : (await import("../../import/swagger/document.js")).fromSwagger(given);
  const forms = new PlainForms(prepared(source.root));
  const { files, share } = await projectFiles(forms, onStep);
  const texts = new Map(Array.from(files, ([name, text]) => [join(folder, name), text]));
  const project = await loadProject({
    cwd: folder,
    read: async (path) => {
      const text = texts.get(path);
      return text === undefined ? readFromDisk(path) : { value: { path, text }, findings: [] };
    },
  });
  const check = await checkImport(project, { given, source, forms }, onStep);
  if (check.inherited.length > 0)
    files.set(
      BASELINE_NAME,
      baselineText(await updatedEntries([{ findings: check.inherited, complete: true }], project)),
    );
  return { files, share, conversion, ...check };
}
