import { resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { printable } from "../../findings/formats/printable.js";
import { timed } from "../../io/timing.js";
import { isSameFile } from "../../io/write.js";
import { getOwn, type Json, type JsonObject } from "../../json/json.js";
import { writeDocument } from "../../json/write.js";
import { exportCollection, type Exported, type ExportOptions } from "../../postman/export.js";
import { pushAll, type Publication, type Pushed } from "../../postman/push/push.js";
import { connectionFrom } from "../../postman/push/settings.js";
import type { Config } from "../../project/config/config.js";
import { defaultCollectionName } from "../../project/config/editions.js";
import { applySeverity } from "../../project/config/severity.js";
import { loadSpecFile } from "../../project/pipeline/pipeline.js";
import { specOrProject } from "../../project/pipeline/spec-or-project.js";
import { editionsOf, loadProject } from "../../project/project.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import { isStandardOutput, notingStale, refuseSources, staleNotices, writeOutputs } from "../output.js";
import { report } from "../report.js";
import { counted, say, shown } from "../terminal.js";
import { accountOf, resultOf } from "./account.js";

interface PostmanFlags
  extends ProjectFlags, ReportFlags, Omit<ExportOptions, "name" | "tags" | "tokenSchemes"> {
  readonly tag?: readonly string[];
}

export interface ExportFlags extends PostmanFlags {
  readonly output: string;
  readonly environment?: string;
}

export interface PushFlags extends PostmanFlags {
  readonly workspace?: string;
  readonly collection?: string;
  readonly publish?: readonly Companion[];
  readonly dryRun?: boolean;
  readonly result?: string;
}

type Settings = NonNullable<Config["postman"]>;
type Companion = NonNullable<Settings["publish"]>[number];

/** A Postman export, with the spec and the settings that it was made from. */
interface Made extends Exported {
  readonly spec: JsonObject;
  readonly settings: Settings;
}

export async function runExport(file: string | undefined, flags: ExportFlags): Promise<void> {
  const { output, environment } = flags;
  if (environment && isSameFile(resolve(output), resolve(environment))) {
    throw new CannotRun("--environment names the same place as the collection. Give each a file of its own.");
  }
  const targets = environment ? [output, environment] : [output];
  await notingStale(targets, async () => {
    const exported = await exportFor(file, flags, targets);
    if (!exported) return staleNotices(targets).forEach(say);
    const documents = [exported.collection, exported.environment];
    await writeOutputs(targets.map((path, index) => ({ path, text: asJson(documents[index] ?? null) })));
    const written = targets.filter((target) => !isStandardOutput(target)).map(shown);
    if (written.length > 0)
      say(`Wrote ${written.join(" and ")}: ${counted(exported.requestCount, "request")}.`);
  });
}

export async function runPush(file: string | undefined, flags: PushFlags): Promise<void> {
  const { result, dryRun } = flags;
  const targets = result ? [result] : [];
  await notingStale(targets, async () => {
    const connection = connectionFrom(process.env);
    // An empty `--collection`, as from a script's unset variable, is refused, or it would create a
    // collection.
    if (flags.collection?.trim() === "")
      throw new CannotRun("--collection is empty. Give a uid, or leave it out.");
    const exported = await exportFor(file, flags, targets);
    if (!exported) return ["Nothing was pushed.", ...staleNotices(targets)].forEach((line) => say(line));
    const [workspace, collection] = [flags.workspace?.trim(), flags.collection?.trim()];
    const publication = publicationOf(exported, flags);
    const { name } = exported.collection.info;
    const about = {
      name,
      requestCount: exported.requestCount,
      isMockPublic: publication.mock?.isPublic,
      dryRun,
    };
    const onPushed = (pushed: Pushed): void =>
      accountOf(pushed, about).forEach((line) => say(printable(line)));
    const all = await pushAll(publication, { connection, workspace, collection, dryRun, onPushed });
    await writeOutputs(targets.map((path) => ({ path, text: asJson(resultOf(all, name)) })));
  });
}

function publicationOf({ collection, environment, spec, settings }: Made, flags: PushFlags): Publication {
  const listed = flags.publish ?? settings.publish ?? [];
  if (listed.includes("mock") && !(flags.examples ?? settings.examples ?? true)) {
    throw new CannotRun(
      "A mock answers with the saved examples, but they are left out. Pass --examples, or take `mock` out of postman.publish.",
    );
  }
  return {
    collection,
    ...(listed.includes("environment") && { environment }),
    ...(listed.includes("spec") && { spec }),
    ...(listed.includes("mock") && { mock: { isPublic: settings.publicMock ?? false } }),
  };
}

/** Reports the findings, and gives the collection unless they fail the command. */
async function exportFor(
  file: string | undefined,
  flags: PostmanFlags,
  targets: readonly string[],
): Promise<Made | undefined> {
  const isDictionary = file !== undefined && /\.ebnf$/i.test(file);
  const loaded = await loadProject({ ...flags, dictionaries: isDictionary ? [file] : undefined });
  // A file that is an edition's output is published under that edition's name, never under the project's.
  const ofFile =
    file === undefined
      ? undefined
      : editionsOf(loaded).find(({ output }) => isSameFile(resolve(file), output));
  const project = loaded.edition ? loaded : (ofFile ?? loaded);
  const { edition } = project;
  // Any spec file but the edition's own is refused: it would be published whole under the edition's name.
  if (edition && file !== undefined && !isDictionary && !isSameFile(resolve(file), project.output))
    throw new CannotRun(
      `${file} is not the spec of the edition \`${edition.name}\`. Leave the file out, and the edition is built.`,
    );
  // The config's overlays are the project's: a spec file gets only those that the flag names.
  const { value: spec, findings } =
    file === undefined || isDictionary
      ? await specOrProject(undefined, project)
      : await loadSpecFile(file, project, {
          overlays: flags.overlay && (edition?.project ?? project).overlays,
        });
  refuseSources(targets, project);
  const { postman, severity } = project.config;
  const options: ExportOptions = {
    name: postman?.name ?? (edition && defaultCollectionName(getOwn(spec?.root.info, "title"), edition.name)),
    folderStrategy: flags.folderStrategy ?? postman?.folderStrategy,
    tests: flags.tests ?? postman?.tests,
    requests: flags.requests ?? postman?.requests,
    tokenSchemes: postman?.tokenSchemes,
    examples: flags.examples ?? postman?.examples,
    tags: flags.tag ?? postman?.tags,
    server: flags.server ?? postman?.server,
  };
  const exported = spec && (await timed("export", () => exportCollection(spec, options)));
  const all = [...findings, ...applySeverity(exported?.findings ?? [], severity)];
  const passes = report(all, flags, targets.some(isStandardOutput));
  return passes && exported ? { ...exported.value, spec: spec.root, settings: postman ?? {} } : undefined;
}

function asJson(document: Json): string {
  return writeDocument(document, "json");
}
