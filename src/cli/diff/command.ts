import type { Command } from "commander";
import { addOptions, repeated } from "../options.js";
import type { DiffFlags } from "./run.js";

export function addDiffCommand(program: Command): void {
  addOptions(
    program.command("diff"),
    "overlay",
    "edition",
    "formatOrMarkdown",
    "failSeverity",
    "config",
    "allowRemote",
  )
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
    .option(
      "--accept <id>",
      "let this one change pass, as diff.accept in the config does; repeat it for several",
      repeated,
    )
    .option(
      "--allow <kind>",
      "let this kind of change pass, such as enum-value-added; repeat it for several",
      repeated,
    )
    .action(async (old: string | undefined, now: string | undefined, flags: DiffFlags) => {
      const { diff } = await import("./run.js");
      await diff(old, now, flags);
    });
}
