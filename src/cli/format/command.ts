import type { Command } from "commander";
import { addOptions, type ProjectFlags, type ReportFlags } from "../options.js";

export interface FormatFlags extends Pick<ProjectFlags, "config">, Pick<ReportFlags, "format"> {
  readonly check?: boolean;
  readonly stdinFilepath?: string;
}

export function addFormatCommand(program: Command): void {
  const command = program
    .command("format")
    .description("lay out dictionaries in one style, with no change to the spec")
    .argument("[file...]", "dictionary files, in place of the config's; - is standard input")
    .option("--check", "write nothing, and fail if a file would change")
    .option("--stdin-filepath <file>", "the file that standard input stands for");
  addOptions(command, "format", "config").action(async (files: string[], flags: FormatFlags) =>
    (await import("./run.js")).runFormat(files, flags),
  );
}
