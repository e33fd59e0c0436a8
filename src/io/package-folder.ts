import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The package's root. This module is two folders deep both in src/io and, bundled, in dist/chunks. */
const PACKAGE_FOLDER = fileURLToPath(new URL("../..", import.meta.url));

/** The absolute path of a file that ships with the package, such as `overlays/webhooks.yaml`. */
export function packagePath(...parts: string[]): string {
  return join(PACKAGE_FOLDER, ...parts);
}

export function packageText(...parts: string[]): string {
  return readFileSync(packagePath(...parts), "utf8");
}
