// Runs the benchmark of docs/performance.md and prints Markdown tables. Exits 1 if a limit is broken.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import { basename, join } from "node:path";
import { Command, Option } from "commander";
import { againstPeers } from "./against-peers.js";
import { EDITION_RUNS, withEditions } from "./editions.js";
import { importLargest } from "./import.js";
import { freightDictionary, SHAPES } from "./inputs.js";
import { againstRedocly, LARGE_SPECS } from "./large.js";
import { EDITS, languageServer, MAX_MEMORY_GROWTH, SETTLING_EDITS } from "./lsp.js";
import { CORPUS } from "./project.js";
import { RULESET_RUNS, withRuleset } from "./rulesets.js";
import { MAX_GROWTH, scaling } from "./scaling.js";

const OWN_SIZES = [100, 2_000, 20_000];
const TOOLS = ["ebnf-openapi build", "Spectral lint", "Redocly lint", "TypeSpec compile"];
const PARTS = {
  peers: comparePeers,
  large: compareLargeSpecs,
  rulesets: compareRulesets,
  scaling: compareSizes,
  editions: compareEditions,
  import: timeImport,
  lsp: compareEdits,
};

const options = new Command("bench")
  .option("--dictionary <files...>", "time these in place of the made-up dictionaries")
  .addOption(new Option("--only <part>", "run one part").choices(Object.keys(PARTS)))
  .addOption(
    new Option("--write", "put the figures into the README and docs/performance.md").conflicts([
      "only",
      "dictionary",
    ]),
  )
  .addOption(new Option("--rounds <n>", "runs of each job, at most").argParser(Number).default(5))
  .parse()
  .opts();

const count = (number) => Math.round(number).toLocaleString("en-US");
const verdict = (holds) => (holds ? "yes" : "NO");
const timeAndMemory = ({ seconds, megabytes }) =>
  Number.isNaN(megabytes) ? `over ${count(seconds)} s` : `${seconds.toFixed(2)} s, ${count(megabytes)} MB`;

const printed = [];
/** The README's rows: a name, our figures, and those of Spectral and Redocly where they were timed. */
const headlines = [];

function print(paragraph) {
  printed.push(paragraph);
  console.log(`${paragraph}\n`);
}

function table(head, rows) {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const printTable = (head, rows) => print(table(head, rows));

function writeFigures(page, figures) {
  const path = join(import.meta.dirname, "..", page);
  const marked = /(?<=<!-- figures -->\n)[^]*?(?=\n<!-- \/figures -->)/;
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(marked, () => `\n${figures}\n`),
  );
}

function ownInputs() {
  const made = OWN_SIZES.map((rules) => ({
    name: `${count(rules)} rules`,
    dictionary: freightDictionary(rules),
  }));
  if (!existsSync(CORPUS)) return made;
  return [
    { name: "a real team's dictionary", dictionary: readFileSync(join(CORPUS, "c2m/2025-10.ebnf")) },
    ...made.slice(1),
  ];
}

function measureEach(inputs, measure) {
  return inputs.map((input) => {
    console.error(`Timing ${input.name}...`);
    return measure(input);
  });
}

function comparePeers() {
  const inputs =
    options.dictionary?.map((file) => ({ name: basename(file), dictionary: readFileSync(file) })) ??
    ownInputs();
  const results = measureEach(inputs, (input) => againstPeers(input, options.rounds));
  headlines.push(...results.map(({ name, tools }) => ({ name: `a build of ${name}`, tools })));
  printTable(
    ["Input", "Schemas", ...TOOLS, "Runs"],
    results.map(({ name, schemas, tools }) => [
      name,
      count(schemas),
      ...tools.map(timeAndMemory),
      tools.map(({ runs }) => runs).join(", "),
    ]),
  );
  printTable(
    [
      "Input",
      "Time over Spectral's",
      "At most",
      "With no code cache",
      "At most",
      "Memory over Spectral's",
      "At most",
      "Holds",
    ],
    results.map(({ name, ratio, limit, holds }) => [
      name,
      ...["time", "coldTime", "memory"]
        .flatMap((figure) => [ratio[figure], limit[figure]])
        .map((each) => each?.toFixed(2) ?? ""),
      verdict(holds),
    ]),
  );
  return results;
}

function compareLargeSpecs() {
  if (options.dictionary) return [];
  const results = measureEach(LARGE_SPECS, (spec) => againstRedocly(spec, options.rounds)).flat();
  for (const { name, job, tools } of results)
    if (job !== "import") headlines.push({ name, tools: [tools[0], undefined, tools[1]] });
  printTable(
    ["Job", "ebnf-openapi", "Redocly's lint of the spec", "Runs", "Time over Redocly's", "At most", "Holds"],
    results.map(({ name, tools, ratio, limit, megabytes, holds }) => [
      name,
      ...tools.map(timeAndMemory),
      tools.map(({ runs }) => runs).join(", "),
      ratio.toFixed(2),
      `${limit.toFixed(2)}${megabytes ? `, ${megabytes} MB` : ""}`,
      verdict(holds),
    ]),
  );
  return results;
}

