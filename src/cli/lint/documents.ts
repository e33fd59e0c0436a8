// Finds the documents that the arguments of `lint` name: files, globs and standard input.
import { existsSync, fstatSync } from "node:fs";
import { resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { say } from "../terminal.js";

const STANDARD_INPUT = "-";
const GLOB = /[*?[{(]|^!/;

/** Whether a shell has put a pipe or a file on standard input. */
export function isInputRedirected(): boolean {
  try {
    const stats = fstatSync(0);
    return stats.isFIFO() || (stats.isFile() && stats.size > 0);
  } catch {
    return false;
  }
}

export function namesStandardInput(names: readonly string[]): boolean {
  return names.includes(STANDARD_INPUT);
}

/**
 * The files that the arguments of `lint` name, with globs expanded. The name of an existing file is never a
 * glob.
 */
export async function listDocuments(
  names: readonly string[],
  { inputPath, failOnUnmatchedGlobs }: { inputPath: string; failOnUnmatchedGlobs?: boolean },
): Promise<string[]> {
  const isGlob = (name: string): boolean => GLOB.test(name) && !existsSync(name);
  const exclusions = names.filter((name) => isGlob(name) && name.startsWith("!"));
  const documents: string[][] = [];
  for (const name of names.filter((each) => !exclusions.includes(each))) {
    if (!isGlob(name)) {
      documents.push([name === STANDARD_INPUT ? inputPath : resolve(name)]);
      continue;
    }
    const { glob } = await import("tinyglobby");
    const found = await glob([name, ...exclusions], { absolute: true, dot: true, expandDirectories: false });
    if (found.length === 0) {
      if (failOnUnmatchedGlobs) throw new CannotRun(`No file matches ${name}.`);
      say(`No file matches ${name}.`);
    }
    documents.push(found.sort());
  }
  if (names.length > 0 && documents.flat().length === 0)
    throw new CannotRun("There is no file to lint. Correct the glob.");
  return documents.flat();
}
