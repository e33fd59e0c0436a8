// Times whole processes and prints Markdown tables. Exits 1 if a limit does not hold. See docs/performance.md.
import { readFileSync } from "node:fs";
import os from "node:os";
import { basename } from "node:path";
import { Command, Option } from "commander";
import { againstPeers } from "./against-peers.js";
import { freightDictionary, SHAPES } from "./inputs.js";
import { MAX_GROWTH, scaling } from "./scaling.js";

const OWN_SIZES = [100, 2_000, 20_000];
const TOOLS = ["ebnf-openapi build", "Spectral lint", "Redocly lint", "TypeSpec compile"];

const options = new Command("bench")
  .option("--dictionary <files...>", "time these in place of the made-up dictionaries")
  .addOption(new Option("--only <part>", "run one of the two parts").choices(["peers", "scaling"]))
  .addOption(new Option("--rounds <n>", "runs of each job, at most").argParser(Number).default(5))
  .parse()
  .opts();

const count = (number) => Math.round(number).toLocaleString("en-US");
const verdict = (holds) => (holds ? "yes" : "NO");
const timeAndMemory = ({ seconds, megabytes }) =>
  Number.isNaN(megabytes) ? `over ${count(seconds)} s` : `${seconds.toFixed(2)} s, ${count(megabytes)} MB`;

function printTable(head, rows) {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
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
    OWN_SIZES.map((rules) => ({ name: `${count(rules)} rules`, dictionary: freightDictionary(rules) }));
  const results = measureEach(inputs, (input) => againstPeers(input, options.rounds));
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
    ["Input", "Time over Spectral's", "At most", "Memory over Spectral's", "At most", "Holds"],
    results.map(({ name, ratio, limit, holds }) => [
      name,
      ...[ratio.time, limit.time, ratio.memory, limit.memory].map((each) => each?.toFixed(2) ?? ""),
      verdict(holds),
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

const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${count(os.totalmem() / 2 ** 30)} GB`;
console.log(`Node ${process.version} on ${os.type()}, ${machine}. Medians of wall time and peak memory.\n`);
const results = [
  ...(options.only === "scaling" ? [] : comparePeers()),
  ...(options.only === "peers" ? [] : compareSizes()),
];
const broken = results.filter(({ holds }) => !holds).map(({ name }) => name);
console.log(broken.length === 0 ? "All limits hold." : `Limits do not hold for: ${broken.join("; ")}.`);
process.exitCode = broken.length === 0 ? 0 : 1;
