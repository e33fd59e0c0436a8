// `node editors/vscode/pack.js OUT.vsix` packs the extension, with the built compiler inside it as `server/`.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { bundledPackages, licenceNotices } from "../../scripts/bundled-packages.js";

const here = import.meta.dirname;
const root = join(here, "../..");
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

const SERVER_FILES = [
  "package.json",
  "config.schema.json",
  "dist",
  "grammar",
  "overlays",
  "rulesets",
  "templates",
];
const UNNEEDED = /\.(map|ts)$|dist[\\/]cache$/;

/** Laid out as npm installs it, with the few packages that rulesets may load. */
function copyServer(folder) {
  const installed = Object.entries(readJson(root, "package-lock.json").packages)
    .filter(([path, { dev }]) => path !== "" && !dev)
    .map(([path]) => path);
  for (const path of [...SERVER_FILES, ...installed])
    cpSync(join(root, path), join(folder, path), { recursive: true, filter: (file) => !UNNEEDED.test(file) });
}

async function writeExtension(folder) {
  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["extension.js"],
    outfile: join(folder, "extension.js"),
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), licenceNotices(bundledPackages(here, metafile)));
  for (const file of ["README.md", "language-configuration.json", "webview"])
    cpSync(join(here, file), join(folder, file), { recursive: true });
  cpSync(join(root, "LICENSE"), join(folder, "LICENSE.txt"));
  const { version } = readJson(root, "package.json");
  const manifest = { ...readJson(here, "package.json"), version, type: "commonjs", devDependencies: {} };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest, null, 2));
  // vsce asks for this file, though the folder holds only what is to be packed.
  writeFileSync(join(folder, ".vscodeignore"), "");
}

const packagePath = resolve(process.argv[2]);
const staging = mkdtempSync(join(tmpdir(), "ebnf-openapi-vsix-"));
try {
  copyServer(join(staging, "server"));
  await writeExtension(staging);
  mkdirSync(dirname(packagePath), { recursive: true });
  await createVSIX({ cwd: staging, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(staging, { recursive: true, force: true });
}
