// Times `import` on the largest published spec that ../shared holds.
import { join } from "node:path";
import { medians, timeOnce } from "./measure.js";
import { CLI, CORPUS, inFolder } from "./project.js";

const MAX_SECONDS = 10;

export function importLargest(rounds) {
  const args = ["import", join(CORPUS, "specs/discord.json")];
  // `import` overwrites nothing, so each run has a folder of its own.
  const runs = Array.from({ length: rounds }, () =>
    inFolder({}, (cwd) => timeOnce({ script: CLI, args, cwd })),
  );
  const taken = medians(runs);
  return { name: "Discord's spec", taken, limit: MAX_SECONDS, holds: taken.seconds < MAX_SECONDS };
}
