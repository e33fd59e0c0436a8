import fs from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { crc32 } from "node:zlib";

interface Entry {
  readonly code: Buffer;
  readonly warmedBy: readonly string[];
}

const CHECKSUM_BYTES = 4;
const WRITABLE_BY_OTHERS = 0o022;
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/**
 * The user's cache folder, if there is one. The shared temporary folder is unsafe: others could plant code
 * there.
 */
function userCacheFolder(): string[] {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, ".cache"));
  return base && isAbsolute(base) ? [join(base, "ebnf-openapi")] : [];
}

/**
 * Compiled code on disk: in the package, or in the user's cache folder where the package is read-only.
 * It only saves time, so any failure is a miss.
 *
 * A file is a checksum, a line of command names, and the code. V8 checks only the source's length and
 * crashes on damaged code, so the checksum covers both the source and the rest of the file.
 */
export class CodeCache {
  readonly #folders: readonly string[];

  constructor(packageFolder: string, variant = "") {
    const runtime = `${process.version}-${process.platform}-${process.arch}${variant}`;
    const folders = process.env.EBNF_OPENAPI_NO_CACHE ? [] : [packageFolder, ...userCacheFolder()];
    this.#folders = folders.map((folder) => join(folder, runtime));
  }

  /**
   * Reads the entry that covers the most commands, since a read-only package may hold an older one than the
   * user's folder.
   */
  read(name: string, source: Buffer): Entry | undefined {
    return this.#folders
      .flatMap((folder) => readEntry(join(folder, name), source) ?? [])
      .sort((a, b) => b.warmedBy.length - a.warmedBy.length || b.code.length - a.code.length)[0];
  }

  /**
   * Writes an entry to the first writable folder. `makeEntry` is slow, so it is called only once one is
   * found.
   */
  write(name: string, source: Buffer, makeEntry: () => Entry): void {
    this.#folders.some((folder) => writeEntry(folder, name, source, makeEntry));
  }

  /**
   * Removes cache files older than 30 days, such as those of other releases. One that is still needed is
   * written again.
   */
  prune(): void {
    for (const top of this.#folders.map(dirname)) {
      try {
        for (const entry of fs.readdirSync(top, { recursive: true, withFileTypes: true })) {
          const file = join(entry.parentPath, entry.name);
          if (entry.isFile() && fs.statSync(file).mtimeMs < Date.now() - KEPT_MS) fs.rmSync(file);
        }
        for (const name of fs.readdirSync(top))
          if (fs.readdirSync(join(top, name)).length === 0) fs.rmdirSync(join(top, name));
      } catch {
        // The folder is missing or read-only, or a parallel run was quicker.
      }
    }
  }
}

/**
 * Reads a cache file, and throws unless only the current user could have written it, since its code will run.
 * Windows has no owner ids, so nothing is checked there.
 */
function readOwnFile(file: string): Buffer {
  const descriptor = fs.openSync(file, "r");
  try {
    const { uid, mode } = fs.fstatSync(descriptor);
    if (process.geteuid && (uid !== process.geteuid() || mode & WRITABLE_BY_OTHERS))
      throw new Error("Not our own.");
    return fs.readFileSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readEntry(file: string, source: Buffer): Entry | undefined {
  try {
    const bytes = readOwnFile(file);
    const body = bytes.subarray(CHECKSUM_BYTES);
    if (bytes.readUInt32LE() !== crc32(body, crc32(source))) return undefined;
    const lineEnd = body.indexOf("\n");
    return { warmedBy: body.toString("utf8", 0, lineEnd).split(" "), code: body.subarray(lineEnd + 1) };
  } catch {
    return undefined;
  }
}

/** Writes an entry to a temporary file and renames it, so that a parallel run never reads half an entry. */
function writeEntry(folder: string, name: string, source: Buffer, makeEntry: () => Entry): boolean {
  const temporary = join(folder, `${name}.${process.pid}.tmp`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(temporary, "", { flag: "wx", mode: 0o644 });
  } catch {
    return false;
  }
  try {
    const { code, warmedBy } = makeEntry();
    const bytes = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), Buffer.from(`${warmedBy.join(" ")}\n`), code]);
    bytes.writeUInt32LE(crc32(bytes.subarray(CHECKSUM_BYTES), crc32(source)));
    fs.writeFileSync(temporary, bytes);
    fs.renameSync(temporary, join(folder, name));
    return true;
  } catch {
    fs.rmSync(temporary, { force: true });
    return false;
  }
}
