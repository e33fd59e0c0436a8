// The pages of `docs`, opened from their files in Chromium.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { axe } from "../../tools/consumers/axe.js";
import { launchChromium } from "../../tools/consumers/browser.js";
import { ROOT, scratch } from "../support/scratch.js";
import { PATIENTLY, serving } from "../support/serving.js";
import { DICTIONARY } from "../support/shop.js";

const REAL = join(ROOT, "../shared/corpus/c2m/2026-10.ebnf");
const PHONE = { width: 375, height: 700 };

const PROJECTS = [
  {
    name: "the example",
    args: ["--config", join(ROOT, "examples/print-and-mail/ebnf-openapi.yaml")],
    request: "saveAddress",
    word: "Keeps",
  },
  { name: "every form", args: [join(ROOT, "test/site/forms.ebnf")], request: "putLogo", word: "Replace" },
  ...(existsSync(REAL)
    ? [
        {
          name: "2026-10",
          args: [REAL, "--overlay", "builtin:auth.tokens"],
          request: "submitMultiZipParams",
          word: "ZIP",
        },
      ]
    : []),
];

let browser: any;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** `faults` gathers every error, every dialog, and every request but those for the pages themselves. */
async function newPage(options = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  page.setDefaultTimeout(PATIENTLY.timeout);
  const faults: string[] = [];
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
  page.on(
    "console",
    (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
  return { page, faults };
}

async function written(args: string[], files = {}) {
  const { run, path } = scratch(files);
  const { exitCode, stdout, stderr } = await run(["docs", ...args, "--no-lint", "-o", "site"]);
  expect(exitCode, stdout + stderr).toBe(0);
  return (file: string) => `${pathToFileURL(path("site"))}/${file}`;
}

/** Waits until the element stands just below the bar. */
function scrolledTo(page: any, id: string) {
  const top = async () => (await page.locator(`[id="${id}"]`).boundingBox()).y;
  return expect.poll(async () => Math.abs((await top()) - 80), PATIENTLY).toBeLessThan(60);
}

describe.each(PROJECTS)("$name", ({ args, request, word }) => {
  test("search and links work on both pages, with no request and no error", async () => {
    const address = await written(args);
    const { page, faults } = await newPage();
    await page.goto(address("dictionary.html"));
    const shown = () => page.locator("section:not([hidden])").count();
    const all = await shown();

    await page.keyboard.press("/");
    await page.keyboard.type("no such zebra");
    expect([await shown(), await page.getByRole("status").textContent()]).toEqual([0, "No rules match"]);
    await page.getByRole("searchbox").fill(request.toUpperCase());
    await page.keyboard.press("Enter");
    await page.waitForURL(`**#${request}`);
    expect(await shown()).toBeLessThan(all);

    await page.locator(`#${request} .part a[href^="index.html"]`).first().click();
    await scrolledTo(page, `operation/${request}`);
    await page.getByLabel("Search").fill(word);
    await page.locator('[data-role="search:results"] li').first().waitFor();
    await page
      .locator(`[id="operation/${request}"]`)
      .getByRole("link", { name: request, exact: true })
      .click();
    await scrolledTo(page, request);

    // A name in a diagram leads to its rule, even if the search hides that.
    const link = page.locator("section svg:not(.narrow) a.rule").last();
    const [user, used] = await link.evaluate((a) => [
      a.closest("section").id,
      a.getAttribute("href").slice(1),
    ]);
    await page.getByRole("searchbox").fill(user);
    await link.click();
    await scrolledTo(page, used);
    expect(faults).toEqual([]);
  });

  test.each([
    { screen: "a desk", options: {} },
    { screen: "a dark phone", options: { viewport: PHONE, colorScheme: "dark" } },
  ])("on $screen axe finds nothing, and nothing is cut off", async ({ options }) => {
    const address = await written(args);
    const { page } = await newPage(options);
    await page.goto(address("dictionary.html"));
    // Axe passes over what the browser has not laid out.
    await page.addStyleTag({ content: "* { content-visibility: visible !important }" });
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    const tooWide = await page.$$eval("html, section", (all) =>
      all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.id),
    );
    const cutDiagrams = await page.$$eval("svg", (all) =>
      all
        .filter((svg) => {
          const { x, y, width, height } = svg.getBBox();
          const frame = svg.viewBox.baseVal;
          return Math.min(x, y) < 0 || x + width > frame.width || y + height > frame.height;
        })
        .map((svg) => svg.ariaLabel),
    );
    expect([...tooWide, ...cutDiagrams]).toEqual([]);
  });
});

test("Back and a reload keep the reader's place", async () => {
  const address = await written(PROJECTS[0]!.args);
  const { page } = await newPage();
  await page.goto(address("dictionary.html#job"));
  await page.locator("#jobPage").evaluate((section) => section.scrollIntoView());
  await scrolledTo(page, "jobPage");
  await page.getByRole("navigation").getByRole("link", { name: "address", exact: true }).click();
  await scrolledTo(page, "address");
  await page.goBack();
  await scrolledTo(page, "jobPage");
  await page.reload();
  await scrolledTo(page, "jobPage");
  // The address still ends in #job.
  await page.getByRole("navigation").getByRole("link", { name: "job", exact: true }).click();
  await scrolledTo(page, "job");
});

test("markup is text on both pages, and nothing is loaded", async () => {
  const tags = "<script>alert(1)</script> <img src=x onerror=alert(2)> <u onclick=alert(3)>tag</u> <!--";
  const prose = `${tags} **bold** [click](javascript:alert(4)) ![plan](https://example.com/a.png)`;
  const address = await written([], {
    "api.ebnf": `(* ${tags}\n Endpoint: POST /a\n ${prose} *)\na = "${tags}": "${tags}" + b ;\n(* ${prose} *)\nb = string ;`,
    "ebnf-openapi.yaml": JSON.stringify({
      dictionary: "api.ebnf",
      info: {
        title: `</title>${tags}`,
        version: "1",
        description: `<div>\n${prose}\n</div>`,
        termsOfService: "javascript:alert(5)",
        "x-logo": { url: "https://example.com/logo.png" },
      },
    }),
  });
  for (const file of ["index.html", "dictionary.html"]) {
    const { page, faults } = await newPage();
    await page.goto(address(file));
    const main = page.locator("main");
    const paragraph = main.locator("p", { has: page.locator("strong", { hasText: "bold" }) }).last();
    expect(await paragraph.textContent(), file).toContain(tags);
    expect(await paragraph.getByRole("link", { name: "plan" }).getAttribute("href")).toBe(
      "https://example.com/a.png",
    );
    expect(await main.locator('script, img, u, [onclick], [href^="javascript" i]').count(), file).toBe(0);
    expect(faults).toEqual([]);
  }
});

test("the reference opens where rules hold each other in too many ways to unfold, and unfolds on a click", async () => {
  const names = Array.from({ length: 14 }, (_, at) => `node${at}`);
  const rules = names.map((name) => `${name} = ${name}Id: integer + [ ${name}Child: anyNode ] ;`);
  const address = await written(["api.ebnf"], {
    "api.ebnf": `(* Endpoint: POST /trees *)\ntree = root: node0 ;\nanyNode = ${names.join(" | ")} ;\n${rules.join("\n")}`,
  });
  const { page, faults } = await newPage();
  await page.goto(address("index.html"));
  await page.getByRole("button", { name: "expand root" }).click();
  await page.getByRole("button", { name: "expand node0Child" }).waitFor();
  expect(faults).toEqual([]);
});

test("the reference shows a QUERY and a stream of 3.2", async () => {
  const address = await written(["api.ebnf", "--openapi", "3.2"], {
    "api.ebnf": '(* Endpoint: QUERY /ticks *)\nticks = body "application/jsonl": { tickCount: integer } ;',
  });
  const { page, faults } = await newPage();
  await page.goto(address("index.html"));
  expect(await page.locator('[id="operation/ticks"]').textContent()).toMatch(/tickCount[^]*query\/ticks/);
  expect(faults).toEqual([]);
});

test("the reference shows and copies 64-bit numbers with all their digits", async () => {
  const [one, next, most] = ["1234567890123456789", "1234567890123456790", "9223372036854775807"];
  const address = await written(["api.ebnf"], {
    "api.ebnf": `(* Endpoint: POST /entries *)
      entry = serial + other: int64 ; (* @example {"serial": -${one}, "other": ${next}} *)
      serial = int64 ; (* @constraint maximum=${most} *)`,
  });
  const { page, faults } = await newPage({ permissions: ["clipboard-read"] });
  await page.goto(address("index.html"));
  const operation = page.locator('[id="operation/entry"]');
  await operation.getByRole("button", { name: "Copy" }).first().click();
  const numbers = (text: string) => new Set(text.match(/-?\d{16,}/g));
  expect(numbers(await operation.textContent())).toEqual(new Set([most, `-${one}`, next]));
  expect(numbers(await page.evaluate("navigator.clipboard.readText()"))).toEqual(new Set([`-${one}`, next]));
  expect(faults).toEqual([]);
});

test("a large reference draws what is near the screen, and links, the menu and search reach the rest", async () => {
  const rules = Array.from(
    { length: 120 },
    (_, at) =>
      `(* Make thing${at}x.\n Endpoint: POST /group${at % 3}/things${at} *)\nmake${at} = field${at}: string ;`,
  );
  const address = await written(["api.ebnf"], { "api.ebnf": rules.join("\n") });
  const { page, faults } = await newPage();
  const shows = async (at: number) => {
    await page.locator(`[id="operation/make${at}"]`).getByText(`field${at}`).first().waitFor();
    await scrolledTo(page, `operation/make${at}`);
  };
  await page.goto(address("index.html#operation/make100"));
  await shows(100);
  expect(await page.locator(".undrawn").count()).toBeGreaterThan(110);

  await page.getByLabel("Search").fill("thing62x");
  await page.locator('[data-role="search:results"] li').first().click();
  await shows(62);
  await page.getByLabel("Search").fill("");
  await page.getByRole("menuitem").getByText("group0", { exact: true }).click();
  await page.getByRole("menuitem").getByText("Make thing30x").last().click();
  await shows(30);
  expect(faults).toEqual([]);
});

test.each(["index.html", "dictionary.html"])(
  "a served %s follows each save, and shows findings",
  async (file) => {
    const { address, write } = await serving();
    const { page, faults } = await newPage();
    await page.goto(address + file);
    const findings = page.locator(".findings pre");

    write({ "api.ebnf": `${DICTIONARY}a = "<u>" + missing ;` });
    await findings.getByText('a = "<u>" + missing').waitFor();
    await page.locator("main").getByText("Place an order.").last().waitFor();

    write({ "api.ebnf": DICTIONARY.replace("Place an order.", "Buy things.") });
    await page.locator("main").getByText("Buy things.").last().waitFor();
    expect(await findings.isVisible()).toBe(false);
    expect(faults.filter((fault) => fault !== `${address}events`)).toEqual([]);
  },
);
