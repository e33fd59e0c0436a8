import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseFile } from "../../src/dictionary/syntax/parse.js";
import { RuleParser } from "../../src/dictionary/syntax/parser.js";

function showWritten(node): string {
  if (node.kind === "name") return node.name;
  if (node.kind === "literal") return node.value;
  if (node.kind === "group") return showWritten(node.inner);
  if (node.kind === "sequence") return node.items.map(showWritten).join(" ");
  if (node.kind === "choice") return `<${node.items.map(showWritten).join(" or ")}>`;
  return `${node.kind}<${showWritten(node.inner)}>`;
}

function showParsed(node): string {
  if (node.type === "Terminal") return node.label;
  if (node.type === "NonTerminal") return node.name;
  const parts = node.definition.map(showParsed);
  if (node.type === "Alternation") return `<${parts.join(" or ")}>`;
  const wrapper = { Option: "optional", Repetition: "list" }[node.type];
  return wrapper ? `${wrapper}<${parts.join(" ")}>` : parts.join(" ");
}

test("grammar/dictionary.ebnf has the parser's productions, and Chevrotain finds them unambiguous", () => {
  const text = readFileSync(new URL("../../grammar/dictionary.ebnf", import.meta.url), "utf8");
  const { rules } = parseFile({ path: "", text }).value;
  const productions = new RuleParser({ validate: true }).getSerializedGastProductions();
  expect(Object.fromEntries(rules.map(({ name, body }) => [name, showWritten(body)]))).toEqual(
    Object.fromEntries(productions.map((rule: any) => [rule.name, showParsed(rule)])),
  );
});
