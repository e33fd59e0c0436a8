import { Option, type Command } from "commander";
import { addOptions, outputOption, USUAL } from "../options.js";
import { runBuild, type BuildFlags } from "./run.js";

export function addBuildCommand(program: Command): void {
  addOptions(program.command("build"), "overlay", "authOverlay", "openapi", "ruleset", "edition", ...USUAL)
    .description("compile the dictionary, merge the overlays, lint, and write the spec")
    .argument("[dictionary...]", "dictionary files, in place of the config's")
    .addOption(outputOption("the config's, else openapi/build/openapi.final.yaml"))
    .option("--generated <file>", "also write the spec as it is before the overlays")
    .addOption(
      new Option("--with-editions", "write the editions too, though -o names the project's file").conflicts(
        "edition",
      ),
    )
    .option("--no-lint", "do not lint")
    .option("--check", "write nothing, and fail if the output is stale")
    .addOption(new Option("--watch", "build again whenever an input changes").conflicts("check"))
    .action(async (dictionaries: string[], flags: BuildFlags & { lint: boolean; watch?: boolean }) => {
      const request = { ...flags, dictionaries, through: flags.lint ? "lint" : "merge" } as const;
      if (!flags.watch) return runBuild(request);
      const { watchInputs } = await import("../watch.js");
      return watchInputs((read) => runBuild({ ...request, read }), request);
    });
}
