import type { Command } from "commander";
import { addOptions, type ProjectFlags } from "../options.js";

export function addExplainCommand(program: Command): void {
  addOptions(
    program.command("explain"),
    "overlay",
    "authOverlay",
    "openapi",
    "ruleset",
    "edition",
    "config",
    "allowRemote",
  )
    .description("show which source line wrote a part of the spec, or what a finding's code means")
    .argument("<pointer-or-code>", 'such as /components/schemas/order, "POST /orders" or duplicate-rule')
    .argument("[dictionary...]", "dictionary files, in place of the config's")
    .action(async (subject: string, dictionaries: string[], flags: ProjectFlags) => {
      const { explain } = await import("./run.js");
      await explain(subject, { ...flags, dictionaries });
    });
}
