// Makes dist/site: the styles and scripts that `docs` writes into its pages, and Redoc's standalone bundle.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { globSync } from "tinyglobby";

const BUNDLE = "node_modules/redoc/bundles/redoc.standalone.js";

/** Runs a worker's code in the page. One end of a message channel stands in for the worker. */
function withoutWorker(_, quotedCode) {
  return `(({ port1: worker, port2: page }) => {
    ((addEventListener, postMessage) => {${runInNewContext(quotedCode)}
    })(page.addEventListener.bind(page), page.postMessage.bind(page));
    worker.start();
    page.start();
    return Object.assign(worker, { terminate: worker.close });
  })(new MessageChannel())`;
}

/** Replacements in the text of Redoc's bundle, for the behaviour that Redoc has no option to change. */
const PATCHES = [
  // Redoc loads its logo from its CDN.
  [/\w+\.createElement\("img",\{alt:"redocly logo".*?\.svg"\}\)/g, "null"],
  // Redoc's search loads a worker from a `blob:` address, which is a request too.
  [/new Worker\(URL\.createObjectURL\(new Blob\(\[('.*?')\]\)\),\{name:"[^"]*"\}\)/g, withoutWorker],
  // Redoc's Markdown parser lets HTML and remote images through; `reference.js` turns these off.
  [/(\w+)(?=\.setOptions\(\{renderer:)/g, "(window.redocMarkdown=$1)"],
  // Redoc unfolds every schema in full before it shows anything, which never ends if many schemas refer to
  // each other.
  [
    /(?<=hasType\("object"\)\))this\.fields=([^;]+);/g,
    'Object.defineProperty(this,"fields",{get:()=>this.unfoldedFields??=$1});',
  ],
  // Redoc draws every operation at once. In a large reference, `on-demand.js` draws those near the screen.
  [
    /(?<=case"operation":\w+=)(\w+)\.createElement\((\w+),(\{item:\w+\})\)/g,
    "$1.createElement(window.redocOnDemand?.($1,$2)??$2,$3)",
  ],
  // Redoc draws even the entries of folded menus. With this patch, only open menus have entries.
  [/(?<=\$expanded:(\w+),role:"menu"\},)(\w+)(?=\.map)/g, "($1?$2:[])"],
  // Redoc makes its search index before it shows anything. The first search does that now.
  [/this\.search\.indexItems\(this\.menu\.items\)/g, "(this.search.unindexed=this.menu.items)"],
  [
    /(?=return this\.searchWorker\.search\()/g,
    "this.unindexed&&this.indexItems(this.unindexed),this.unindexed=null;",
  ],
  // Redoc walks the whole spec for references to other files, which a finished spec does not have.
  [/(?<=const\{bundle:\{parsed:\w+\}\}=)yield\(0,[\w$.]+\)\((\w+)\)/g, "{bundle:$1.doc}"],
  // Redoc skips the methods that it does not list, so `trace` and `query` are added.
  [/options:!0,(?=\$ref:!0)/g, "options:!0,trace:!0,query:!0,"],
  // Within a page, `<!--` could keep `</script>` from ending the script. Each is in a regular expression.
  [/<!--/g, "\\x3c!--"],
  // The licence and source map comments are removed, since the files that they name are not published.
  [/\/\*! For license information.*?\*\/|\/\/# sourceMappingURL=[\w.]+\.map$/gm, ""],
];

/** The files with this ending that lie beside Redoc's bundle and its worker's. */
function besideBundle(root, ending) {
  return globSync(`node_modules/redoc/bundles/*.{standalone,worker}.js.${ending}`, { cwd: root }).sort();
}

function patchedRedoc(root) {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const code = PATCHES.reduce((text, [pattern, replacement]) => {
    if (text.search(pattern) < 0) throw new Error(`Redoc's bundle no longer holds ${pattern}.`);
    return text.replace(pattern, replacement);
  }, read(BUNDLE));
  // Users publish the page, so the licences go with the code. Line ends become `\n`, as they do when a
  // browser hashes the script.
  const own = `/*! Redoc, changed by ebnf-openapi.\n\n${read("node_modules/redoc/LICENSE")}*/`;
  return [own, ...besideBundle(root, "LICENSE.txt").map(read), code].join("\n").replaceAll("\r\n", "\n");
}

/**
 * The libraries within Redoc's bundle, from its source maps, which give no versions. A library that is
 * installed with Redoc also has a folder, which holds its licence.
 */
function librariesInRedoc(root) {
  const names = besideBundle(root, "map")
    .flatMap((file) => JSON.parse(readFileSync(join(root, file), "utf8")).sources)
    .flatMap((source) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? []);
  return [...new Set(names)].sort().map((name) => ({
    name,
    folder: ["node_modules/redoc/node_modules", "node_modules"]
      .map((parent) => join(root, parent, name))
      .find(existsSync),
  }));
}

/** Writes dist/site. Returns Redoc's folder and the libraries in its bundle, for the licence notices. */
export async function buildSiteAssets(root) {
  const outdir = join(root, "dist/site");
  const entryPoints = ["src/site/browser/*"];
  await build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    format: "iife",
    minify: true,
    logLevel: "warning",
  });
  writeFileSync(join(outdir, "redoc.js"), patchedRedoc(root));
  return { folder: join(root, "node_modules/redoc"), contains: librariesInRedoc(root) };
}
