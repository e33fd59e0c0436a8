import type { Command } from "commander";
import * as options from "../options.js";
import type { ValidateFlags } from "./run.js";

export function addValidateCommand(program: Command): void {
  program
    .command("validate")
    .description("check JSON payloads against a rule, or against an operation's request body")
    .argument("<rule>", 'a rule, a component schema, or an operation such as "POST /letters"')
    .argument("<file...>", "the payloads; - is standard input")
    .option(
      "--dictionary <file>",
      "a dictionary, in place of the config's; repeat it for several",
      options.repeated,
    )
    .addOption(options.overlayOption())
    .addOption(options.openapiOption())
    .addOption(options.formatOption())
    .addOption(options.failSeverityOption())
    .addOption(options.configOption())
    .addOption(options.allowRemoteOption())
    .action(async (rule: string, files: string[], flags: ValidateFlags) => {
      const { validate } = await import("./run.js");
      await validate(rule, files, flags);
    });
}
