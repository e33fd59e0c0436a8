// Bundles src/ into dist/. Each `await import(...)` in the source starts a chunk that loads on demand.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { billOfMaterials, bundledPackages, licenceNotices } from "./bundled-packages.js";
import { buildSiteAssets } from "./site-assets.js";
import { quickSpectral } from "./spectral/plugin.js";

// TypeScript is loaded by `require`, since `import` would first scan its large file for exports.
const typescript = createRequire(import.meta.url)("typescript");

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const shared = { absWorkingDir: root, bundle: true, platform: "node", target: "node20", logLevel: "warning" };

const FILE_URL = 'const __fileUrl = require("node:url").pathToFileURL(__filename).href;';

/**
 * Bundles the chunks. esbuild splits only ES modules and V8 caches only scripts, so the code is split first
 * and converted afterwards.
 */
async function buildChunks() {
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: { main: "src/cli/program.ts", index: "src/index.ts" },
    outdir: join(dist, "chunks"),
    outExtension: { ".js": ".cjs" },
    format: "esm",
    splitting: true,
    // jsonc-parser's `main` is a UMD file, whose `require` calls no bundler can follow, so its ES build is
    // used.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    plugins: [quickSpectral],
    write: false,
    metafile: true,
    // The conversion to scripts reads each chunk's source map, so that the final maps lead to the source.
    sourcemap: "inline",
    sourcesContent: false,
  });
  await Promise.all(outputFiles.map(writeAsScript));
  const packages = bundledPackages(root, metafile, await buildSiteAssets(root));
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), licenceNotices(packages));
  writeFileSync(join(dist, "bom.cdx.json"), billOfMaterials(root, packages));
  return metafile.outputs["dist/chunks/index.cjs"].exports;
}

/** Gives a bundled CommonJS package the named exports that Node's `import()` would, and esbuild omits. */
function withNamedExports(text) {
  return text.replace(
    /^export default (require_\w+\(\));$/m,
    "module.exports = { ...$1, default: $1, __esModule: true };",
  );
}

/**
 * Escapes the non-ASCII characters that esbuild leaves in regular expressions and comments. The launcher
 * reads chunks as ASCII, which takes no decoding and half the memory.
 */
function asAscii(code) {
  return code.replace(/\\\\|\\?([\x80-\uffff])/g, (found, character) =>
    character ? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}` : found,
  );
}

async function writeAsScript({ path, text }) {
  const { code, map } = await transform(asAscii(withNamedExports(text)), {
    sourcemap: "external",
    sourcesContent: false,
    format: "cjs",
    target: "node20",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__fileUrl" },
    banner: `"use strict";${text.includes("import.meta.url") ? FILE_URL : ""}`,
    minifyWhitespace: true,
    legalComments: "eof",
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, asAscii(code));
  writeFileSync(`${path}.map`, map);
}

/** Writes the public API: an ES module that exports from the CLI's chunks, and its type declarations. */
function writeApi(names) {
  const module = `import api from "./chunks/index.cjs";\n\nexport const { ${names.join(", ")} } = api;\n`;
  writeFileSync(join(dist, "index.js"), module);
  for (const name of ["index", "api-types"]) {
    const { outputText } = typescript.transpileDeclaration(
      readFileSync(join(root, "src", `${name}.ts`), "utf8"),
      {},
    );
    writeFileSync(join(dist, `${name}.d.ts`), outputText);
  }
}

async function buildLauncher() {
  const outfile = join(dist, "cli.cjs");
  await build({ ...shared, entryPoints: ["src/launcher/cli.ts"], outfile, format: "cjs" });
  chmodSync(outfile, 0o755);
}

rmSync(dist, { recursive: true, force: true });
writeApi(await buildChunks());
await buildLauncher();
