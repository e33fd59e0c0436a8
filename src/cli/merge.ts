import type { Command } from "commander";
import { writeDocument } from "../document/write.js";
import { loadSpecFile } from "../project/pipeline.js";
import { loadProject } from "../project/project.js";
import * as options from "./options.js";
import {
  formatOf,
  isStandardOutput,
  notingStale,
  refuseSources,
  staleNotices,
  writeOutputs,
} from "./output.js";
import { report } from "./report.js";
import { say, shown } from "./terminal.js";

interface MergeFlags extends options.ProjectFlags, options.ReportFlags {
  readonly output: string;
}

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
  const { output } = flags;
  const project = await loadProject({ ...flags, overlay });
  refuseSources([output], project);
  const { value: spec, findings } = await notingStale([output], () =>
    loadSpecFile(base, project, project.overlays),
  );
  refuseSources([output], project);
  if (report(findings, flags, isStandardOutput(output)) && spec) {
    await notingStale([output], () =>
      writeOutputs([{ path: output, text: writeDocument(spec.root, formatOf(output)) }]),
    );
    if (!isStandardOutput(output)) say(`Wrote ${shown(output)}.`);
  } else {
    staleNotices([output]).forEach(say);
  }
}
