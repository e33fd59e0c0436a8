import type { Command } from "commander";
import { runBuild, type BuildFlags } from "./build/run.js";
import { addOptions, outputOption } from "./options.js";

export function addGenerateCommand(program: Command): void {
  addOptions(program.command("generate"), "openapi", "edition", "format", "failSeverity", "config")
    .description("compile the dictionary alone, with no overlay and no lint")
    .argument("[dictionary...]", "dictionary files, in place of the config's")
    .addOption(outputOption("openapi.generated.yaml, beside build's output"))
    .action((dictionaries: string[], flags: BuildFlags) =>
      runBuild({ ...flags, dictionaries, through: "compile" }),
    );
}
