import type { ImportStep } from "../project/pipeline/import-spec.js";
import type { Stage } from "../project/pipeline/pipeline.js";

const LABELS: Record<Stage | ImportStep, string> = {
  compile: "Compiling",
  merge: "Merging overlays",
  lint: "Linting",
  draft: "Writing the dictionary (1 of 4)",
  overlay: "Finding what it does not say (2 of 4)",
  build: "Building the project (3 of 4)",
  check: "Comparing the result with the spec (4 of 4)",
};
const CLEAR_LINE = "\r\x1b[K";

/** Runs `work` while one line of the terminal names its current stage. The line is cleared at the end. */
export async function withProgress<T>(
  work: (onStage?: (stage: Stage | ImportStep) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work();
  try {
    return await work((stage) => process.stderr.write(`${CLEAR_LINE}${LABELS[stage]}...`));
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
