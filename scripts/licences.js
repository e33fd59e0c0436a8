// The licences of the libraries in dist/, which require that their notices travel with their code.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = "=".repeat(80);

function noticeOf(folder) {
  const { name, version, license, licenses, author } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim());
  const kind = license?.type ?? license ?? licenses?.[0]?.type;
  if (!kind && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const body =
    texts.join("\n\n") ||
    `The package has no licence file. Its author: ${author?.name ?? author ?? "not stated"}.`;
  return `${RULE}\n${name} ${version}${kind ? ` (${kind})` : ""}\n${RULE}\n\n${body}\n`;
}

/** `inputs` are the bundle's source files, as paths from `root`. */
export function licenceNotices(root, inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
  );
  const notices = new Set([...folders].map((folder) => noticeOf(join(root, folder))));
  return ["The files in this folder include these libraries.\n", ...[...notices].sort()].join("\n");
}
