import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatDictionary } from "../../../src/dictionary/printer/format.js";
import { parseFile, parseStatements } from "../../../src/dictionary/syntax/parse.js";
import { ROOT } from "../../support/scratch.js";
import { expectPromisesKept, format } from "./promises.js";

const long = (letter: string) => letter.repeat(40);
const [A, B, C] = [long("a"), long("b"), long("c")];

test.each([
  ["spaces", "a=[b:c]+(d|e)+…f  -g-'h';", 'a = [ b: c ] + ( d | e ) + ...f - g - "h" ;'],
  ["bounds", "a=1 {b} 5+2 : n {c}+k:{d} n;", "a = 1{ b }5 + 2:n{ c } + k: { d }n ;"],
  ["generics", "p < a,b > =map < a >+...q < (a+b),b >;", "p<a, b> = map<a> + ...q<( a + b ), b> ;"],
  [
    "places",
    "a=header  ...r+[query\nk:x]+body'a/b':x;",
    'a = header ...r + [ query k: x ] + body "a/b": x ;',
  ],
  ["quotes", `a = “x” | '"' | 1.50 ;`, `a = "x" | '"' | 1.50 ;`],
  ["commas", "a = b + [c ,d] ; e = f,\ng ;", "a = b + [ c, d ] ;\ne =\n    f\n  , g ;"],
  ["one or more", "a = b+{b};", "a = b + { b } ;"],
  ["a missing +", "a = body[x];", "a = body [ x ] ;"],
  ["needless breaks", "a\n=\nb + k:\nc\n;", "a = b + k: c ;"],
  ["one break", "a = b + c +\nd ;", "a =\n    b\n  + c\n  + d ;"],
  ["a long rule", `a = ${A} + ${B} + ${C} ;`, `a =\n    ${A}\n  + ${B}\n  + ${C} ;`],
  ["a long enum", `a = "${A}" | "${B}" | "${C}" ;`, `a =\n    "${A}" | "${B}"\n  | "${C}" ;`],
  ["an enum's own breaks", "a = 1 | 2\n| 3 | null ;", "a =\n    1 | 2\n  | 3 | null ;"],
  ["a broken branch", "a = b + c | d\n+ e ;", "a =\n    b + c\n  | d\n    + e ;"],
  ["broken brackets", "a = b + [ c\n| d ] ;", "a =\n    b\n  + [ c\n    | d ] ;"],
  [
    "brackets after a label",
    "a = b + [ k: ( c\n| d ) ] ;",
    "a =\n    b\n  + [ k: (\n        c\n      | d\n    ) ] ;",
  ],
  ["rules on one line", "(* c *) a = b ; long = c ; (* d *)", "(* c *)\na    = b ;\nlong = c ;  (* d *)"],
  ["blank lines", "\n\na = b\n\n\n+ c ;\n\n\n\n\nd = e ;\n\n", "a =\n    b\n\n  + c ;\n\n\nd = e ;"],
  ["ISO's layout", "a\n = b (* x *)\n | cc (* y *)\n ;", "a =\n    b   (* x *)\n  | cc  (* y *)\n  ;"],
  ["a comment on several", "a = b + c (* x *)\n+ d + e ;", "a =\n    b + c  (* x *)\n  + d\n  + e ;"],
  ["a comment above a member", "a = b +\n(* x *)\nc ;", "a =\n    b\n  (* x *)\n  + c ;"],
  ["a comment after =", "a = (* x *)\nb + c ;", "a =  (* x *)\n    b + c ;"],
  ["an operator between comments", "a = b (* x *) + (* y *)\nc ;", "a =\n    b (* x *) +  (* y *)\n    c ;"],
  ["a long line with a comment", `a = ${A}+${B}+${C};(* x *)`, `a = ${A} + ${B} + ${C} ;  (* x *)`],
  ["a comment's indents", "    (* x  \n       y\n         z *)", "(* x\n   y\n     z *)"],
  ["a comment that cannot move whole", "    (* x\n y\n   z *)", "(* x\ny\n  z *)"],
])("%s", async (_, given, want) => {
  expect(format(given)).toBe(`${want}\n`);
  await expectPromisesKept(given);
});

test.each([
  ["  b=(c  |\n\td;  ", ["syntax"]],
  ["b=c", ["syntax"]],
  ["b=\"c; d='e';", ["syntax"]],
  ["// b=c;", ["syntax"]],
  ["string=? any  text ?;", []],
])("%j is left as it is, between rules that are formatted", (text, codes) => {
  const { value, findings } = formatDictionary({ path: "", text: `a=x;\n${text}\nz=x;` });
  expect(value).toBe(`a = x ;\n${text}\nz = x ;\n`);
  expect(findings.map(({ code }) => code)).toEqual(codes);
});

test("all that follows a comment that is never closed is left", () => {
  expect(format("a=x;\n(* b  \nc=x;\n\n")).toBe("a = x ;\n(* b  \nc=x;\n\n");
});

test("a file of which nothing parses is left whole", () => {
  const text = "\nopenapi: 3.0.3\n\n\n\npaths: {}";
  expect(format(text)).toBe(text);
});

test("an empty file stays empty", () => expect(format("")).toBe(""));

test("the written tree keeps `b + { b }`, which the compiler reads as one list", () => {
  const source = { path: "", text: "a = b + { b } ;" };
  expect(parseStatements(source).value.statements[0]!.body).toMatchObject({
    items: [{ name: "b" }, { min: 0 }],
  });
  expect(parseFile(source).value.rules[0]!.body).toMatchObject({ kind: "list", min: 1 });
});

const read = (name: string) => fs.readFileSync(join(ROOT, name), "utf8");
const SHIPPED = ["examples", "templates"].flatMap((folder) =>
  fs
    .readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .flatMap((name) => (name.endsWith(".ebnf") ? join(folder, name) : [])),
);

test.each(SHIPPED)("%s is formatted", (name) => expect(format(read(name))).toBe(read(name)));

test("the manual's example is what the printer writes", () => {
  const [, given, want] = /```text\n(.*?)```.*?```ebnf\n(.*?)```/s.exec(read("docs/format.md"))!;
  expect(format(given!)).toBe(want);
});
