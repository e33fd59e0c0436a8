// Prints docs/findings.md from the table of codes. `npm run docs:findings` writes it.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const GROUPS = [
  ["Files, config and baseline", "input"],
  ["The dictionary", "dictionary"],
  ["Overlays", "overlay"],
  ["Lint", "lint"],
  ["Editions", "editions"],
  ["Join", "join"],
  ["Validate", "validate"],
  ["Diff", "diff"],
  ["Postman", "postman"],
];

/** Imports a TypeScript module by way of esbuild, since Node 20 cannot import one itself. */
async function importSource(path) {
  const entry = fileURLToPath(new URL(`../src/findings/${path}.ts`, import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, format: "esm", write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

const { codePage } = await importSource("code-page");
const blocks = [
  "# Finding codes\n",
  "<!-- Made from src/findings/codes by `npm run docs:findings`. -->\n",
  "`ebnf-openapi explain CODE` prints a code's entry, also for a rule of Spectral's or of your own ruleset.\n" +
    "[`severity`](config.md#severity) in the config changes a level.\n",
];
for (const [title, file] of GROUPS) {
  const entries = Object.entries((await importSource(`codes/${file}`))[`${file.toUpperCase()}_CODES`]);
  if (entries.length > 0)
    blocks.push(`## ${title}\n`, ...entries.map(([code, entry]) => `### ${codePage(code, entry)}`));
}
process.stdout.write(blocks.join("\n"));
