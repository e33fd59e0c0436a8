import type { Command } from "commander";
import { runBuild, type BuildFlags } from "./build/run.js";
import * as options from "./options.js";

export function addGenerateCommand(program: Command): void {
  program
    .command("generate")
    .description("compile the dictionary alone, with no overlay and no lint")
    .argument("[dictionary...]", "dictionary files, in place of the config's")
    .addOption(options.outputOption("openapi.generated.yaml, beside build's output"))
    .addOption(options.openapiOption())
    .addOption(options.formatOption())
    .addOption(options.failSeverityOption())
    .addOption(options.configOption())
    .action((dictionaries: string[], flags: BuildFlags) =>
      runBuild({ ...flags, dictionaries, through: "compile" }),
    );
}
