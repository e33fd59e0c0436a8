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

/** What Redoc has no option for. */
const PATCHES = [
  // It loads its logo from its CDN.
  [/\w+\.createElement\("img",\{alt:"redocly logo".*?\.svg"\}\)/g, "null"],
  // Its search loads a worker from a `blob:` address, which is a request too.
  [/new Worker\(URL\.createObjectURL\(new Blob\(\[('.*?')\]\)\),\{name:"[^"]*"\}\)/g, withoutWorker],
  // Its Markdown parser lets HTML and remote images through; `reference.js` turns these off.
  [/(\w+)(?=\.setOptions\(\{renderer:)/g, "(window.redocMarkdown=$1)"],
  // It unfolds every schema to its full depth before it shows anything, which never ends where many rules hold each other.
  [
    /(?<=hasType\("object"\)\))this\.fields=([^;]+);/g,
    'Object.defineProperty(this,"fields",{get:()=>this.unfoldedFields??=$1});',
  ],
  // It draws every operation at once. In a large reference, `on-demand.js` draws those near the screen.
  [
    /(?<=case"operation":\w+=)(\w+)\.createElement\((\w+),(\{item:\w+\})\)/g,
    "$1.createElement(window.redocOnDemand?.($1,$2)??$2,$3)",
  ],
  // It draws the entries of folded menus.
  [/(?<=\$expanded:(\w+),role:"menu"\},)(\w+)(?=\.map)/g, "($1?$2:[])"],
  // It makes its search index before it shows anything. The first search does that now.
  [/this\.search\.indexItems\(this\.menu\.items\)/g, "(this.search.unindexed=this.menu.items)"],
  [
    /(?=return this\.searchWorker\.search\()/g,
    "this.unindexed&&this.indexItems(this.unindexed),this.unindexed=null;",
  ],
  // It walks the whole spec for references to other files, which a finished spec does not have.
  [/(?<=const\{bundle:\{parsed:\w+\}\}=)yield\(0,[\w$.]+\)\((\w+)\)/g, "{bundle:$1.doc}"],
  // It passes over the methods that it does not list.
  [/options:!0,(?=\$ref:!0)/g, "options:!0,trace:!0,query:!0,"],
  // Within a page, this could keep `</script>` from ending the script. Each is in a regular expression.
  [/<!--/g, "\\x3c!--"],
  // Both name files that do not go with the page.
  [/\/\*! For license information.*?\*\/|\/\/# sourceMappingURL=[\w.]+\.map$/gm, ""],
];

/** The files that come with the bundle and with its worker. */
function besideBundle(root, ending) {
  return globSync(`node_modules/redoc/bundles/*.{standalone,worker}.js.${ending}`, { cwd: root }).sort();
}

function patchedRedoc(root) {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const code = PATCHES.reduce((text, [pattern, replacement]) => {
    if (text.search(pattern) < 0) throw new Error(`Redoc's bundle no longer holds ${pattern}.`);
    return text.replace(pattern, replacement);
  }, read(BUNDLE));
  // Users publish the page, so the notices go with the code. A browser hashes the script with plain line ends.
  const own = `/*! Redoc, changed by ebnf-openapi.\n\n${read("node_modules/redoc/LICENSE")}*/`;
  return [own, ...besideBundle(root, "LICENSE.txt").map(read), code].join("\n").replaceAll("\r\n", "\n");
}

/**
 * The libraries within Redoc's bundle, as its source maps name them. They give no versions. Those that are
 * installed with Redoc have a folder, which holds their licence.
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

/** Returns what it has taken from other packages. */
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
