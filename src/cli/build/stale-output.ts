import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { finding, type Finding } from "../../findings/finding.js";
import { isRegularFile, readFromDisk } from "../../io/read.js";
import type { OutputFile } from "../../io/write.js";
import type { Spec } from "../../json/origins.js";
import { firstDifferingPath } from "../../json/pointer.js";
import { readDocument } from "../../json/read.js";

/**
 * For `--check`: a finding unless the file on disk holds this text. Line ends may differ, since git converts
 * them.
 */
export async function staleOutput({ path, text }: OutputFile, { root, origins }: Spec): Promise<Finding[]> {
  const name = relative("", path);
  const { value: old, findings } = await readFromDisk(resolve(path));
  if (!old && findings.length === 0)
    return [finding("stale-output", origins.root, `${name} does not exist.`)];
  // An output may be larger than an input is allowed to be, so it is then read directly.
  const oldText =
    findings[0]?.code === "input-limit" && isRegularFile(path) ? readFileSync(path, "utf8") : old?.text;
  if (oldText === text) return [];

  const [before, now] = [old, { path, text }].map((source) => source && readDocument(source).value?.root);
  const place = before === undefined || now === undefined ? undefined : firstDifferingPath(now, before);
  const message = place?.length ? `${name} is stale, starting with this part.` : `${name} is stale.`;
  return [finding("stale-output", origins.at(root, place ?? []), message, { path: place })];
}
