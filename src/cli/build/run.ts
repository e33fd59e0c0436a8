import { dirname, join, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { isSameFile, type OutputFile } from "../../io/write.js";
import { isObject, type JsonObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import { writeDocument } from "../../json/write.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { buildProject, type Stage } from "../../project/pipeline/pipeline.js";
import { loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import { operationsOf } from "../../spec/operations.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import {
  formatOf,
  isStandardOutput,
  notingStale,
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
  const targets = generated === undefined ? [output] : [generated, output];
  refuseTargets(targets, project, check);

  const files: OutputFile[] = [];
  const addFile = (path: string, root: JsonObject): void =>
    void files.push({ path, text: writeDocument(root, formatOf(path)) });
  const onGenerated = generated === undefined ? undefined : (root: JsonObject) => addFile(generated, root);
  const { spec, findings, known } = await notingStale(check ? [] : targets, async () => {
    const { value, findings } = await withProgress((onStage) =>
      buildProject(project, { through, onStage, onGenerated }),
    );
    const complete = through === "lint" && value !== undefined;
    return { spec: value, ...(await applyBaseline([{ findings, complete }], project)) };
  });
  // Only now are the files that `$ref`s and rulesets lead to known.
  refuseSources(targets, project);
  if (spec) addFile(output, spec.root);

  const stale = check && spec ? await Promise.all(files.map((file) => staleOutput(file, spec))) : [];
  const passed = report([...findings, ...stale.flat()], request, targets.some(isStandardOutput));
  sayKnown(known);
  if (check) {
    if (spec && stale.flat().length === 0) say(`Up to date: ${listed(targets)}.`);
  } else if (passed && spec) {
    await notingStale(targets, () => writeOutputs(files));
    if (!isStandardOutput(output)) say(`Wrote ${listed(targets)}: ${contentsOf(spec.root)}.`);
  } else {
    say(staleNotices(targets).join("\n") || "Nothing was written.");
  }
}

function defaultOutput({ output }: Project, through: Stage): string {
  return through === "compile" ? join(dirname(output), "openapi.generated.yaml") : output;
}

function refuseTargets(targets: readonly string[], project: Project, check = false): void {
  const [first = "", second] = targets;
  if (second !== undefined && isSameFile(resolve(first), resolve(second))) {
    throw new CannotRun("--generated names the output file. Give each spec a file of its own.");
  }
  if (check && targets.some(isStandardOutput)) {
    throw new CannotRun("--check compares files, so it cannot be used with standard output.");
  }
  refuseSources(targets, project);
}

function listed(targets: readonly string[]): string {
  return targets
    .filter((target) => !isStandardOutput(target))
    .map(shown)
    .join(" and ");
}

function contentsOf(root: JsonObject): string {
  const schemas = valueAt(root, ["components", "schemas"]);
  const count = isObject(schemas) ? Object.keys(schemas).length : 0;
  return `${counted(operationsOf(root).length, "operation")}, ${counted(count, "schema")}`;
}
