// npm's `prepare`: builds dist/. For a global install from git, as pre-commit makes, and for `npm pack` in a
// fresh clone, npm runs it without having installed what the build needs.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const INSTALL =
  "npm install --global=false --location=project --prefix=. --dry-run=false --no-save --include=dev --ignore-scripts --no-audit --no-fund";

// Standard output is left to `npm pack`, which prints the tarball's name there.
if (!existsSync("node_modules/esbuild")) execSync(INSTALL, { stdio: ["ignore", process.stderr, "inherit"] });
await import("./build.js");
