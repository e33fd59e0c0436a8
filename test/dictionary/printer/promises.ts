import { expect } from "vitest";
import { formatDictionary } from "../../../src/dictionary/printer/format.js";
import { compile, reshaped } from "../../support/compile.js";

export const format = (text: string) => formatDictionary({ path: "/api.ebnf", text }).value;

const wordsOf = (text: string) => text.match(/[\p{L}\p{N}_]+/gu) ?? [];

async function outcomeOf(text: string) {
  const result = await compile(text);
  const spec = result.root && JSON.stringify([result.root, reshaped(result)]);
  return { spec, codes: result.findings.map(({ code }) => code).sort() };
}

/** Checks all that `format` promises of any text, and says whether the text gave a spec. */
export async function expectPromisesKept(text: string): Promise<boolean> {
  const formatted = format(text);
  const both = `${text}\n----\n${formatted}`;
  expect(format(formatted), both).toBe(formatted);
  expect(wordsOf(formatted), both).toEqual(wordsOf(text));
  const before = await outcomeOf(text);
  expect(await outcomeOf(formatted), both).toEqual(before);
  return before.spec !== undefined;
}
