import type { ReadSource } from "../io/host.js";
import { IS_DEBUGGING } from "../io/timing.js";
import { InputWatcher } from "../io/watch.js";
import { sayTimes } from "./debug.js";
import { reportFailure } from "./failure.js";
import type { ReportFlags } from "./options.js";
import { say, shown } from "./terminal.js";

/** Runs `work` again whenever a file that it read changes. Each run finds its inputs anew. */
export async function watchInputs(
  work: (read: ReadSource) => Promise<void>,
  flags: ReportFlags,
  stop?: AbortSignal,
): Promise<void> {
  for (;;) {
    const inputs = new InputWatcher();
    const started = performance.now();
    try {
      await work(inputs.read);
    } catch (error) {
      reportFailure(error, flags);
    }
    if (IS_DEBUGGING) sayTimes();
    say(`Done in ${Math.round(performance.now() - started)} ms. Watching for changes; Ctrl-C stops.`);
    const changed = await inputs.changes(stop);
    if (stop?.aborted) return;
    say(`\nChanged: ${changed.map(shown).join(", ")}`);
  }
}
