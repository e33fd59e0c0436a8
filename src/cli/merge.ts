import type { Command } from "commander";
import { mergeSpecFile } from "../project/pipeline/merge-file.js";
import { loadProject } from "../project/project.js";
import { addOptions, outputOption, USUAL, type ProjectFlags } from "./options.js";
import { writeSpec, type OutputFlags } from "./write-spec.js";

type MergeFlags = ProjectFlags & OutputFlags;

export function addMergeCommand(program: Command): void {
  addOptions(program.command("merge"), ...USUAL)
    .description("apply overlays to any OpenAPI file")
    .argument("<base>", "an OpenAPI file")
    .argument("<overlay...>", "fragments, OpenAPI Overlay documents or builtin:NAME, in order")
    .addOption(outputOption().default("-"))
    .action(merge);
}

async function merge(base: string, overlay: string[], flags: MergeFlags): Promise<void> {
  const project = await loadProject({ ...flags, overlay });
  await writeSpec(project, flags, () => mergeSpecFile(base, project));
}
