import type { Staged } from "../findings/finding.js";
import type { JsonObject } from "../json/json.js";
import { writeDocument } from "../json/write.js";
import type { Project } from "../project/project.js";
import type { ReportFlags } from "./options.js";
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

export interface OutputFlags extends ReportFlags {
  readonly output: string;
}

/** Makes one spec from other files, reports the findings, and writes it if they pass. */
export async function writeSpec(
  project: Project,
  flags: OutputFlags,
  make: () => Promise<Staged<{ readonly root: JsonObject } | undefined>>,
): Promise<void> {
  const { output } = flags;
  refuseSources([output], project);
  const { value: spec, findings } = await notingStale([output], make);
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
