import { Option, type Command } from "commander";
import { addOptions, repeated, USUAL } from "../options.js";
import type { ValidateFlags } from "./run.js";

export function addValidateCommand(program: Command): void {
  addOptions(program.command("validate"), "overlay", "openapi", "edition", ...USUAL)
    .description("check JSON payloads against a rule, or against an operation's request or response")
    .argument("<rule>", 'a rule, a component schema, or an operation such as "POST /letters"')
    .argument("<file...>", "the payloads; - is standard input")
    .option("--dictionary <file>", "a dictionary, in place of the config's; repeat it for several", repeated)
    .addOption(
      new Option("--spec <file>", "an OpenAPI file, in place of the project").conflicts([
        "dictionary",
        "openapi",
        "edition",
      ]),
    )
    .option("--response <status>", "check against the operation's response with this status")
    .option("--media-type <type>", "which of the operation's bodies is meant (default: the JSON one)")
    .action(async (rule: string, files: string[], flags: ValidateFlags) => {
      const { validate } = await import("./run.js");
      await validate(rule, files, flags);
    });
}
