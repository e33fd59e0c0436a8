import { resolve } from "node:path";
import type { Command } from "commander";
import { CannotRun } from "../findings/cannot-run.js";
import { loadProject } from "../project/project.js";
import { addOptions, outputOption, repeated, USUAL, type ProjectFlags } from "./options.js";
import { writeSpec, type OutputFlags } from "./write-spec.js";

interface JoinFlags extends ProjectFlags, OutputFlags {
  readonly prefix?: readonly string[];
}

export function addJoinCommand(program: Command): void {
  addOptions(program.command("join"), ...USUAL)
    .description("make one API of several independent ones")
    .argument("<spec...>", "OpenAPI files; the first gives the result its info, servers and security")
    .option(
      "--prefix <file=/path>",
      "put /path before each path of that spec; repeat it for several",
      repeated,
    )
    .addOption(outputOption().default("-"))
    .action(async (files: string[], flags: JoinFlags) => {
      const prefixes = prefixesOf(files, flags.prefix ?? []);
      const project = await loadProject(flags);
      const { joinFiles } = await import("../project/pipeline/join-files.js");
      await writeSpec(project, flags, () => joinFiles(files, prefixes, project));
    });
}

/** Reads each `--prefix FILE=/path`, keyed by absolute path, as one file may be spelt in two ways. */
function prefixesOf(files: readonly string[], settings: readonly string[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const setting of settings) {
    const [, file, prefix] = /^(.+)=(\/[^\s?#{}]*)$/.exec(setting) ?? [];
    if (file === undefined || prefix === undefined) {
      throw new CannotRun(`--prefix takes FILE=/path, with no space, ?, # or {parameter}, not "${setting}".`);
    }
    const path = resolve(file);
    if (!files.some((each) => resolve(each) === path)) {
      throw new CannotRun(`--prefix names ${file}, which is not one of the specs: ${files.join(", ")}.`);
    }
    if (prefixes.has(path)) throw new CannotRun(`--prefix names ${file} twice.`);
    prefixes.set(path, prefix.replace(/\/+$/, ""));
  }
  return prefixes;
}
