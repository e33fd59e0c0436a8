import type { Command } from "commander";
import { mergeSpecFile } from "../project/pipeline/pipeline.js";
import { loadProject } from "../project/project.js";
import * as options from "./options.js";
import { writeSpec, type OutputFlags } from "./write-spec.js";

type MergeFlags = options.ProjectFlags & OutputFlags;

export function addMergeCommand(program: Command): void {
  program
    .command("merge")
    .description("apply overlays to any OpenAPI file")
    .argument("<base>", "an OpenAPI file")
    .argument("<overlay...>", "fragments, OpenAPI Overlay documents or builtin:NAME, in order")
    .addOption(options.outputOption().default("-"))
    .addOption(options.formatOption())
    .addOption(options.failSeverityOption())
    .addOption(options.configOption())
    .addOption(options.allowRemoteOption())
    .action(merge);
}

async function merge(base: string, overlay: string[], flags: MergeFlags): Promise<void> {
  const project = await loadProject({ ...flags, overlay });
  await writeSpec(project, flags, () => mergeSpecFile(base, project));
}
