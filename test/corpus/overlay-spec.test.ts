// The test files of the OpenAPI Initiative's Overlay Specification (Apache 2.0).
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { merged } from "../overlay/support.js";

const CORPUS = join(import.meta.dirname, "../../../shared/corpus/overlay-spec");
const read = (...path: string[]) => readFileSync(join(CORPUS, ...path), "utf8");

test.each(readdirSync(join(CORPUS, "compliant-sets")))("%s gives its output", async (set) => {
  const [base, overlay, output] = ["openapi", "overlay", "output"].map((name) =>
    read("compliant-sets", set, `${name}.yaml`),
  );
  const { root, findings } = await merged(base, [overlay]);
  expect(root).toEqual(parse(output));
  expect(findings.filter(({ severity }) => severity === "error")).toEqual([]);
});

const documents = ["v1.0", "v1.1"].flatMap((version) =>
  ["pass", "fail"].flatMap((verdict) =>
    readdirSync(join(CORPUS, "tests", version, verdict)).map((name) => [version, verdict, name]),
  ),
);

test.each(documents)("%s/%s/%s is judged as named", async (version, verdict, name) => {
  const { findings } = await merged("openapi: 3.1.0\ninfo: { title: T, version: '1' }\npaths: {}", [
    read("tests", version, verdict, name),
  ]);
  const errors = new Set(findings.filter(({ severity }) => severity === "error").map(({ code }) => code));
  expect([...errors]).toEqual(verdict === "fail" ? ["overlay-invalid"] : []);
});
