import type { Command } from "commander";
import { addOptions } from "../options.js";
import type { DiffFlags } from "./run.js";

export function addDiffCommand(program: Command): void {
  addOptions(program.command("diff"), "overlay", "formatOrMarkdown", "failSeverity", "config", "allowRemote")
    .description("list the changes between two specs or dictionaries, and fail on one that breaks clients")
    .argument(
      "[old]",
      "an OpenAPI file or a .ebnf dictionary; with --base, the file to compare with its past",
    )
    .argument("[new]", "the same (default: the project)")
    .option(
      "--base <gitref>",
      "build the old side from this commit, branch or tag; main...HEAD is where HEAD left main",
    )
    .action(async (old: string | undefined, now: string | undefined, flags: DiffFlags) => {
      const { diff } = await import("./run.js");
      await diff(old, now, flags);
    });
}
