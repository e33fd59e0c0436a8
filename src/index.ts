// The public API. No call prints, exits or writes a file.
import { resolve } from "node:path";
import type * as Api from "./api-types.js";
import { isCannotRun } from "./findings/cannot-run.js";
import type { Finding } from "./findings/finding.js";
import { rangeOf } from "./findings/formats/format.js";
import { fails, inReadingOrder } from "./findings/verdict.js";
import { decode } from "./io/decode.js";
import type { ReadSource } from "./io/host.js";
import { writeDocument } from "./json/write.js";
import { applyBaseline } from "./project/baseline/match.js";
import { buildAll } from "./project/pipeline/build-all.js";
import { lintTargets } from "./project/pipeline/lint-targets.js";
import { mergeSpecFile } from "./project/pipeline/merge-file.js";
import { buildProject, type Outcome } from "./project/pipeline/pipeline.js";
import { CONFIG_NAME, loadProject } from "./project/project.js";

export type * from "./api-types.js";

/** Compiles, merges and lints a project, as `ebnf-openapi build` does. */
export function build(options: Api.BuildOptions = {}): Promise<Api.SpecResult> {
  return withPublicErrors(async () => {
    const project = await loadProject({ ...options, overlay: options.overlays });
    const through = options.lint === false ? "merge" : "lint";
    const builds = await buildAll(project, { through });
    const { findings } = await applyBaseline(builds, project);
    return specResult({ value: builds[0].value, findings }, options.failSeverity);
  });
}

/** Compiles the text of a dictionary. It reads none of the user's files. */
export function compile(dictionary: string, options: Api.CompileOptions = {}): Promise<Api.SpecResult> {
  return withPublicErrors(async () => {
    const { fileName = "api.ebnf", failSeverity, edition, ...config } = options;
    // The options are read as a config file, so that they get a config's checks.
    const texts = new Map([
      [resolve(CONFIG_NAME), JSON.stringify(config, null, 2)],
      [resolve(fileName), dictionary],
    ]);
    const read: ReadSource = async (path) => decode(path, Buffer.from(texts.get(path) ?? ""));
    const project = await loadProject({ dictionaries: [fileName], edition, read });
    return specResult(await buildProject(project, { through: "compile" }), failSeverity);
  });
}

/** Applies overlay files, or `builtin:NAME`, to an OpenAPI file. */
export function merge(
  base: string,
  overlays: readonly string[],
  options: Api.CommonOptions = {},
): Promise<Api.SpecResult> {
  return withPublicErrors(async () => {
    const project = await loadProject({ ...options, overlay: overlays });
    return specResult(await mergeSpecFile(base, project), options.failSeverity);
  });
}

/** Lints OpenAPI files or, given none, the project. */
export function lint(files: readonly string[] = [], options: Api.LintOptions = {}): Promise<Api.LintResult> {
  return withPublicErrors(async () => {
    const project = await loadProject(options);
    const { findings } = await applyBaseline(await lintTargets(files, project), project);
    return { ok: !fails(findings, options.failSeverity ?? "error"), findings: publicFindings(findings) };
  });
}

function specResult(
  { value: spec, findings }: Outcome,
  failSeverity: Api.Severity = "error",
): Api.SpecResult {
  if (!spec || fails(findings, failSeverity)) return { ok: false, findings: publicFindings(findings) };
  return {
    ok: true,
    findings: publicFindings(findings),
    document: spec.root,
    text: (format = "yaml") => writeDocument(spec.root, format),
  };
}

function publicFindings(findings: readonly Finding[]): Api.Finding[] {
  return inReadingOrder(findings).map(({ code, severity, message, remedy, span, path }) => ({
    code,
    severity,
    message,
    remedy,
    source: span.source.path,
    range: rangeOf(span),
    path: path.map(String),
  }));
}

async function withPublicErrors<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw isCannotRun(error) ? Object.assign(error, { findings: publicFindings(error.findings) }) : error;
  }
}
