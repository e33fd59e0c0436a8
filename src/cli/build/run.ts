import { dirname, join, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { joined } from "../../findings/wording.js";
import { isSameFile } from "../../io/write.js";
import { isObject, type JsonObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import { writeDocument } from "../../json/write.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { buildAll } from "../../project/pipeline/build-all.js";
import type { Stage } from "../../project/pipeline/pipeline.js";
import { editionsOf, loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import { operationsOf } from "../../spec/operations.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import {
  formatOf,
  isStandardOutput,
  notingStale,
  refuseOthersPlaces,
  refuseSources,
  staleNotices,
  writeOutputs,
} from "../output.js";
import { withProgress } from "../progress.js";
import { report, sayKnown } from "../report.js";
import { counted, say, shown } from "../terminal.js";
import { staleOutput } from "./stale-output.js";

export interface BuildFlags extends ProjectFlags, ReportFlags {
  readonly output?: string;
  readonly generated?: string;
  readonly check?: boolean;
  readonly withEditions?: boolean;
}

export interface BuildRequest extends BuildFlags, ProjectOptions {
  readonly through: Stage;
}

/** One run of `build` or of `generate`, which is a build that stops after the compiler. */
export async function runBuild(request: BuildRequest): Promise<void> {
  const { through, generated, check } = request;
  const named = [generated ?? [], request.output ?? []].flat();
  const project = await notingStale(check ? [] : named, () => loadProject(request));
  const output = request.output ?? defaultOutput(project, through);
  const ofEditions = outputsOfEditions(project, request);
  const ownTargets = generated === undefined ? [output] : [generated, output];
  const targets = [...ownTargets, ...ofEditions.values()];
  refuseTargets(targets, project, check);
  refuseOthersPlaces(ownTargets, project, (other) => other.output);

  let generatedText: string | undefined;
  const onGenerated =
    generated === undefined
      ? undefined
      : (root: JsonObject) => void (generatedText = writeDocument(root, formatOf(generated)));
  const { builds, findings, known } = await notingStale(check ? [] : targets, async () => {
    const builds = await withProgress((onStage) =>
      // `generate` writes only one spec, so it does not build the other editions.
      buildAll(project, { through, onStage, onGenerated }, through !== "compile"),
    );
    return { builds, ...(await applyBaseline(builds, project)) };
  });
  // The files that `$ref`s and rulesets lead to are known only after the build, so the targets are checked
  // again.
  refuseSources(targets, project);
  const isWhole = builds.every((build) => !build.project || build.value);
  const written = (isWhole ? builds : []).flatMap(({ value: spec, of }) => {
    const path = of ? ofEditions.get(of.name) : output;
    if (!spec || path === undefined) return [];
    const before = !of && generated !== undefined ? [{ path: generated, text: generatedText ?? "" }] : [];
    return { spec, files: [...before, { path, text: writeDocument(spec.root, formatOf(path)) }] };
  });

  const stale = await Promise.all(
    (check ? written : []).flatMap(({ spec, files }) => files.map((file) => staleOutput(file, spec))),
  );
  const passed = report([...findings, ...stale.flat()], request, targets.some(isStandardOutput));
  sayKnown(known);
  if (check) {
    if (isWhole && stale.flat().length === 0) say(`Up to date: ${listed(targets)}.`);
  } else if (passed && isWhole) {
    await notingStale(targets, () => writeOutputs(written.flatMap(({ files }) => files)));
    for (const { spec, files } of written) {
      const paths = files.map(({ path }) => path);
      if (!isStandardOutput(paths.at(-1))) say(`Wrote ${listed(paths)}: ${contentsOf(spec.root)}.`);
    }
  } else {
    say(staleNotices(targets).join("\n") || "Nothing was written.");
  }
}

/** The file of each edition that this run writes beside the project's. */
function outputsOfEditions(
  project: Project,
  { through, output, withEditions }: BuildRequest,
): Map<string, string> {
  if (project.edition || through === "compile" || (output !== undefined && !withEditions)) return new Map();
  const moved =
    output === undefined || isStandardOutput(output) ? project : { ...project, output: resolve(output) };
  return new Map(editionsOf(moved).map((each) => [each.edition?.name ?? "", each.output]));
}

function defaultOutput({ output, edition }: Project, through: Stage): string {
  return through === "compile"
    ? join(dirname(output), `${edition?.name ?? "openapi"}.generated.yaml`)
    : output;
}

function refuseTargets(targets: readonly string[], project: Project, check = false): void {
  const twice = targets.findIndex((target, at) =>
    targets.slice(0, at).some((other) => isSameFile(resolve(target), resolve(other))),
  );
  if (twice >= 0) {
    const cause =
      targets.length === 2 && !project.config.editions
        ? "--generated names the output file"
        : `Two specs would go to ${shown(targets[twice] ?? "")}`;
    throw new CannotRun(`${cause}. Give each spec a file of its own.`);
  }
  if (check && targets.some(isStandardOutput)) {
    throw new CannotRun("--check compares files, so it cannot be used with standard output.");
  }
  refuseSources(targets, project);
}

function listed(targets: readonly string[]): string {
  return joined(targets.filter((target) => !isStandardOutput(target)).map(shown), "and");
}

function contentsOf(root: JsonObject): string {
  const schemas = valueAt(root, ["components", "schemas"]);
  const count = isObject(schemas) ? Object.keys(schemas).length : 0;
  return `${counted(operationsOf(root).length, "operation")}, ${counted(count, "schema")}`;
}
