// `make page-speed` times both pages for docs/pages.md: a dictionary of 2,000 rules, and the reference of GitHub's API.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { freightDictionary } from "../../bench/inputs.js";
import { launchChromium } from "./browser.js";

const ROUNDS = 5;
/** GitHub's reference must show its first operation within this much CPU time. */
const MOST_MS = 3000;
const CLI = join(import.meta.dirname, "../../dist/cli.cjs");
const GITHUB = join(
  import.meta.dirname,
  "../specs/node_modules/@octokit/openapi/generated/api.github.com.json",
);

const DICTIONARY_STEPS = {
  "load the whole page": (page, address) => page.goto(address),
  "go to a rule near its end": (page) => page.evaluate('location.hash = "shipment190"'),
  "search for the first time": (page) =>
    page.keyboard.press("/").then(() => page.keyboard.insertText("parcel")),
  "search again": (page) => page.keyboard.insertText("19"),
};

/** Playwright's own waiting would run on the page's thread many times a second, and be counted. */
const until = (page, selector) =>
  page.waitForFunction((css) => globalThis.document.querySelector(css), selector, {
    polling: 250,
    timeout: 0,
  });

async function goToOperation(page, which) {
  await until(page, '[id^="operation/"]');
  const id = await page.evaluate(`[...document.querySelectorAll('[id^="operation/"]')].at(${which}).id`);
  await page.evaluate(`location.hash = ${JSON.stringify(id)}`);
  await until(page, `[id="${id}"]:not(.undrawn)`);
}

const REFERENCE_STEPS = {
  "load the page and show its first operation": (page, address) =>
    page.goto(address).then(() => goToOperation(page, 0)),
  "go to its last operation": (page) => goToOperation(page, -1),
  "search for the first time": (page) =>
    page.fill(".search-input", "stargazers").then(() => until(page, '[data-role="search:results"] li')),
};

/** Prints the median CPU time of each step on the page's main thread, which other work on the machine does not add to. */
async function measure(file, steps) {
  const browser = await launchChromium();
  const times = Object.fromEntries(Object.keys(steps).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage();
    page.setDefaultTimeout(0);
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    let before = 0;
    for (const [name, step] of Object.entries(steps)) {
      await step(page, pathToFileURL(file).href);
      await page.evaluate(
        "new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))",
      );
      const { metrics } = await session.send("Performance.getMetrics");
      const { value } = metrics.find((metric) => metric.name === "TaskDuration");
      times[name].push(Math.round((value - before) * 1000));
      before = value;
    }
    await page.close();
  }
  await browser.close();
  console.log(`${file}: ${(statSync(file).size / 1e6).toFixed(1)} MB`);
  for (const [name, all] of Object.entries(times))
    console.log(`  ${name}: ${all.sort((a, b) => a - b)[ROUNDS >> 1]} ms`);
  return Object.values(times).map((all) => all[ROUNDS >> 1]);
}

const folder = mkdtempSync(join(tmpdir(), "page-speed-"));
const run = (cwd, ...args) => execFileSync(process.execPath, [CLI, ...args], { cwd, stdio: "ignore" });

writeFileSync(join(folder, "api.ebnf"), freightDictionary(2000));
run(folder, "docs", "api.ebnf", "--no-lint", "-o", ".");
await measure(join(folder, "dictionary.html"), DICTIONARY_STEPS);

const project = join(folder, "github");
mkdirSync(project);
// An import that leaves a difference exits 1, and has written the project all the same.
spawnSync(process.execPath, [CLI, "import", GITHUB], { cwd: project, stdio: "ignore" });
run(project, "docs", "--no-lint", "-o", ".");
const [firstOperation] = await measure(join(project, "index.html"), REFERENCE_STEPS);
if (firstOperation > MOST_MS) {
  console.log(`The first operation must be shown within ${MOST_MS} ms.`);
  process.exitCode = 1;
}
rmSync(folder, { recursive: true });
