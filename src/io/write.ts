import fs from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { CannotRun } from "../findings/cannot-run.js";
import { causeOf, errorCode } from "./system-error.js";

export interface OutputFile<Text = string> {
  /** The absolute path. */
  readonly path: string;
  readonly text: Text;
}

/** A file to write, whose text may be encoded already. A string is written as UTF-8. */
export type AnyOutputFile = OutputFile<string | Uint8Array>;

interface PreparedWrite {
  commit(): void;
  discard(): void;
}

/**
 * Replaces files atomically, making their folders as needed. Every text is on the disk before the first
 * file changes, so a full disk leaves all of them as they were.
 */
export function writeFiles(files: readonly AnyOutputFile[]): void {
  const prepared: { path: string; write: PreparedWrite }[] = [];
  try {
    for (const file of files)
      prepared.push({ path: file.path, write: attempt(file.path, () => prepare(file)) });
    for (const { path, write } of prepared) attempt(path, write.commit);
  } finally {
    for (const { write } of prepared) write.discard();
  }
}

/** Whether two paths are one file. It compares inodes, so links and letter case make no difference. */
export function isSameFile(one: string, other: string): boolean {
  if (one === other) return true;
  const [a, b] = [statOf(one), statOf(other)];
  return a !== undefined && b !== undefined && a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

export function refuseInputAsOutput(output: string, inputs: Iterable<string>): void {
  if (![...inputs].some((input) => isSameFile(input, output))) return;
  throw new CannotRun(
    `${relative("", output)} is an input, so it cannot be the output too. Choose another file.`,
  );
}

function statOf(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new CannotRun(`Cannot write ${relative("", path) || "."}: ${causeOf(error)}.`);
  }
}

function prepare({ path, text }: AnyOutputFile): PreparedWrite {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error("it is a folder");
  // A device, a named pipe or a descriptor that the shell opened is written directly, since a rename would
  // replace it.
  if ((old && !old.isFile()) || /^\/(dev\/(fd\/|std)|proc\/)/.test(path)) {
    return { commit: () => fs.appendFileSync(path, text), discard: () => undefined };
  }
  const target = followLinks(path);
  fs.mkdirSync(dirname(target), { recursive: true });
  const prefix = `.${basename(target).slice(0, 60)}.ebnf-openapi-`;
  removeLeftovers(dirname(target), prefix);
  const temporary = join(dirname(target), `${prefix}${process.pid}-${Math.random().toString(36).slice(2)}`);
  const discard = (): void => fs.rmSync(temporary, { force: true });
  const descriptor = fs.openSync(temporary, "wx");
  try {
    if (old) copyAccess(old, descriptor);
    fs.writeFileSync(descriptor, text);
    fs.fsyncSync(descriptor);
  } catch (error) {
    discard();
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
  return { commit: () => fs.renameSync(temporary, target), discard };
}

/** Follows a symbolic link to its end. Unlike `realpath`, it also works if that file does not exist yet. */
function followLinks(path: string): string {
  let target = path;
  while (fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) {
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

function copyAccess({ mode, uid, gid }: fs.Stats, descriptor: number): void {
  try {
    fs.fchmodSync(descriptor, mode);
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // A failure is ignored: only root may change a file's owner, and some file systems have no modes.
  }
}

/** Removes the temporary files that earlier runs left behind when they were killed. */
function removeLeftovers(folder: string, prefix: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      if (name.startsWith(prefix) && hasEnded(parseInt(name.slice(prefix.length))))
        fs.rmSync(join(folder, name));
    }
  } catch {
    // A failure to tidy is ignored. If the folder itself has a fault, the write reports that.
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}
