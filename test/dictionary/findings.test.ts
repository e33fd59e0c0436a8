import { describe, expect, test } from "vitest";
import { compileDictionary } from "../../src/emit/compile.js";
import { compile } from "../support/compile.js";

const ERROR_RULE =
  'errorResponse = errorCode: ( "A" | "B" ) + errorMessage: string + [ errorDetails: object ] ;\n';
const PAIR = 'r = [ a: ( "x" | "y" ) ] + [ b: ( "p" | "q" ) ] ;\n';

/** For each code: a dictionary with that one finding, at the ┆, and words that it must say. */
const ROWS: Record<string, [given: string, says: string][]> = {
  syntax: [
    ["a = k: string┆[] ;", "`{ x }`"],
    ["a = ┆b\n\nb = string ;", "does not end with `;`"],
    ["a = { string ┆}", "Add `;`"],
    ["a = b ┆+ ; b = string ;", "after `+`"],
    ["a ┆= ;", "after `=`"],
    ["a = b ┆c ; b = string ; c = string ;", "Nothing joins `b` and `c`"],
    ["a = ┆( b + c ;", "`(` is not closed"],
    ["a = ┆[ b } ;", "`[` is not closed"],
    ["a = b ┆) ;", "closes nothing"],
    ['a = ┆"open ;\nb = string ;', "quote is not closed"],
    ["a = string ;\n┆(* open\nb = string ; (* closed *)", "never closed"],
    ["a = string ; ┆*)", "closes no comment"],
    ["a = ┆? any letter ? ;", "special sequence"],
    ["a = 3 ┆* string ;", "repetition"],
    ["a = 3 ┆* string + 2 * number ;", "repetition"],
    ["a = string┆* + number* ;", "repetition"],
    ["a = number ┆* units: kg * ;", "Yourdon"],
    ["┆/* One;\n * a = two. */\na = number ;", "(* text *)"],
    ['a = string ┆- "x" ;', "exception"],
    ["a ┆::= string ;", "no `=` follows"],
    ["┆first name = string ;", "no space in the name"],
    ["┆// note\na = string ;", "(* text *)"],
    ["a = string ; ┆| integer ;", "Remove the `;`"],
    ["a = string ┆\u0000 ;", "U+0000"],
    ["a = ┆k: [ string ] ;", "[ k: x ]"],
    ['a = ┆k: "x" | "y" ;', "k: ( a | b )"],
    ["a = j: string + ┆k: string | null ;", "takes one term"],
    ["a = k: j┆: string ;", "follows no field name"],
    ["a = ┆5{ string }2 ;", "at least 5 and at most 2"],
    ["a = 1:2{ string }┆3 ;", "two upper bounds"],
    ["a = ┆1.5{ string } ;", "whole number"],
    ["a = ┆...b + k: string ; b = string ;", "needs a record"],
  ],
  "undefined-rule": [
    ["a = k: ┆float ;", "Did you mean `number`?"],
    ["a = ┆custmer + b ; b = { custmer } ; customer = string ;", "Did you mean `customer`?"],
    ["a = ┆old ;\n(* old = string ; *)", "commented out"],
    ["a = k: ┆String ;", "Did you mean `string`?"],
    ["a = ┆...b + k: string ;", "`b` is not defined"],
  ],
  "endless-rule": [
    ["c = a + k: string ; ┆a = b ; b = a ;", "a -> b -> a"],
    ["┆a = k: string + a ;", "a -> a"],
    ["┆a = 1{ b } ; b = k: a ;", "a -> b -> a"],
    ["┆a = ( l: a | r: a ) + k: string ;", "needs itself"],
    ["a = k: string + ┆...a ;", "into itself"],
  ],
  "duplicate-field": [
    ["a = k: string\n + [ ┆k: integer ] ;", "at line 1"],
    ["a = items: string + ┆{ string } ;", "`items`"],
    ["a = k: string + ┆...b ; b = k: string ;", "`k`"],
    ["a = k: string + ( ┆k: string | j: string ) ;", "`k`"],
    ["(* @case snake *)\na = user_id: string + ┆userId: string ;", "`user_id`"],
  ],
  "unnamed-field": [
    ["a = k: string + ┆integer ;", "name: integer"],
    ["a = k: string + ( email | ┆null ) ;", "x | null"],
  ],
  "duplicate-endpoint": [
    [
      "(* Endpoint: PUT /a/{x} *) a = k: string ;\n(* ┆Endpoint: put /a/{y} *) b = k: string ;",
      "`a` at line 1",
    ],
  ],
  "duplicate-rule": [["a = string ;\n┆a = integer ;", "at line 1"]],
  "reserved-type": [["┆string = ? any text ? ;", "ignored"]],
  "list-of-itself": [
    ["entries = { ┆entries } ; entry = string ;", "`entries = { entry }`?"],
    ["boxes = { ┆boxes } ;", "with a rule `box`"],
  ],
  "missing-plus": [["a = [ k: string ] ┆[ j: string ] ;", "Add the `+`"]],
  "redundant-group": [["a = k: string + ┆( b ) ; b = string ;", "Yourdon"]],
  "unnamed-literal": [['a = ┆"A" + k: string ;', "discriminated_oneof"]],
  "ambiguous-choice": [
    ["a = ┆integer | number ;", "`integer` and `number`"],
    ["a = ┆{ string } | { integer } ;", "both"],
    ["a = k: string + ( ┆[ b: string ] | [ c: string ] ) ;", "`[ b: string ]` and `[ c: string ]`"],
  ],
  "orphan-endpoint": [
    ["a = string ;\n(* ┆Endpoint: POST /a *)", "No rule follows"],
    ["(* ┆Endpoint: POST /a\nold = k: string ; *)\na = string ;", "no live rule `old`"],
  ],
  "unknown-annotation": [
    ["a = string ; (* ┆@hnit static x *)", "Did you mean `@hint`?"],
    ['a = "x" (* ┆@deprecated *) | "y" ;', "part of an enum"],
    ["a = k: string ; b = j: string ;\n(* @mutual_exclusion ┆k, j *)", "no effect"],
  ],
  "query-constraint": [
    ["(* Endpoint: GET /a *) a = [ n: string ] + ( ┆k: string | j: string ) ;", "`GET /a`"],
    ["(* Endpoint: GET /a *) a = ┆[ k: string + j: string ] ;", "does not enforce"],
  ],
  "no-example": [
    ['(* Endpoint: POST /a *) ┆a = k: string (* @constraint pattern="^a$", minLength=2 *) ;', "@hint"],
  ],
  "possible-mistake": [
    ["a = string ; (* ┆A name. @constraint maxLength=3 *)", "comment of its own"],
    ["(* ┆Endpoint GET /a *)\na = k: string ;", "`Endpoint: GET /a`"],
    ["(* ┆Endpoint: GET /a/:id *) a = id: integer ;", "`{id}`"],
    ["(* ┆Endpoint: GET /a/{bookID} *) a = bookId: integer ;", "`{bookId}`?"],
    ["(* ┆Endpoint: GET /me\n@response 200 user *) user = name: string ;", "@request none"],
  ],
  "unknown-token": [
    [
      `${ERROR_RULE}(* @http_error_map\n400: errorCodes=A\n@end_http_error_map\n@error_examples\nA\n┆details: {"a": "{x}", "b": {y}}\n@end_error_examples *)`,
      "`{x}` and `{y}`",
    ],
  ],
  "input-limit": [[`a = ${"( ".repeat(100)}┆( string ${")".repeat(101)} ;`, "100 deep"]],
  "bad-annotation": [
    ["a = integer ; (* ┆@constraint minimum=9, maximum=3 *)", "No value"],
    ["a = integer ; (* ┆@constraint exclusiveMinimum=1, exclusiveMaximum=2 *)", "No value"],
    ["a = b ; (* ┆@constraint maximum=0 *)\nb = integer ; (* @constraint minimum=1 *)", "No value"],
    ["a = { string }2 ; (* ┆@constraint minItems=3 *)", "No value"],
    ["a = integer ; (* ┆@constraint minLength=1 *)", "is for a string"],
    ["a = { string } ; (* ┆@constraint maxLength=1 *)", "items of a list"],
    ["a = integer ; (* ┆@constraint minimun=1 *)", "`minimum`?"],
    ["a = integer ; (* ┆@constraint minimum=low *)", "takes a number"],
    ["a = integer ; (* ┆@constraint minimum=1 maximum=2 *)", "commas"],
    ['a = string ; (* ┆@constraint pattern="(" *)', "regular expression"],
    ["a = integer ; (* ┆@constraint minimum=1, default=0 *)", "default 0"],
    ["a = integer ; (* ┆@hint static many *)", "no value"],
    ['a = integer ; (* ┆@hint static "7" *)', "Quotes"],
    ['a = "x" | "y" ; (* ┆@hint static z *)', "no value"],
    ["a = date ; (* ┆@hint static tomorrow *)", "breaks the limits"],
    ["a = integer ; (* @constraint maximum=5 *) (* ┆@hint random_int 6 9 *)", "breaks the limits"],
    ["a = integer ; (* ┆@hint random_int 9 *)", "not a hint"],
    ["a = string ; (* ┆@hint faker frist_name *)", "`first_name`?"],
    ["a = integer ; (* ┆@hint faker city *)", "no value"],
    ["a = string ; (* ┆@closed *)", "no fields"],
    ["a = k: string (* ┆@closed *) ;", "belongs to a rule"],
    ["a = k: string ; (* ┆@case kebab *)", "@case snake"],
    ["a = k: string\n(* ┆@constraint minLength=1 *)\n;", "No field follows"],
    ["a = string ;\n(* ┆@doc Lost. *)", "No rule follows"],
    ["(* ┆@summary Lost. *)\na = string ;", "follows no `Endpoint:`"],
    ["a = k: string ; (* ┆@structural single_field_wrapper *)", "a = b"],
    ['a = b | "x" ; (* ┆@structural named_wrapper_oneof *)\nb = string ;', "has none"],
    [
      "a = b | c ; (* ┆@structural discriminated_oneof t *)\nb = 'b' + k: string ; c = k: string ;",
      "`c` has no",
    ],
    ["a = 'x' + k: string | 'x' + j: string ; (* ┆@structural discriminated_oneof t *)", "both have"],
    ["a = 'x' | 'z' ; (* ┆@structural discriminated_oneof t *)\nt = 'x' | 'y' ;", "does not list"],
    ["(* ┆Endpoint: FETCH /a *) a = k: string ;", "not an HTTP method"],
    ["(* ┆Endpoint: POST a *) a = k: string ;", "no path"],
    ["(* ┆Endpoint: GET /a?k=1 *) a = k: string ;", "query parameters"],
    ["(* Endpoint: POST /a\n┆@response 201 bb *) a = k: string ; b = string ;", "No rule is called `bb`"],
    ["(* Endpoint: POST /a\n┆@response created *) a = k: string ;", "STATUS"],
    ["(* Endpoint: POST /a\n┆@request nothing *)", "No rule is called"],
    ["(* ┆@numeric_constraints\na: minimum=1 *) a = integer ;", "has no end"],
    ["(* @numeric_constraints\n┆age: minimum=1\n@end_numeric_constraints *) ago = integer ;", "`ago`?"],
    [`${PAIR}(* @mutual_exclusion ┆a, nope *)`, "`nope`"],
    ["r = a: string + b: string ;\n(* @mutual_exclusion ┆a, b *)", "requires them together"],
    [`${PAIR}(* @valid_combinations\n┆a=x: b must be one of (p|z)\n@end_valid_combinations *)`, "`z` is not"],
    [`${PAIR}(* @valid_combinations\n┆a is x\n@end_valid_combinations *)`, "must be one of"],
    ["(* @http_error_map\n┆400: errorCodes=A\n@end_http_error_map *)", "needs a rule `errorResponse`"],
    [`${ERROR_RULE}(* @http_error_map\n┆400: errorCodes=C\n@end_http_error_map *)`, '"C" is not'],
    [`${ERROR_RULE}(* @error_examples\n┆B\n@end_error_examples *)`, "does not list `B`"],
  ],
};