function compareRulesets() {
  if (!existsSync(CORPUS) || options.dictionary) return [];
  const results = measureEach(RULESET_RUNS, (run) => withRuleset(run, options.rounds));
  headlines.push(results[0]);
  printTable(
    ["Input", "ebnf-openapi lint", "Spectral lint", "Runs", "Time over Spectral's", "At most", "Holds"],
    results.map(({ name, tools, ratio, limit, holds }) => [
      name,
      ...tools.map(timeAndMemory),
      tools.map(({ runs }) => runs).join(", "),
      `${Number.isNaN(tools[1].megabytes) ? "under " : ""}${ratio.toFixed(2)}`,
      ...(limit ? [limit.toFixed(2), verdict(holds)] : ["", ""]),
    ]),
  );
  return results;
}

function compareSizes() {
  const results = measureEach(SHAPES, (shape) => scaling(shape, Math.min(options.rounds, 3)));
  printTable(
    ["Input", "A tenth of it", "All of it", "Growth in time", `At most ${MAX_GROWTH}`],
    results.map(({ name, size, small, large, growth, holds }) => [
      `${count(size)} ${name}`,
      timeAndMemory(small),
      timeAndMemory(large),
      growth.toFixed(1),
      verdict(holds),
    ]),
  );
  return results;
}

function compareEditions() {
  if (options.dictionary) return [];
  const inputs = EDITION_RUNS.map((run) => ({ ...run, name: `editions of ${count(run.rules)} rules` }));
  const results = measureEach(inputs, (run) => ({ ...run, ...withEditions(run, options.rounds) }));
  printTable(
    ["Input", "With none", "With four", "Time over that with none", "At most", "Holds"],
    results.map(({ name, none, four, ratio, limit, holds }) => [
      name,
      ...[none, four].map(timeAndMemory),
      ratio.toFixed(1),
      ...(limit ? [limit, verdict(holds)] : ["", ""]),
    ]),
  );
  return results;
}

function timeImport() {
  if (!existsSync(CORPUS) || options.dictionary) return [];
  const result = importLargest(Math.min(options.rounds, 3));
  const { name, taken, limit, holds } = result;
  printTable(
    ["Input", "ebnf-openapi import", "Runs", "Under", "Holds"],
    [[name, timeAndMemory(taken), taken.runs, `${limit} s`, verdict(holds)]],
  );
  return [result];
}

async function compareEdits() {
  if (options.dictionary) return [];
  console.error("Typing into the language server...");
  const { times, held } = await languageServer();
  const ms = (time) => `${count(time)} ms`;
  printTable(
    [
      "Language server",
      "The compiler's findings",
      "In 9 of 10 edits",
      "Slowest",
      "Lint's findings",
      "9 of 10 at most",
      "Holds",
    ],
    times.map(({ name, median, ninthDecile, slowest, lint, limit, holds }) => [
      name,
      ...[median, ninthDecile, slowest, lint, limit].map(ms),
      verdict(holds),
    ]),
  );
  printTable(
    [
      "Language server",
      `Heap after ${SETTLING_EDITS} edits`,
      `After ${count(EDITS)}`,
      `At most ${MAX_MEMORY_GROWTH} times that`,
    ],
    [[held.name, ...[held.settled, held.last].map((size) => `${size.toFixed(1)} MB`), verdict(held.holds)]],
  );
  return [...times, held];
}

const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${count(os.totalmem() / 2 ** 30)} GB`;
print(`Node ${process.version} on ${os.type()}, ${machine}. Medians of wall time and peak memory.`);
const results = [];
for (const [part, compare] of Object.entries(PARTS))
  if (part === (options.only ?? part)) results.push(...(await compare()));
if (options.write) {
  const time = (tool) => (tool ? timeAndMemory(tool).split(",")[0] : "");
  const rows = headlines.map(({ name, tools }) => [name, ...[0, 1, 2].map((at) => time(tools[at]))]);
  writeFigures("README.md", table(["Job", "ebnf-openapi", "Spectral's lint", "Redocly's lint"], rows));
  writeFigures("docs/performance.md", printed.join("\n\n"));
}
const broken = results.filter(({ holds }) => !holds).map(({ name }) => name);
console.log(broken.length === 0 ? "All limits hold." : `Limits do not hold for: ${broken.join("; ")}.`);
process.exitCode = broken.length === 0 ? 0 : 1;
