import { resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { hasError, type Finding } from "../../findings/finding.js";
import { decode, tooLarge } from "../../io/decode.js";
import type { ReadSource } from "../../io/host.js";
import { timed } from "../../io/timing.js";
import { MAX_FILE_BYTES } from "../../json/limits.js";
import { readInput } from "../../project/config/inputs.js";
import { breaksSpec } from "../../project/config/severity.js";
import { specOrProject } from "../../project/pipeline/spec-or-project.js";
import { loadProject } from "../../project/project.js";
import { findPayloadSchema } from "../../validate/target.js";
import { payloadValidator } from "../../validate/validate.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import { report } from "../report.js";
import { counted, say } from "../terminal.js";

export interface ValidateFlags extends ProjectFlags, ReportFlags {
  readonly dictionary?: readonly string[];
}

const STANDARD_INPUT = "<stdin>";

export async function validate(rule: string, files: readonly string[], flags: ValidateFlags): Promise<void> {
  const project = await loadProject({ ...flags, dictionaries: flags.dictionary });
  if (project.dictionaries.length === 0 && !project.traced) {
    throw new CannotRun("There is no config here that names a dictionary. Name one with --dictionary FILE.");
  }
  const { value: spec, findings: faults, componentNames } = await specOrProject(undefined, project);
  if (!spec) {
    report(faults.filter(breaksSpec), flags);
    return say("No payload can be checked until these are mended.");
  }
  const check = payloadValidator(spec, findPayloadSchema(spec.root, rule, componentNames ?? new Map()));
  const results: Finding[][] = [];
  for (const file of new Set(files)) {
    const { value: source, findings } = await (file === "-"
      ? readStandardInput()
      : readInput({ path: resolve(file), role: "file" }));
    results.push([...findings, ...(source ? await timed("validate", () => check(source)) : [])]);
  }
  report(results.flat(), flags);
  const valid = results.filter((findings) => !hasError(findings)).length;
  say(`Valid: ${valid} of ${counted(results.length, "payload")}.`);
}

async function readStandardInput(): ReturnType<ReadSource> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) return tooLarge(STANDARD_INPUT);
    chunks.push(chunk);
  }
  return decode(STANDARD_INPUT, Buffer.concat(chunks));
}
