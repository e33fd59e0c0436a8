import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { writeFiles, type OutputFile } from "../project/files/write.js";
import { print, say, shown } from "./terminal.js";

const STANDARD_OUTPUT = "-";
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function isStandardOutput(target: string | undefined): boolean {
  return [STANDARD_OUTPUT, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].includes(target ?? "");
}

/** Writes to the files that the user named, atomically, or for `-` to standard output. */
export async function writeOutputs(outputs: readonly OutputFile[]): Promise<void> {
  const files = outputs.filter(({ path }) => !isStandardOutput(path));
  await holdingSignals(() => writeFiles(files.map(({ path, text }) => ({ path: resolve(path), text }))));
  for (const { path, text } of outputs) if (isStandardOutput(path)) print(text);
}

/** After a failure, so that no one takes an earlier run's file for this one's. */
export function sayStale(targets: readonly string[]): void {
  for (const target of targets) {
    if (isStandardOutput(target) || !existsSync(target)) continue;
    say(`${shown(resolve(target))} is left as it was, and is stale.`);
  }
}

/** Ctrl-C waits for the few milliseconds of a write, and so leaves no temporary file. */
async function holdingSignals(write: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of STOP_SIGNALS) process.on(signal, hold);
  try {
    write();
  } finally {
    // Signals arrive in the event loop's poll phase, which lies between two of these.
    await setImmediate();
    await setImmediate();
    for (const signal of STOP_SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
