import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build, compile, lint, merge } from "../src/index.js";
import { ROOT, scratch } from "./support/scratch.js";
import { describingSku, DICTIONARY, shop } from "./support/shop.js";

test("build gives the command's bytes, and writes nothing", async () => {
  const { folder, run, exists } = shop();
  const result: any = await build({ cwd: folder, overlays: ["builtin:auth.tokens"], lint: false });
  expect(result.text()).toBe((await run("build --no-lint --overlay builtin:auth.tokens -o -")).stdout);
  expect(exists("openapi")).toBe(false);
});

test("compile takes text and the config's keys", async () => {
  expect(
    await compile("a = zipCode: string ;", { openapi: "3.1", fieldCase: "snake", info: { title: "A" } }),
  ).toMatchObject({
    ok: true,
    document: {
      openapi: "3.1.0",
      info: { title: "A" },
      components: { schemas: { a: { required: ["zip_code"] } } },
    },
  });
});

test("a fault is a finding with a position, and there is no document", async () => {
  const result = await compile("\r\na = b ;", { fileName: "/my.ebnf" });
  expect(result).not.toHaveProperty("document");
  expect(result).toMatchObject({
    ok: false,
    findings: [
      {
        code: "undefined-rule",
        severity: "error",
        source: "/my.ebnf",
        range: { start: { line: 1, character: 4 } },
      },
    ],
  });
});

test("merge and lint take files", async () => {
  const { folder: cwd, run } = shop({
    "api.ebnf": `${DICTIONARY}spare = string ;`,
    "docs.yaml": describingSku("Stock unit"),
  });
  await run("generate -o base.yaml");
  expect(await merge("base.yaml", ["docs.yaml"], { cwd })).toHaveProperty(
    "document.components.schemas.sku.description",
    "Stock unit",
  );
  expect(await lint(["base.yaml"], { cwd })).toMatchObject({
    ok: true,
    findings: [{ path: ["components", "schemas", "spare"] }],
  });
  expect(await lint([], { cwd, failSeverity: "warn" })).toMatchObject({
    ok: false,
    findings: [{ source: join(cwd, "api.ebnf") }],
  });
});

test("what cannot run rejects, with its findings", async () => {
  await expect(build({ cwd: shop({ "ebnf-openapi.yaml": "\nclosd: true" }).folder })).rejects.toMatchObject({
    name: "CannotRun",
    findings: [{ code: "config-invalid", range: { start: { line: 1 } } }],
  });
});

test("the built module runs, and its declarations need nothing else", async () => {
  const { exec, path } = scratch({
    "use.mts": `
      import { compile, type Finding } from "./dist/index.js";
      const result = await compile("a = string ;");
      const findings: readonly Finding[] = result.findings;
      // @ts-expect-error only a result that is ok has a document
      result.document;
      if (result.ok) console.log(findings.length, result.document.openapi);`,
  });
  const { DIST } = await import("./support/bundle.js");
  fs.symlinkSync(DIST, path("dist"));
  const tsc = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--skipDefaultLibCheck",
    "use.mts",
  ];
  expect((await exec(process.execPath, tsc)).stdout).toBe("");
  expect((await exec(process.execPath, ["use.mjs"])).stdout).toBe("0 3.0.3\n");
});
