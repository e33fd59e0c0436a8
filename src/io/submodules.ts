import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isRegularFile } from "./read.js";

export const FETCH_SUBMODULES = "Run `git submodule update --init --recursive`.";

export function isCheckedOut(submodule: string): boolean {
  return existsSync(join(submodule, ".git"));
}

/** Whether a path lies in a submodule that a plain clone has left empty. */
export function isInAbsentSubmodule(path: string): boolean {
  const folders: string[] = [];
  for (let folder = dirname(path); !folders.includes(folder); folder = dirname(folder)) folders.push(folder);
  return folders.some((folder) => {
    const list = join(folder, ".gitmodules");
    const entries = isRegularFile(list)
      ? [...readFileSync(list, "utf8").matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm)]
      : [];
    return entries
      .map(([, name = ""]) => resolve(folder, name))
      .some((each) => folders.includes(each) && !isCheckedOut(each));
  });
}
