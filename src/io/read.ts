import {
  closeSync,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from "node:fs";
import { MAX_FILE_BYTES } from "../json/limits.js";
import { decode, tooLarge, unreadable } from "./decode.js";
import type { ReadSource } from "./host.js";
import { causeOf, errorCode } from "./system-error.js";

export const readFromDisk: ReadSource = (path) => readAndDecode(path, decode);

/** Reads a file from disk and decodes it. A caller that needs the bytes passes its own `decoder`. */
export async function readAndDecode(path: string, decoder: typeof decode): ReturnType<ReadSource> {
  try {
    const bytes = readWithinLimit(path);
    return bytes ? decoder(path, bytes) : tooLarge(path);
  } catch (error) {
    const code = errorCode(error);
    if (code === "ENOENT" && lstatSync(path, { throwIfNoEntry: false })) {
      return unreadable(path, "This symbolic link leads to no file.", "Correct the link.");
    }
    if (code === "ENOENT" || code === "ENOTDIR") return { value: undefined, findings: [] };
    if (code === "EISDIR") return folderInstead(path);
    return unreadable(
      path,
      `This file cannot be read: ${causeOf(error)}.`,
      "Check its path and permissions.",
    );
  }
}

export async function folderInstead(path: string): ReturnType<ReadSource> {
  return unreadable(path, "This is a folder, not a file.", "Name the files in it, one by one.");
}

function readWithinLimit(path: string): Buffer | undefined {
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return readStream(descriptor);
    return stats.size > MAX_FILE_BYTES ? undefined : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a pipe or a device up to the size limit, since it has no size to ask for and may have no end. */
function readStream(descriptor: number): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  let size = 0;
  while (size < bytes.length) {
    const count = readSync(descriptor, bytes, size, bytes.length - size, null);
    if (count === 0) return bytes.subarray(0, size);
    size += count;
  }
  return undefined;
}

export function namesOnDisk(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Whether a path is a regular file, which unlike a pipe can be read twice. */
export function isRegularFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** Reads a file, but refuses a pipe or a device, for a process that must not block or lose its own input. */
export const readUnlessStream: ReadSource = async (path) =>
  existsSync(path) && !isRegularFile(path) && !statSync(path).isDirectory()
    ? unreadable(path, "This is a pipe or a device, not a file.", "Name a file.")
    : readFromDisk(path);

/** Reads standard input as a source. `name` is the path that findings give it. */
export async function readStandardInput(name: string, decoder = decode): ReturnType<ReadSource> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) return tooLarge(name);
    chunks.push(chunk);
  }
  return decoder(name, Buffer.concat(chunks));
}

/** How the first line of a file ends. A `Source` has only `\n`. */
export function lineEndOnDisk(path: string): string | undefined {
  return isRegularFile(path)
    ? /\r\n?|\n/.exec(readFileSync(path, "latin1").replaceAll("\0", ""))?.[0]
    : undefined;
}
