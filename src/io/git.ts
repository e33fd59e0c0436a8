import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { execa } from "execa";
import { CannotRun } from "../findings/cannot-run.js";
import { MAX_FILE_BYTES } from "../json/limits.js";
import { decode, tooLarge, unreadable } from "./decode.js";
import type { ReadSource } from "./host.js";
import { folderInstead, readFromDisk } from "./read.js";

interface Entry {
  readonly kind: "file" | "link" | "submodule" | "conflict";
  readonly id: string;
}

/** The files of the index or of a commit, by their absolute paths in the working tree. */
interface Snapshot {
  readonly top: string;
  readonly entries: ReadonlyMap<string, Entry>;
}

const MAX_LINKS = 40;

/** Reads what the next commit would hold. In a hook, that is the index that git names for the commit. */
export async function readFromIndex(cwd: string): Promise<ReadSource> {
  const top = await topOf(cwd);
  return readerOf(await list(top, ["ls-files", "--stage", "-z"]));
}

/** Reads what a commit, branch or tag holds. */
export async function readFromRevision(cwd: string, revision: string): Promise<ReadSource> {
  const top = await topOf(cwd);
  const found = await git(top, [
    "rev-parse",
    "--verify",
    "--quiet",
    "--end-of-options",
    `${revision}^{tree}`,
  ]);
  if (found.failed) {
    throw new CannotRun(
      `Git knows no revision \`${revision}\`. In a shallow clone, as in most CI, fetch it first.`,
    );
  }
  return readerOf(await list(top, ["ls-tree", "-r", "-z", found.output.toString().trim()]));
}

async function git(
  cwd: string,
  args: readonly string[],
  maxBuffer = 2 ** 29,
): Promise<{ output: Buffer; failed: boolean; overflowed: boolean; complaint: string }> {
  // A linked worktree's hooks get GIT_DIR alone, which makes git take any subfolder for the top.
  const env = process.env.GIT_WORK_TREE ? {} : { GIT_DIR: undefined };
  const result = await execa("git", args, {
    cwd,
    env,
    encoding: "buffer",
    reject: false,
    maxBuffer,
    stripFinalNewline: false,
    stdin: "ignore",
  });
  if (result.code === "ENOENT") throw new CannotRun("Cannot run git. Install it, or put it on the PATH.");
  return {
    output: Buffer.from(result.stdout),
    failed: result.failed,
    overflowed: result.isMaxBuffer,
    complaint: Buffer.from(result.stderr)
      .toString()
      .trim()
      .replace(/^fatal: /, ""),
  };
}

async function outputOf(cwd: string, args: readonly string[]): Promise<string> {
  const { output, failed, complaint } = await git(cwd, args);
  if (failed) throw new CannotRun(`Cannot read from git: ${complaint}`);
  return output.toString();
}

async function topOf(cwd: string): Promise<string> {
  return resolve((await outputOf(cwd, ["rev-parse", "--show-toplevel"])).replace(/\n$/, ""));
}

/** A row is `mode id stage<TAB>name` from the index, and `mode type id<TAB>name` from a commit. */
async function list(top: string, args: readonly string[]): Promise<Snapshot> {
  const rows = (await outputOf(top, args)).matchAll(/(\d+) (?:[a-z]+ )?(\w{40,})(?: (\d))?\t([^\0]+)\0/g);
  const entries = new Map<string, Entry>();
  for (const [, mode, id = "", stage = "0", name = ""] of rows) {
    const kind = mode === "120000" ? "link" : mode === "160000" ? "submodule" : "file";
    entries.set(join(top, name), { kind: stage === "0" ? kind : "conflict", id });
  }
  return { top, entries };
}

function readerOf(snapshot: Snapshot): ReadSource {
  return (path) => readIn(snapshot, path, path, MAX_LINKS);
}

/** `location` is where `path` has led so far; findings name `path`, which the user wrote. */
async function readIn(
  snapshot: Snapshot,
  path: string,
  location: string,
  linksLeft: number,
): ReturnType<ReadSource> {
  const { top, entries } = snapshot;
  const inside = [location, withRealFolder(location)].find((candidate) => contains(top, candidate));
  if (!inside) return readFromDisk(path);

  let holder = inside;
  while (contains(top, holder) && holder !== top && !entries.has(holder)) holder = dirname(holder);
  const entry = entries.get(holder);
  if (!entry) return readUntracked(snapshot, path, inside);
  if (entry.kind === "conflict") {
    return unreadable(path, "This file has a merge conflict.", "Resolve it, and stage the file.");
  }
  if (entry.kind === "submodule") {
    return readIn(await list(holder, ["ls-tree", "-r", "-z", entry.id]), path, inside, linksLeft);
  }
  if (entry.kind === "link") {
    if (linksLeft === 0)
      return unreadable(path, "This file's symbolic links form a loop.", "Correct the link.");
    const target = await outputOf(top, ["cat-file", "blob", entry.id]);
    return readIn(snapshot, path, resolve(dirname(holder), target, relative(holder, inside)), linksLeft - 1);
  }
  if (holder !== inside) return { value: undefined, findings: [] };

  // With its filters a blob reads as it would once checked out, also under Git LFS.
  const blob = await git(
    top,
    ["cat-file", "--filters", `--path=${relative(top, inside)}`, entry.id],
    MAX_FILE_BYTES,
  );
  if (blob.overflowed) return tooLarge(path);
  if (blob.failed) throw new CannotRun(`Cannot read from git: ${blob.complaint}`);
  return decode(path, blob.output);
}

/** An installed package is in no commit, and yet belongs to every one. */
async function readUntracked(
  { top, entries }: Snapshot,
  path: string,
  inside: string,
): ReturnType<ReadSource> {
  if (relative(top, inside).split(sep).includes("node_modules")) return readFromDisk(path);
  for (const tracked of entries.keys()) if (tracked.startsWith(inside + sep)) return folderInstead(path);
  return { value: undefined, findings: [] };
}

function contains(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

/** Git names the top by its real path, and the user may have come through a link. */
function withRealFolder(path: string): string {
  try {
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return path;
  }
}
