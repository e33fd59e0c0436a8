// Vitest's global setup. Tests run in several workers, so the one process above them builds dist/, when first asked.
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { execaNode } from "execa";
import type { TestProject } from "vitest/node";

const root = join(import.meta.dirname, "../..");
const changedAt = (path: string) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function buildIfStale() {
  const sources = ["src", "scripts", "rulesets"].flatMap((folder) => [
    folder,
    ...readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((file) =>
      join(folder, file),
    ),
  ]);
  const builtAt = changedAt("dist/cli.cjs");
  if ([...sources, "package-lock.json"].every((path) => changedAt(path) < builtAt)) return;
  await execaNode("scripts/build.js", { cwd: root });
}

/** Answers each request once dist/ is up to date: with no text, or with the reason why the build failed. */
export default async function serveBuilds(project: TestProject) {
  let building: Promise<string> | undefined;
  project.onTestsRerun(() => (building = undefined));
  const server = createServer(async (_, response) => {
    building ??= buildIfStale().then(() => "", String);
    response.end(await building);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  project.provide("buildServer", `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return () => void server.close();
}
