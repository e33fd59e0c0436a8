import type { Command } from "commander";
import * as options from "../options.js";

export function addExplainCommand(program: Command): void {
  program
    .command("explain")
    .description("show which source line wrote a part of the spec, or what a finding's code means")
    .argument("<pointer-or-code>", "such as /components/schemas/order, or duplicate-rule")
    .argument("[dictionary...]", "dictionary files, in place of the config's")
    .addOption(options.overlayOption())
    .addOption(options.authOverlayOption())
    .addOption(options.openapiOption())
    .addOption(options.rulesetOption())
    .addOption(options.configOption())
    .addOption(options.allowRemoteOption())
    .action(async (subject: string, dictionaries: string[], flags: options.ProjectFlags) => {
      const { explain } = await import("./run.js");
      await explain(subject, { ...flags, dictionaries });
    });
}
