import { dirname, join, relative, resolve, sep } from "node:path";
import { CannotRun } from "../findings/cannot-run.js";
import { MAX_FILE_BYTES } from "../json/limits.js";
import { decode, tooLarge, unreadable } from "./decode.js";
import type { ReadSource } from "./host.js";
import { withinFolder, withRealFolder } from "./links.js";
import { folderInstead, readFromDisk } from "./read.js";
import { resolveRange } from "./revisions.js";
import { git, gitOutput } from "./run-git.js";
import { FETCH_SUBMODULES, isCheckedOut } from "./submodules.js";

interface Entry {
  readonly kind: "file" | "link" | "submodule" | "conflict" | "unstaged";
  readonly id: string;
}

/** The files of the index or of a commit, by their absolute paths in the working tree. */
interface Snapshot {
  readonly top: string;
  readonly entries: ReadonlyMap<string, Entry>;
  readonly isSubmodule?: boolean;
}

const MAX_LINKS = 40;

/**
 * Reads what the next commit would hold, which in a hook is the index that git names. The pre-commit tool
 * stashes unstaged changes before a commit, so any that it leaves, as with `--all-files`, are meant to be
 * checked and are read from disk.
 */
export async function readFromIndex(
  cwd: string,
  isUnderPreCommit = process.env.PRE_COMMIT === "1",
): Promise<ReadSource> {
  const top = await topOf(cwd);
  const entries = entriesOf(top, await gitOutput(top, ["ls-files", "--stage", "-z"]));
  const changes = await gitOutput(top, ["diff-files", "--name-status", "--ignore-submodules", "-z"]);
  for (const [, status, name = ""] of changes.matchAll(/(\w)\0([^\0]+)\0/g)) {
    const path = join(top, name);
    if (entries.get(path)?.kind === "conflict") continue;
    if (isUnderPreCommit) entries.set(path, { kind: "unstaged", id: "" });
    // A file added with `git add -N` is dropped: the index has it empty, and the commit will lack it.
    else if (status === "A") entries.delete(path);
  }
  return readerOf({ top, entries });
}

/** Reads a commit, branch or tag, or both sides of `A...B`. With no `newRead`, the new side is on disk. */
export async function readFromRange(
  cwd: string,
  range: string,
): Promise<{ oldRead: ReadSource; newRead?: ReadSource }> {
  const top = await topOf(cwd);
  const { old, now } = await resolveRange(top, range);
  return {
    oldRead: await readFromTree(top, old),
    newRead: now === undefined ? undefined : await readFromTree(top, now),
  };
}

async function readFromTree(top: string, id: string): Promise<ReadSource> {
  const rows = await gitOutput(top, ["ls-tree", "-r", "-z", id]);
  return readerOf({ top, entries: entriesOf(top, rows) });
}

async function topOf(cwd: string): Promise<string> {
  return resolve((await gitOutput(cwd, ["rev-parse", "--show-toplevel"])).replace(/\n$/, ""));
}

/** Parses git's file list: `mode id stage<TAB>name` for the index, `mode type id<TAB>name` for a commit. */
function entriesOf(top: string, listing: string): Map<string, Entry> {
  const rows = listing.matchAll(/(\d+) (?:[a-z]+ )?(\w{40,})(?: (\d))?\t([^\0]+)\0/g);
  const entries = new Map<string, Entry>();
  for (const [, mode, id = "", stage = "0", name = ""] of rows) {
    const kind = mode === "120000" ? "link" : mode === "160000" ? "submodule" : "file";
    entries.set(join(top, name), { kind: stage === "0" ? kind : "conflict", id });
  }
  return entries;
}

function readerOf(snapshot: Snapshot): ReadSource {
  return (path) => readIn(snapshot, path, path, MAX_LINKS);
}

/**
 * Reads a file from a git snapshot. `location` is where links have led so far; findings name the user's
 * `path`.
 */
async function readIn(
  snapshot: Snapshot,
  path: string,
  location: string,
  linksLeft: number,
): ReturnType<ReadSource> {
  const { top, entries, isSubmodule } = snapshot;
  // The real path is tried too, since git names its top folder by that, and the user may have come through a
  // link.
  const inside = withinFolder(top, location) ?? withinFolder(top, withRealFolder(location));
  if (!inside) return readFromDisk(path);

  let holder = inside;
  while (holder !== top && !entries.has(holder)) holder = dirname(holder);
  const entry = entries.get(holder);
  if (!entry) return readUntracked(snapshot, path, inside);
  if (entry.kind === "conflict") {
    return unreadable(path, "This file has a merge conflict.", "Resolve it, and stage the file.");
  }
  if (entry.kind === "unstaged") return readFromDisk(path);
  if (entry.kind === "submodule") {
    const listing = isCheckedOut(holder)
      ? await git(holder, ["ls-tree", "-r", "-z", entry.id], { isSubmodule: true })
      : undefined;
    if (listing && !listing.failed) {
      const inner = { top: holder, entries: entriesOf(holder, listing.output.toString()), isSubmodule: true };
      return readIn(inner, path, inside, linksLeft);
    }
    const commit = entry.id.slice(0, 12);
    return listing
      ? unreadable(
          path,
          `This file is in a submodule that lacks the commit ${commit}.`,
          `Run \`git fetch origin ${entry.id}\` in the submodule.`,
        )
      : unreadable(path, "This file is in a submodule that is not checked out.", FETCH_SUBMODULES);
  }
  if (entry.kind === "link") {
    if (linksLeft === 0)
      return unreadable(path, "This file's symbolic links form a loop.", "Correct the link.");
    const target = (await git(top, ["cat-file", "blob", entry.id], { isSubmodule })).output.toString();
    return readIn(snapshot, path, resolve(dirname(holder), target, relative(holder, inside)), linksLeft - 1);
  }
  if (holder !== inside) return { value: undefined, findings: [] };

  // The blob is read with `--filters`, so that it is as it would be once checked out, also under Git LFS.
  const blob = await git(
    top,
    ["cat-file", "--filters", `--path=${relative(top, inside).replaceAll(sep, "/")}`, entry.id],
    { maxBuffer: MAX_FILE_BYTES, isSubmodule },
  );
  if (blob.overflowed) return tooLarge(path);
  if (blob.failed) throw new CannotRun(`Cannot read from git: ${blob.complaint}`);
  return decode(path, blob.output);
}

/**
 * Reads a path that git does not track. Only files in `node_modules` are read, since they belong to every
 * commit.
 */
async function readUntracked(
  { top, entries }: Snapshot,
  path: string,
  inside: string,
): ReturnType<ReadSource> {
  if (relative(top, inside).split(sep).includes("node_modules")) return readFromDisk(path);
  for (const tracked of entries.keys()) if (tracked.startsWith(inside + sep)) return folderInstead(path);
  return { value: undefined, findings: [] };
}
