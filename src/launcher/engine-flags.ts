// V8 is tuned for programs that run long. In a run of a second or two, a third or more of all CPU time would
// go to optimising functions that are soon done with.
import { setFlagsFromString } from "node:v8";

// The young generation grows sooner too, since most of what a build makes stays alive and is copied at each collection.
const TUNED = "--interrupt-budget=400000 --semi-space-growth-factor=16";
const DEFAULTS = "--interrupt-budget=67584 --semi-space-growth-factor=2";

function setFlags(flags: string): void {
  // This is Node 20's V8. Others have other flags, and complain of those that they do not know.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(flags);
}

/** Tunes V8, and gives a `require` that undoes this while it loads: Node's own cached code holds only for the defaults. */
export function tuneEngine(require: NodeJS.Require): NodeJS.Require {
  // Making these loads more of Node.
  void [process.stdout, process.stderr];
  setFlags(TUNED);
  const loaded = new Set<string>();
  const untuned = (id: string): unknown => {
    if (loaded.has(id)) return require(id);
    loaded.add(id);
    setFlags(DEFAULTS);
    try {
      return require(id);
    } finally {
      setFlags(TUNED);
    }
  };
  return Object.assign(untuned, require);
}
