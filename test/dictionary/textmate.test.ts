import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { CONSTRAINT_KEYS } from "../../src/dictionary/annotations/constraints.js";
import { STRUCTURAL_ROLES } from "../../src/dictionary/annotations/shapes.js";
import { ANNOTATION_NAMES, BLOCK_NAMES } from "../../src/dictionary/annotations/table.js";
import { BUILT_IN_GENERICS, BUILT_INS } from "../../src/dictionary/built-ins.js";

import { PLACES } from "../../src/dictionary/syntax/tree.js";
import { ROOT } from "../support/scratch.js";
import { coloured, disagreement, RAW_GRAMMAR } from "../support/textmate.js";

const read = (file: string) => fs.readFileSync(join(ROOT, file), "utf8");

test.each([
  ["┆letter = a ;", "letter", "entity.name.function.rule"],
  ["a = b ;\n┆größe\n  = c ;", "größe", "entity.name.function.rule"],
  ["a = b\n┆page<x> = c ;", "page", "entity.name.function.rule"],
  ["page<┆item> = { item } ;", "item", "variable.parameter"],
  ["a = ┆date-of-birth ;", "date-of-birth", "variable.other.rule"],
  ["a = ┆date: date ;", "date", "variable.other.property"],
  ["a = date: ┆date ;", "date", "support.type.primitive"],
  ["a = ...user - ┆email ;", "email", "variable.other.property"],
  ["a = ┆map<string> ;", "map", "support.type.generic"],
  ["a = ┆map + b ;", "map", "variable.other.rule"],
  ['a = ┆header "X-Id": string ;', "header", "storage.modifier.place"],
  ["a = ┆header + body ;", "header", "variable.other.rule"],
  ["a = ┆body (* The text. *) ;", "body", "variable.other.rule"],
  ["a = 1:┆n{ b } ;", "n", "constant.language.unbounded"],
  ["a = ┆-1.5 | true ;", "-1.5", "constant.numeric"],
  ["a = ┆3d ;", "3d", "variable.other.rule"],
  ["a = ┆“b” ;", "“b”", "string.quoted"],
  ["a = b ; ┆// why", "// why", "invalid.illegal"],
  ["(* ┆@closed *)", "@closed", "storage.type.annotation"],
  ["(*\n * @doc Text.\n * ┆@x-owner me\n *)", "@x-owner", "storage.type.annotation"],
  ["(*┆ @closd *)", " @closd ", "comment.block"],
  ["(* Prose.\n┆@closed *)", "@closed", "storage.type.annotation"],
  ["(*┆ Mail @closed to us. *)", " Mail @closed to us. ", "comment.block"],
  ["(* @defaults /\n @with ┆paging *)", "paging", "variable.other.rule"],
  ["(* Prose.\n Endpoint: GET /a\n Prose.\n ┆@tag A *)", "@tag", "storage.type.annotation"],
  ["(* ┆endpoint: get /a *)", "endpoint:", "keyword.control.operation"],
  ["(* Endpoint: ┆QUERY /a *)", "QUERY", "constant.language.method"],
  ["(* Endpoint: GET /a/┆{id}*)", "{id}", "variable.parameter"],
  ["(*┆ Endpoint: where we send events *)", " Endpoint: where we send events ", "comment.block"],
  ["(* Webhook: ┆opened *)", "opened", "string.unquoted.route"],
  ['(* @response ┆4XX problem "No" *)', "4XX", "constant.numeric.status"],
  ["(* @response 200 page<┆shop> *)", "shop", "variable.other.rule"],
  ['(* @response 404 ┆"No such shop" *)', '"No such shop"', "string.quoted"],
  ["(* @constraint minimum=1,\n  ┆maximum=2 *)", "maximum", "entity.other.attribute-name"],
  ['(* @constraint pattern=┆"(a*)" *)', '"(a*)"', "string.quoted"],
  ["(* @hint ┆faker city *)", "faker", "support.constant"],
  ["(* @structural ┆bare_oneof *)", "bare_oneof", "support.constant"],
  ["(* Limits.\n @array_constraints\n a: ┆minItems=1", "minItems", "entity.other.attribute-name"],
  ["(* @mutual_exclusion a, b ┆@end_mutual_exclusion *)", "@end_mutual_exclusion", "storage.type.annotation"],
])("in %j, %s is %s", (marked, text, scope) => {
  const at = marked.indexOf("┆");
  const piece = coloured(marked.replace("┆", "")).findLast(({ start }) => start <= at)!;
  expect([piece.text, piece.scopes.at(-1)]).toEqual([text, `${scope}.ebnf`]);
});

test.each([
  ["built-in", [...BUILT_INS.keys()]],
  ["built-in-generic", [...BUILT_IN_GENERICS.keys()]],
  ["place", PLACES],
  ["annotation", ANNOTATION_NAMES.filter((name) => !BLOCK_NAMES.includes(name))],
  ["block", BLOCK_NAMES],
  ["role", STRUCTURAL_ROLES],
  ["limit", CONSTRAINT_KEYS],
])("the words of the pattern `%s` are the compiler's", (name, words) => {
  const { match, begin } = RAW_GRAMMAR.repository[name];
  const [listed] = /\w+(?:\|\w+)+/.exec(match ?? begin)!;
  expect(listed.split("|").sort()).toEqual([...words].sort());
});

describe("it agrees with the lexer on comments, texts, numerals, places and names", () => {
  test.each(globSync("{examples,templates,test/released}/**/*.ebnf", { cwd: ROOT }))("in %s", (file) => {
    expect(disagreement(read(file))).toBeUndefined();
    expect(disagreement(read(file).replace(/\r?\n/g, "\r\n"))).toBeUndefined();
  });

  test("in the manual", () => {
    const blocks = globSync("docs/*.md", { cwd: ROOT }).flatMap((page) => [
      ...read(page).matchAll(/```ebnf\n(.*?)```/gs),
    ]);
    expect(blocks.length).toBeGreaterThan(15);
    expect(blocks.flatMap(([, text]) => disagreement(text!) ?? [])).toEqual([]);
  });

  test("on where a comment ends, whatever it holds", () => {
    const parts = fc.constantFrom(
      ...["(*", "*)", "(", ")", "*", '"', "'", " ", "\n", "word", ";"],
      ...["\n@doc ", "\n@constraint ", "\n@hint static ", "\n@response 200 ", "\n@structural "],
      ...["\nEndpoint: GET /a ", "\nWebhook: a.b ", "\n@array_constraints ", "@end_array_constraints "],
      ...[' pattern="(a*)" ', " pattern=^(.*)$ ", " default='(*' ", '\n@hint static "*)" '],
    );
    const ends = (text: string) => !/^comment is|as comment/.test(disagreement(text) ?? "");
    fc.assert(
      fc.property(fc.array(parts, { maxLength: 8 }), (held) => ends(`a = b (* ${held.join("")} *)\n + c ;`)),
      { seed: 1, numRuns: Number(process.env.RUNS ?? 1000) },
    );
  });
});
