import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { execaNode } from "execa";

const root = join(import.meta.dirname, "../..");
const changedAt = (path: string) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Vitest's global setup: the tests drive the built CLI, so build it unless it is up to date. */
export default async function buildOnce() {
  const sources = ["src", "scripts", "rulesets"].flatMap((folder) => [
    folder,
    ...readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((file) =>
      join(folder, file),
    ),
  ]);
  const builtAt = changedAt("dist/cli.cjs");
  if ([...sources, "package-lock.json"].every((path) => changedAt(path) < builtAt)) return;
  await execaNode("scripts/build.js", { cwd: root, stdio: "inherit" });
}
