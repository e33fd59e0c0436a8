// npm's `prepare`: builds dist/. For a global install from git, as pre-commit makes, and for `npm pack` in a
// fresh clone, npm runs it without having installed what the build needs.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/esbuild"))
  execFileSync(process.execPath, ["scripts/install.js", "."], { stdio: "inherit" });
await import("./build.js");
