// Writes the licence notices of the libraries in dist/, which must travel with their code, and a CycloneDX
// bill of materials, since scanners cannot see into a bundle.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = "=".repeat(80);

function readPackage(folder) {
  const { name, version, license, licenses, author } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const licence = license?.type ?? license ?? licenses?.[0]?.type;
  return { folder, name, version, licence, author, purl: `pkg:npm/${name.replace("@", "%40")}@${version}` };
}

/**
 * Describes a library inside another's bundle. Its version is unknown, and its licence is that of the
 * installed copy, if there is one.
 */
function readContained({ name, folder }) {
  return {
    ...(folder && readPackage(folder)),
    name,
    version: undefined,
    purl: `pkg:npm/${name.replace("@", "%40")}`,
  };
}

/** The packages among esbuild's inputs, each version once, and `prebuilt`, which is a bundle already. */
export function bundledPackages(root, { inputs }, prebuilt) {
  const folders = new Set(
    Object.keys(inputs).flatMap((input) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
  );
  const packages = [...folders].map((folder) => readPackage(join(root, folder)));
  if (prebuilt)
    packages.push({ ...readPackage(prebuilt.folder), contains: prebuilt.contains.map(readContained) });
  return [...new Map(packages.map((each) => [each.purl, each])).values()].sort((a, b) =>
    a.purl < b.purl ? -1 : 1,
  );
}

function noticeOf({ folder, name, version, licence, author }) {
  if (!folder)
    return `${RULE}\n${name} ${version}\n${RULE}\n\nThat bundle comes with no licence text for it.\n`;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim());
  if (!licence && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const body =
    texts.join("\n\n") ||
    `The package has no licence file. Its author: ${author?.name ?? author ?? "not stated"}.`;
  return `${RULE}\n${name} ${version}${licence ? ` (${licence})` : ""}\n${RULE}\n\n${body}\n`;
}

export function licenceNotices(packages) {
  const all = packages.flatMap((each) => [
    each,
    ...(each.contains ?? []).map((inner) => ({ ...inner, version: `within the bundle of ${each.name}` })),
  ]);
  return ["The files in this folder include these libraries.\n", ...all.map(noticeOf)].join("\n");
}

/** Makes the CycloneDX bill of materials. It has no time or serial number, so builds are reproducible. */
export function billOfMaterials(root, packages) {
  const component = (type, { name, version, purl, licence, contains }) => ({
    type,
    "bom-ref": purl,
    name,
    version,
    purl,
    licenses: licence && [{ expression: licence }],
    components: contains?.map((each) => component("library", each)),
  });
  const own = readPackage(root);
  const bom = {
    bomFormat: "CycloneDX",
    specVersion: "1.5",
    version: 1,
    metadata: { component: component("application", own) },
    components: packages.map((each) => component("library", each)),
    dependencies: [{ ref: own.purl, dependsOn: packages.map(({ purl }) => purl) }],
  };
  return `${JSON.stringify(bom, null, 2)}\n`;
}
