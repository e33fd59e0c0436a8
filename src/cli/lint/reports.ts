import { CannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { FORMATS, type FormatName } from "../../findings/formats/index.js";
import { isStandardOutput, writeOutputs } from "../output.js";
import { wantsColour } from "../terminal.js";
import type { FormatChoices, LintFlags, LintFormatName } from "./command.js";

export interface ReportTarget {
  readonly format: LintFormatName;
  readonly path: string;
}

/** Pairs formats with files as Spectral's CLI does: one format may go without a file, to standard output. */
export function reportTargets({ formats: given, files }: FormatChoices, output?: string): ReportTarget[] {
  // With no file named, a later `-f` replaces an earlier one, as in the other commands.
  const formats = [...new Set(files.size > 0 || output !== undefined ? given : given.slice(-1))];
  if (formats.length === 0) formats.push("pretty");
  const stray = [...files.keys()].find((format) => !formats.includes(format));
  if (stray)
    throw new CannotRun(`-o.${stray} names a file for a format that is not asked for. Add -f ${stray}.`);
  const left = formats.filter((format) => !files.has(format));
  if (left.length > 1) {
    throw new CannotRun(`The formats ${left.join(" and ")} need a file each. Add -o.${left[0]} FILE.`);
  }
  if (left.length === 0 && output !== undefined)
    throw new CannotRun("Each format has its file already. Remove -o.");
  return formats.map((format) => {
    const path = files.get(format) ?? output ?? "-";
    return { format, path: path === "<stdout>" ? "-" : path };
  });
}

const isOwnFormat = (format: string): format is FormatName => format in FORMATS;

export async function writeReports(
  findings: readonly Finding[],
  targets: readonly ReportTarget[],
  { failSeverity, showDocumentationUrl }: LintFlags,
): Promise<void> {
  const outputs = [];
  for (const { format, path } of targets) {
    const context = {
      cwd: process.cwd(),
      colour: isStandardOutput(path) && wantsColour(process.stdout),
      failSeverity,
    };
    const write = isOwnFormat(format)
      ? FORMATS[format]
      : (await import("../../findings/formats/spectral.js")).spectralFormat(format, showDocumentationUrl);
    outputs.push({ path, text: write(findings, context) });
  }
  await writeOutputs(outputs);
}
