// The reference's code samples, run by curl, Node and Python.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { execaSync } from "execa";
import { expect, test } from "vitest";
import { readDocument } from "../../src/json/read.js";
import { writeDocument } from "../../src/json/write.js";
import { addCodeSamples } from "../../src/site/reference/samples/samples.js";
import { startPrism } from "../postman/support/prism.js";
import { serve } from "../postman/support/server.js";
import { bodyWith, OK, specWith } from "../postman/support/specs.js";
import { ROOT, scratch } from "../support/scratch.js";

const PYTHON = ["python3", "/usr/bin/python3"].find(
  (name) => !execaSync(name, ["-c", "import requests"], { reject: false }).failed,
);

/** Runs all the samples of one language in one process. Each prints its status at the start of a line. */
const RUNNERS = {
  curl: (sources: string[]) => [
    "sh",
    "all.sh",
    sources.map((source) => `${source} -sS -o body -w '%{http_code} \\n'`).join("\n"),
  ],
  JavaScript: (sources: string[]) => [
    process.execPath,
    "all.mjs",
    sources.map((_, at) => `await import("./${at}.mjs");`).join("\n"),
  ],
  Python: (sources: string[]) => [PYTHON ?? "python3", "all.py", sources.join("\n")],
};

const operationsIn = (root) =>
  Object.values<any>(root.paths).flatMap((item) =>
    Object.values<any>(item).filter((each) => each["x-codeSamples"]),
  );

async function statusesOf(root, label: string): Promise<string[]> {
  const sources = operationsIn(root).map(
    (operation) => operation["x-codeSamples"].find((each) => each.label === label).source,
  );
  const [program, file, text] = RUNNERS[label](sources);
  const modules = Object.fromEntries(sources.map((source, at) => [`${at}.mjs`, source]));
  const { exec } = scratch({ ...modules, [file]: text, YOUR_FILE: "bytes" });
  const { stdout, stderr } = await exec(program, [file], { env: { no_proxy: "*" } });
  expect(stderr).toBe("");
  return stdout.match(/^\d{3}(?= )/gm) ?? [];
}

test.each(readdirSync(join(ROOT, "examples")))(
  "each sample of %s gets a success from Prism",
  async (example) => {
    const { run, read, path } = scratch();
    const config = ["--config", join(ROOT, "examples", example, "ebnf-openapi.yaml"), "--no-lint"];
    await run(["build", ...config, "-o", "spec.json"]);
    await run(["docs", ...config, "-o", "site"]);
    const embedded = /id="page\.spec">(.*?)<\/script>/s.exec(read("site/index.html"))![1]!;
    const root = JSON.parse(
      embedded.replaceAll(JSON.parse(embedded).servers[0].url, await startPrism(path("spec.json"))),
    );
    const successes = operationsIn(root).map(({ responses }) => Object.keys(responses)[0]);
    expect(successes).toHaveLength(
      Object.values<any>(root.paths)
        .flatMap(Object.values)
        .filter(({ responses }) => responses).length,
    );
    for (const label of Object.keys(RUNNERS)) expect(await statusesOf(root, label), label).toEqual(successes);
  },
);

const TEXT = '@it\'s "true", \\n\n`${x}` $HOME; {{baseUrl}} $& slot-0- é😀';

test.each(Object.keys(RUNNERS))("%s sends just what the spec's examples say", async (label) => {
  const server = await serve(({ path }) => ({
    status: path === "/moved" ? 302 : 200,
    headers: { Location: "/elsewhere" },
  }));
  const json = { [TEXT]: [TEXT, true, null, [[1]], {}], "a.b": 1.5 };
  const sending = (type: string, media: object) => ({ post: { ...OK, ...bodyWith(type, media) } });
  const parameter = (place: string, example: unknown, more = {}) => ({
    name: "v",
    in: place,
    required: true,
    example,
    ...more,
  });
  const secured = (name: string) => ({ get: { ...OK, security: [{ [name]: [] }] } });
  const paths = {
    "/it's/{v}": {
      get: {
        ...OK,
        parameters: [
          parameter("path", TEXT),
          parameter("query", { r: TEXT }, { style: "deepObject" }),
          parameter("header", "a'\"\\$b"),
          parameter("cookie", "c"),
        ],
      },
    },
    "/json": sending("application/merge-patch+json", { example: json }),
    "/long": sending("application/json", { example: { n: 2n ** 63n - 1n, text: TEXT } }),
    "/text": sending("text/csv", { example: TEXT }),
    "/form": sending("application/x-www-form-urlencoded", { example: { v: [TEXT, "b"] } }),
    "/parts": sending("multipart/form-data", {
      schema: { properties: { scan: { type: "string", format: "binary" } } },
      example: { scan: "", v: ['@a;"b\\', "b"], meta: { n: 1 } },
    }),
    "/file": sending("image/png", {}),
    "/moved": { get: { responses: { 302: {} } } },
    "/odd": { query: OK, head: OK },
    "/basic": secured("basic"),
    "/bearer": secured("bearer"),
    "/key": secured("apiKey"),
  };
  const securitySchemes = {
    basic: { type: "http", scheme: "basic" },
    bearer: { type: "http", scheme: "bearer" },
    apiKey: { type: "apiKey", in: "query", name: "key" },
  };
  const servers = [
    { url: "http://127.0.0.1:{port}", variables: { port: { default: new URL(server.url).port } } },
  ];
  const text = writeDocument(
    specWith(paths, { openapi: "3.2.0", servers, components: { securitySchemes } }) as any,
    "json",
  );
  const spec: any = readDocument({ path: "/spec.json", text }).value;
  addCodeSamples(spec, spec.root);

  expect(await statusesOf(spec.root, label)).toHaveLength(13);
  const [get, patch, long, csv, form, parts, file, moved, query, head, basic, bearer, key] =
    server.calls as any;
  expect([decodeURIComponent(get.path), get.query.get("v[r]"), get.headers.v, get.headers.cookie]).toEqual([
    `/it's/${TEXT}`,
    TEXT,
    "a'\"\\$b",
    "v=c",
  ]);
  expect([patch.headers["content-type"], JSON.parse(patch.body)]).toEqual([
    "application/merge-patch+json",
    json,
  ]);
  expect([/\d{19}/.exec(long.body)![0], JSON.parse(long.body).text]).toEqual(["9223372036854775807", TEXT]);
  expect([csv.body, new URLSearchParams(form.body).getAll("v"), file.body]).toEqual([
    TEXT,
    [TEXT, "b"],
    "bytes",
  ]);
  const sentParts = [...parts.body.matchAll(/; name="(\w+)".*\r\n(?:Content-Type: (.*)\r\n)?\r\n(.*)\r\n/g)];
  expect(sentParts.map((part) => part.slice(1))).toEqual([
    ["scan", "application/octet-stream", "bytes"],
    ["v", undefined, '@a;"b\\'],
    ["v", undefined, "b"],
    ["meta", "application/json", '{"n": 1}'],
  ]);
  expect([moved.path, query.method, head.method]).toEqual(["/moved", "QUERY", "HEAD"]);
  expect([basic.headers.authorization, bearer.headers.authorization, key.url]).toEqual([
    `Basic ${btoa("YOUR_USERNAME:YOUR_PASSWORD")}`,
    "Bearer YOUR_TOKEN",
    "/key?key=YOUR_API_KEY",
  ]);
});
