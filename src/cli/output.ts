import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { CannotRun, isCannotRun } from "../findings/cannot-run.js";
import { isRegularFile } from "../io/read.js";
import { timed } from "../io/timing.js";
import { isSameFile, refuseInputAsOutput, writeFiles, type AnyOutputFile } from "../io/write.js";
import { editionsOf, sourcesOf, type Project } from "../project/project.js";
import { print, shown } from "./terminal.js";

const STANDARD_OUTPUT = "-";
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function isStandardOutput(target: string | undefined): boolean {
  return [STANDARD_OUTPUT, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].includes(target ?? "");
}

export function formatOf(target: string): "json" | "yaml" {
  return /\.json$/i.test(target) ? "json" : "yaml";
}

/** Throws if a target is one of the project's sources, or any file that has been read. */
export function refuseSources(targets: readonly string[], project: Project): void {
  for (const target of targets) {
    if (!isStandardOutput(target)) refuseInputAsOutput(resolve(target), sourcesOf(project));
  }
}

/** Throws if a target is another edition's output, so that nothing internal replaces what is public. */
export function refuseOthersPlaces(
  targets: readonly string[],
  project: Project,
  outputOf: (other: Project) => string,
): void {
  const taken = [project.edition?.project ?? project, ...editionsOf(project)]
    .filter(({ edition }) => edition?.name !== project.edition?.name)
    .find((other) => targets.some((target) => isSameFile(resolve(target), outputOf(other))));
  if (!taken) return;
  const [owner, flag] = taken.edition
    ? [`the edition \`${taken.edition.name}\``, `give --edition ${taken.edition.name}`]
    : ["the project itself", "leave out --edition"];
  throw new CannotRun(
    `${shown(outputOf(taken))} is the output of ${owner}. Choose another place, or ${flag}.`,
  );
}

/** Writes to the files that the user named, atomically, or for `-` to standard output. */
export async function writeOutputs(outputs: readonly AnyOutputFile[]): Promise<void> {
  const files = outputs.filter(({ path }) => !isStandardOutput(path));
  await timed("write", () =>
    holdingSignals(() => writeFiles(files.map(({ path, text }) => ({ path: resolve(path), text })))),
  );
  for (const { path, text } of outputs) if (isStandardOutput(path)) print(text);
}

/** A line for each target that a failed run leaves unchanged, so that no one takes it for this run's. */
export function staleNotices(targets: readonly string[]): string[] {
  return targets
    .filter((target) => !isStandardOutput(target) && isRegularFile(target))
    .map((target) => `${shown(resolve(target))} is left as it was, and is stale.`);
}

/** Runs `work`. If it throws `CannotRun`, the message also says which targets are left stale. */
export async function notingStale<T>(targets: readonly string[], work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isCannotRun(error)) throw error;
    throw new CannotRun([error.message, ...staleNotices(targets)].join("\n"), error.findings);
  }
}

/** Runs a write with Ctrl-C held back until it ends, so that no temporary file is left. */
export async function holdingSignals(write: () => void | Promise<void>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of STOP_SIGNALS) process.on(signal, hold);
  try {
    await write();
  } finally {
    // The event loop turns twice before the listeners go, so that a pending signal still reaches them.
    // Signals come in the poll phase, between two `setImmediate`s.
    await setImmediate();
    await setImmediate();
    for (const signal of STOP_SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
