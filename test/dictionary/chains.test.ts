import { expect, test } from "vitest";
import { compile } from "../support/compile.js";

// Longer than the call stack is deep.
const LENGTH = 12_000;

test.each<[string, (next: string) => string]>([
  ["aliases", (next) => next],
  ["optional fields", (next) => `[ ${next} ]`],
  ["spreads", (next) => `...${next}`],
  ["nullable choices", (next) => `${next} | null`],
])("a chain of %s overflows no stack", async (_, body) => {
  const rules = Array.from({ length: LENGTH }, (_, at) => `r${at} = ${body(`r${at + 1}`)} ;`);
  const { schemas } = await compile(`(* Endpoint: POST /a *)\n${rules.join("\n")}\nr${LENGTH} = k: string ;`);
  expect(Object.keys(schemas)).toHaveLength(LENGTH + 1);
});

test("spreads that double at each rule are refused", async () => {
  const rules = Array.from(
    { length: 40 },
    (_, at) => `r${at} = a: ( ...r${at + 1} ) + b: ( ...r${at + 1} ) ;`,
  );
  const { findings } = await compile(`${rules.join("\n")}\nr40 = k: string ;`);
  expect(findings.map(({ code }) => code)).toEqual(["input-limit"]);
});

test("a chain of generics overflows no stack", async () => {
  const rules = Array.from({ length: LENGTH }, (_, at) => `g${at}<x> = [ k: g${at + 1}<x> ] ;`);
  const { schemas } = await compile(`a = g0<string> ;\n${rules.join("\n")}\ng${LENGTH}<x> = k: x ;`);
  expect(Object.keys(schemas)).toHaveLength(LENGTH + 1);
});
