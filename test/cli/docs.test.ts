import { once } from "node:events";
import fs from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, test, vi } from "vitest";
import { scratch } from "../support/scratch.js";
import { PATIENTLY, serving } from "../support/serving.js";
import { CONFIG, describingSku, DICTIONARY, shop } from "../support/shop.js";

const PAGES = ["dictionary.html", "index.html"];

describe("docs", () => {
  test("writes the two pages and nothing else, the same each time", async () => {
    const { run, path, read } = shop();
    expect(await run("docs")).toMatchObject({ exitCode: 0, stdout: "" });
    expect(fs.readdirSync(path("openapi/build"), { recursive: true }).sort()).toEqual([
      "docs",
      ...PAGES.map((page) => `docs/${page}`),
    ]);
    expect((await run("docs -o site --no-lint")).stderr).toBe(
      "Wrote site/index.html and site/dictionary.html.\n",
    );
    for (const page of PAGES) expect(read(`site/${page}`) === read(`openapi/build/docs/${page}`)).toBe(true);
  });

  test("takes the project's flags", async () => {
    const { run, read } = shop({
      "other.ebnf": DICTIONARY.replace("/orders", "/carts"),
      "sku.yaml": describingSku("Overlaid"),
    });
    await run("docs other.ebnf --overlay sku.yaml --openapi 3.1 --no-lint -o site");
    for (const part of ['"openapi":"3.1', "/carts", "Overlaid"])
      expect(read("site/index.html").includes(part), part).toBe(true);
  });

  test.each([
    { name: "an error in the dictionary", files: { "api.ebnf": "a = b ;" }, flags: "" },
    {
      name: "a warning under -F warn",
      files: { "api.ebnf": `${DICTIONARY}sku = string ;` },
      flags: " -F warn",
    },
  ])("after $name it writes nothing", async ({ files, flags }) => {
    const { run, exists, read } = shop({ ...files, "old/index.html": "\n" });
    expect(await run(`docs -o new${flags}`)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("Nothing was written"),
    });
    expect((await run(`docs -o old${flags}`)).stderr).toContain("old/index.html is left as it was");
    expect([exists("new"), read("old/index.html"), exists("old/dictionary.html")]).toEqual([
      false,
      "\n",
      false,
    ]);
  });

  test("if one page cannot be written, the other is not", async () => {
    const { run, path } = shop({ "site/dictionary.html/keep": "" });
    const { exitCode, stderr } = await run("docs -o site --no-lint");
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("it is a folder")]);
    expect(fs.readdirSync(path("site"))).toEqual(["dictionary.html"]);
  });

  test.each([
    { given: "-o -", want: "must name a folder" },
    { given: "-o api.ebnf", want: "is a file, not a folder" },
    { given: "-o site --serve", want: "cannot be used with" },
    { given: "--port 70000", want: "from 0 to 65535" },
  ])("refuses $given", async ({ given, want }) => {
    expect(await shop().run(`docs --no-lint ${given}`)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(want),
    });
  });
});

describe("docs --serve", () => {
  async function ask(address: string, options = {}) {
    const [response] = await once(request(address, options).end(), "response");
    return { status: response.statusCode, body: await text(response) };
  }

  /** Gives the latest event, as an open page has it. */
  async function listening(address: string) {
    const [response] = await once(request(`${address}events`).end(), "response");
    let stream = "";
    response.on("data", (chunk) => (stream += chunk)).on("error", () => undefined);
    return (want: object) =>
      vi.waitFor(() => {
        const status = JSON.parse(stream.trim().split("data: ").at(-1)!);
        expect(status).toMatchObject(want);
        return status;
      }, PATIENTLY);
  }

  test("serves only its pages, only under this machine's names, and writes nothing", async () => {
    const { address, exists } = await serving();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const answers = [
      [200, { path: "/" }],
      [200, { path: "/dictionary.html?a", headers: { host: "localhost:8080" } }],
      [404, { path: "/api.ebnf" }],
      [404, { path: "/../ebnf-openapi.yaml" }],
      [405, { path: "/", method: "POST" }],
      [403, { path: "/", headers: { host: "localhost.example.com" } }],
      [403, { path: "/events", headers: { host: "example.com" } }],
    ] as const;
    for (const [status, options] of answers)
      expect((await ask(address, options)).status, options.path).toBe(status);
    expect(exists("openapi")).toBe(false);
  });

  test("tells of each build, and keeps the last good page through errors", async () => {
    const { address, write } = await serving({ "api.ebnf": "a = b ;" });
    const hears = await listening(address);
    const page = async () => (await ask(`${address}dictionary.html`)).body;
    await hears({ failed: true, text: expect.stringContaining("api.ebnf:1:5") });
    expect(await page()).toContain("once the project builds");

    write({ "api.ebnf": DICTIONARY });
    const { version } = await hears({ failed: false, text: "" });
    write({ "ebnf-openapi.yaml": "dictionery: api.ebnf" });
    await hears({ version, failed: true, text: expect.stringContaining("dictionery") });
    expect(await page()).toContain("POST /orders");

    write({ "ebnf-openapi.yaml": CONFIG.replace("title: Shop", "title: Store") });
    expect((await hears({ failed: false })).version).not.toBe(version);
    expect(await page()).toContain("<title>Store");
  });

  test("says when the port is taken, and stops cleanly with a page open", async () => {
    const { address, run, child } = await serving({ "api.ebnf": "a = b ;" });
    const { port } = new URL(address);
    expect(await run(`docs --serve --port ${port}`)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(`port ${port}: another program is using it`),
    });
    await listening(address);
    child.kill("SIGINT");
    expect((await child).exitCode).toBe(0);
  });
});

test("a logo comes from a file that the config or `x-logo` names, and a wrong file or colour is told at its line", async () => {
  const config = (docs: string) => `dictionary: api.ebnf\noverlays: [brand/logo.yaml]\ndocs:\n  ${docs}\n`;
  const { run, read, write } = scratch({
    "api.ebnf": "(* Endpoint: POST /a *)\na = n: integer ;",
    "ebnf-openapi.yaml": config("logo: brand/a.png"),
    "brand/logo.yaml": "info: { x-logo: { url: b.svg } }",
    "brand/a.png": "\0PNG",
    "brand/b.svg": "<svg/>",
  });
  expect((await run("docs --no-lint -o site")).exitCode).toBe(0);
  for (const file of ["index", "dictionary"])
    expect(read(`site/${file}.html`)).toContain(`<img src="data:image/png;base64,${btoa("\0PNG")}"`);
  expect(read("site/index.html")).toContain(`"url":"data:image/svg+xml;base64,${btoa("<svg/>")}"`);

  for (const [docs, want] of [
    ["logo: brand/c.png", "does not exist"],
    ["logo: brand/logo.yaml", "PNG, JPEG"],
    ["color: #123456", "in quotes"],
  ] as const) {
    write({ "ebnf-openapi.yaml": config(docs) });
    const { exitCode, stdout, stderr } = await run("docs --no-lint -o site");
    expect([exitCode, stdout + stderr]).toEqual([
      2,
      expect.stringMatching(new RegExp(`ebnf-openapi.yaml:4[^]*${want}`)),
    ]);
  }
});
