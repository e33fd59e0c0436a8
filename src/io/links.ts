// Resolves symbolic links, which give one file several paths.
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

/** The path with every link followed. The file need not exist. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return withRealFolder(path);
  }
}

/** Follows the links in the folder's path, but not the file itself if it is one. */
export function withRealFolder(path: string): string {
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** The path, if it lies in the folder, spelt as the folder is: on Windows, `c:` and `C:` are one drive. */
export function withinFolder(folder: string, path: string): string | undefined {
  const route = relative(folder, path);
  return route.split(sep)[0] === ".." || isAbsolute(route) ? undefined : join(folder, route);
}