describe.each(Object.entries(ROWS))("%s", (code, rows) => {
  test.each(rows)("%j", async (given, says) => {
    const { findings, cursor, root } = await compile(given);
    expect(findings.map((found) => [found.code, found.span.start])).toEqual([[code, cursor]]);
    expect(`${findings[0]!.message} ${findings[0]!.remedy}`).toContain(says);
    expect(root === undefined).toBe(findings[0]!.severity === "error");
  });
});

test("one run reports every fault, in the order of the file, and a broken rule causes no others", async () => {
  const { labels } = await compile(
    "a = b + nope ;\nb = + ;\nc = c ;\nd = a + a ;\ne = integer ; (* @hint static x *)",
  );
  expect(labels).toEqual([
    "undefined-rule:1",
    "syntax:2",
    "endless-rule:3",
    "duplicate-field:4",
    "bad-annotation:5",
  ]);
});

test("an undefined name is a string where the config lowers the finding", async () => {
  const { schemas, labels } = await compile("a = [ nope ] ;", { undefinedIsString: true });
  expect([labels, schemas.a.properties.nope]).toEqual([["undefined-rule:1"], { type: "string" }]);
});

test("several files share one set of names, and a duplicate names the other file", async () => {
  const sources = [
    { path: "/one.ebnf", text: "a = b + c ;\nc = string ;" },
    { path: "/two.ebnf", text: "b = string ;\nc = integer ;" },
  ];
  const { value, findings } = await compileDictionary(sources, { version: "3.0" });
  expect(findings).toMatchObject([
    { span: { source: sources[1] }, message: expect.stringContaining("one.ebnf:2") },
  ]);
  expect(value!.spec.root).toMatchObject({ components: { schemas: { c: { type: "integer" } } } });
});

test("a stray line hides no fault of the rule after it", async () => {
  expect((await compile("// note\n(* Endpoint: POST /a *)\na ::= k: string ;")).labels).toEqual([
    "syntax:1",
    "syntax:3",
  ]);
});
