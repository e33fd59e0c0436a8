import type { Stage } from "../project/pipeline/pipeline.js";

const LABELS: Record<Stage, string> = { compile: "Compiling", merge: "Merging overlays", lint: "Linting" };
const CLEAR_LINE = "\r\x1b[K";

/** On a terminal, one line names the stage that is running; it is gone when `work` ends. */
export async function withProgress<T>(work: (onStage?: (stage: Stage) => void) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work();
  try {
    return await work((stage) => process.stderr.write(`${CLEAR_LINE}${LABELS[stage]}...`));
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
