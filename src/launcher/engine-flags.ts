// Tunes V8 for short runs. By default, in a run of a second or two, a third or more of all CPU time would go
// to optimising functions that are soon done with.
import { setFlagsFromString } from "node:v8";

// These flags make V8 optimise functions later and grow its young generation sooner, since most of what a
// build makes stays alive and is copied at each collection.
const TUNED = "--interrupt-budget=400000 --semi-space-growth-factor=16";
/** An import leaves much garbage. With this flag V8 collects it once the heap has grown by half, not fourfold. */
const THRIFTY = "--heap-growing-percent=50";
const DEFAULTS = "--interrupt-budget=67584 --semi-space-growth-factor=2 --heap-growing-percent=0";

function setFlags(flags: string): void {
  // The flags are for V8 11.3, which Node 20 has. Other versions print a complaint about flags that they
  // lack.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(flags);
}

/**
 * Sets our V8 flags. Returns a `require` that restores the defaults while it loads a module, because Node's
 * own code cache is valid only with the default flags.
 */
export function tuneEngine(require: NodeJS.Require, isImport: boolean): NodeJS.Require {
  const tuned = isImport ? `${TUNED} ${THRIFTY}` : TUNED;
  // The first use of these streams loads more of Node, so it must come before the flags change.
  void [process.stdout, process.stderr];
  setFlags(tuned);
  const loaded = new Set<string>();
  const untuned = (id: string): unknown => {
    if (loaded.has(id)) return require(id);
    loaded.add(id);
    setFlags(DEFAULTS);
    try {
      return require(id);
    } finally {
      setFlags(tuned);
    }
  };
  return Object.assign(untuned, require);
}
