// `node tools/consumers/page-speed.js` times the dictionary page of 2,000 rules, for docs/pages.md.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { freightDictionary } from "../../bench/inputs.js";
import { launchChromium } from "./browser.js";

const ROUNDS = 5;
const folder = mkdtempSync(join(tmpdir(), "page-speed-"));
const file = join(folder, "dictionary.html");
writeFileSync(join(folder, "api.ebnf"), freightDictionary(2000));
const cli = join(import.meta.dirname, "../../dist/cli.cjs");
execFileSync(process.execPath, [cli, "docs", "api.ebnf", "--no-lint", "-o", "."], { cwd: folder });

const STEPS = {
  "load the whole page": (page) => page.goto(pathToFileURL(file).href),
  "go to a rule near its end": (page) => page.evaluate('location.hash = "shipment190"'),
  "search for the first time": (page) =>
    page.keyboard.press("/").then(() => page.keyboard.insertText("parcel")),
  "search again": (page) => page.keyboard.insertText("19"),
};

const browser = await launchChromium();
const times = Object.fromEntries(Object.keys(STEPS).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  let before = 0;
  for (const [name, step] of Object.entries(STEPS)) {
    await step(page);
    await page.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))");
    const { metrics } = await session.send("Performance.getMetrics");
    const { value } = metrics.find((metric) => metric.name === "TaskDuration");
    times[name].push(Math.round((value - before) * 1000));
    before = value;
  }
  await page.close();
}
await browser.close();

console.log(`${(statSync(file).size / 1e6).toFixed(1)} MB`);
for (const [name, all] of Object.entries(times))
  console.log(`${name}: ${all.sort((a, b) => a - b)[ROUNDS >> 1]} ms`);
rmSync(folder, { recursive: true });
