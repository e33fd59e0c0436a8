import { IS_DEBUGGING } from "../../io/timing.js";
import { InputWatcher } from "../../io/watch.js";
import { sayTimes } from "../debug.js";
import { reportFailure } from "../failure.js";
import { say, shown } from "../terminal.js";
import { runBuild, type BuildRequest } from "./run.js";

/** Builds until the process is stopped. Each build finds its inputs anew, so the config may change them. */
export async function watchBuild(request: BuildRequest): Promise<never> {
  for (;;) {
    const inputs = new InputWatcher();
    const started = performance.now();
    try {
      await runBuild({ ...request, read: inputs.read });
    } catch (error) {
      reportFailure(error, request);
    }
    if (IS_DEBUGGING) sayTimes();
    say(`Done in ${Math.round(performance.now() - started)} ms. Watching for changes; Ctrl-C stops.`);
    const changed = await inputs.changes();
    say(`\nChanged: ${changed.map(shown).join(", ")}`);
  }
}
