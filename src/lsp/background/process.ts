// A process for slow work, so that neither that work nor a ruleset's script can hold up the server.
import { messageOf } from "../../findings/cannot-run.js";
import type { PagesOrder } from "../preview/pages.js";
import type { RenameOrder } from "../rename/rename.js";
import { buildForFindings } from "./build.js";

function answer(message: Answer): void {
  process.send?.(message);
}

const JOBS = {
  build: buildForFindings,
  rename: async (order: RenameOrder) =>
    (await import("../rename/rename.js")).planRename(order, (step) => answer({ step })),
  pages: async (order: PagesOrder) => (await import("../preview/pages.js")).buildPreview(order),
};

export type Jobs = typeof JOBS;

export interface JobOrder {
  readonly job: keyof Jobs;
  readonly input: unknown;
}

/** A message from the background process, with one of these keys. Steps come before the result. */
export interface Answer {
  readonly step?: string;
  readonly result?: unknown;
  /** The message of an internal error. */
  readonly crash?: string;
}

export function serveJobs(): void {
  process.on("message", ({ job, input }: JobOrder) => {
    JOBS[job](input as never).then(
      (result) => answer({ result }),
      (error: unknown) => answer({ crash: messageOf(error) }),
    );
  });
  // The process exits with the server, even if a ruleset's script has left a timer behind.
  process.on("disconnect", () => process.exit());
}
