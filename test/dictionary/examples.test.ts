import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { valueAt } from "../../src/json/pointer.js";
import { bodyPath, compile, exampleValues, validator } from "../support/compile.js";

/** The request examples of the first rule, which Ajv has accepted. */
async function examplesOf(rules: string) {
  const { root, findings } = await compile(`(* Endpoint: POST /a *)\n${rules}`);
  expect(findings).toEqual([]);
  const values = exampleValues(valueAt(root, bodyPath("/a")));
  const check = validator(root);
  expect(values.filter((value) => !check([...bodyPath("/a"), "schema"], value))).toEqual([]);
  return values;
}

test.each<[string, string, unknown]>([
  ["string", "@hint static 007", "007"],
  ["string", "@hint static 12", "12"],
  ["string", '@hint static ""', ""],
  ["string", "@hint static Suite 4, rear", "Suite 4, rear"],
  ["integer", "@hint static 12", 12],
  ["boolean", "@hint static false", false],
  ["( integer | null )", "@hint static 3", 3],
  ["( 'x' | 'y' )", "@hint static y", "y"],
  ["object", '@hint static {"a": [1]}', { a: [1] }],
  ["2{ string }", "@hint static x", ["x", "x"]],
  ["{ integer }", "@hint static [1, 2]", [1, 2]],
  ["integer", "@hint random_int 7 7", 7],
  ["integer", "@constraint default=20", 20],
  ["integer", "@constraint maximum=-3", -3],
  ["integer", "@constraint exclusiveMinimum=10, multipleOf=5", 15],
  ["number", "@constraint exclusiveMinimum=0, exclusiveMaximum=0.01", 0.005],
  ["number", "@constraint minimum=0.05, maximum=0.3, multipleOf=0.25", 0.25],
  ["string", "@constraint maxLength=2", "ex"],
  ["string", "@constraint minLength=30", expect.stringMatching(/^.{30}$/)],
  ["string", "@constraint pattern=^[A-Z]{2}-\\d{4}$", expect.stringMatching(/^[A-Z]{2}-\d{4}$/)],
  [
    "string",
    "@constraint pattern=^[a-f]+$, minLength=40, maxLength=40",
    expect.stringMatching(/^[a-f]{40}$/),
  ],
  ["string", "@constraint pattern=^\\p{Lu}\\p{Ll}+$", expect.stringMatching(/^A/)],
  ["3{ ( 'x' | 'y' | 'z' ) }", "@constraint uniqueItems=true", ["x", "y", "z"]],
  [
    "3{ integer }",
    "@constraint uniqueItems=true\n@hint static 9",
    [9, expect.any(Number), expect.any(Number)],
  ],
  ["string", "@hint faker state_abbr", expect.stringMatching(/^[A-Z]{2}$/)],
  ["string", "@hint faker first_name\n@constraint maxLength=1", "e"],
  ["email", "@hint faker email", expect.stringMatching(/@example\./)],
])("a field of %s with %j", async (type, annotation, want) => {
  expect((await examplesOf(`a = k: ${type} (* ${annotation} *) ;`))[0]).toEqual({ k: want });
});

test("each built-in name gets a value of its format", async () => {
  const names = ["date", "datetime", "time", "duration", "uri", "url", "email", "uuid", "int32", "int64"];
  const rule = `a = ${names.join(" + ")} ;`;
  const ajv = new Ajv();
  addFormats(ajv);
  expect(ajv.validate((await compile(rule)).schemas.a, (await examplesOf(rule))[0])).toBe(true);
});

test("a routing number has its check digit", async () => {
  const [{ k }] = await examplesOf("a = k: string (* @hint aba_routing_number *) ;");
  expect(k).toMatch(/^\d{9}$/);
  expect([...k].reduce((sum, digit, at) => sum + digit * [3, 7, 1][at % 3]!, 0) % 10).toBe(0);
});

test("a use's narrower limit overrules the rule's hint", async () => {
  const given = "a = n (* @constraint maximum=5 *) + k: string ;\nn = integer ; (* @hint static 50 *)";
  expect((await examplesOf(given))[0].n).toBe(1);
});

test("a drawn value does not depend on the other rules", async () => {
  const rules = "city = string ; (* @hint faker city *)\nn = integer ; (* @hint random_int 1 99999 *)";
  const [alone] = await examplesOf(`a = city + n ;\n${rules}`);
  const [among] = await examplesOf(`a = k: string (* @hint faker name *)\n + n + city ;\n${rules}`);
  expect(among).toMatchObject(alone);
});

test("choices vary side by side until every branch is shown", async () => {
  const values = await examplesOf(
    "a = s + { t } + ( x: 1 | y: 2 ) ; s = p: 1 | inner ; inner = q: 1 | r: 1 ; t = u: 1 | v: 1 ;",
  );
  expect(values).toEqual([
    { s: { p: 1 }, ts: [{ u: 1 }], x: 1 },
    { s: { q: 1 }, ts: [{ v: 1 }], y: 2 },
    { s: { r: 1 }, ts: [{ u: 1 }], x: 1 },
  ]);
});

test("fields that exclude each other take turns, and still show their branches", async () => {
  const values = await examplesOf(
    "a = [ s ] + [ k: 1 + j: 2 ] ; s = p: 1 | q: 1 ;\n(* @mutual_exclusion s, k *)",
  );
  expect(values).toEqual([{ s: { p: 1 } }, { k: 1, j: 2 }, { s: { q: 1 } }]);
});

test("a value is changed until the combinations hold", async () => {
  const block = "k=x: j must be one of (q)\nj=q: k must be one of (y)";
  const given = `a = k: ( 'x' | 'y' ) + j: ( 'p' | 'q' ) ;\n(* @valid_combinations\n${block}\n@end_valid_combinations *)`;
  expect(await examplesOf(given)).toEqual([{ k: "y", j: "q" }]);
});

test("a recursive rule is shown one level deep", async () => {
  expect(await examplesOf("a = k: 1 + [ kids: { a } ] ;")).toEqual([{ k: 1, kids: [{ k: 1 }] }]);
});

test("a request leaves out what is readOnly", async () => {
  expect(await examplesOf("a = k: 1 + [ id: integer ] (* @constraint readOnly=true *) ;")).toEqual([
    { k: 1 },
  ]);
});

test("what goes in a request is decided by the inline branch that the example takes", async () => {
  const given = `a = k: 1 + ( ( b: hidden + e: 1 ) | ( b: shown + e: 2 ) ) ;
    hidden = [ n: integer ] (* @constraint readOnly=true *) ;
    shown = n: 5 ;`;
  expect(await examplesOf(given)).toEqual([
    { k: 1, b: {}, e: 1 },
    { k: 1, b: { n: 5 }, e: 2 },
  ]);
});

test("a recursive list stops soon", async () => {
  expect(await examplesOf("a = k: b ; b = 1{ b } | true ;")).toEqual([
    { k: [[true]] },
    { k: [true] },
    { k: true },
  ]);
});

test("a pattern that backtracks without end still gets its example", async () => {
  const given =
    'a = addressForTheConfirmationOfEveryDelivery: string (* @constraint pattern="^([a-z]+-?)*@x$" *) ;';
  expect(Object.values((await examplesOf(given))[0])).toEqual([expect.stringMatching(/@x$/)]);
});

test("a hint is a multiple in decimal", async () => {
  const { schemas, findings } = await compile(
    "a = number ; (* @constraint multipleOf=0.01 *) (* @hint static 19.99 *)",
  );
  expect([schemas.a.example, findings]).toEqual([19.99, []]);
});

test.each(["number", "integer", "share", "string"])("5,000 items of %s can all differ", async (item) => {
  const given = `a = k: 5000{ ${item} } (* @constraint uniqueItems=true *) ;
    share = number ; (* @constraint minimum=-1, maximum=1 *)`;
  const { root } = await compile(`(* Endpoint: POST /a *)\n${given}`);
  expect(new Set(exampleValues(valueAt(root, bodyPath("/a")))[0].k).size).toBe(5000);
});

test("each of many recursive branches that overlap gets its example", async () => {
  const names = Array.from({ length: 30 }, (_, n) => `b${n}`);
  const branches = names.map((name) => `${name} = l: a + r: a + [ ${name}Mark: 1 ] ;`).join("\n");
  const { root } = await compile(
    `(* Endpoint: POST /a *)\na = ( k: 1 ) | ${names.join(" | ")} ;\n${branches}`,
  );
  const fields = exampleValues(valueAt(root, bodyPath("/a"))).flatMap((value) => Object.keys(value));
  expect(fields).toEqual(expect.arrayContaining(names.map((name) => `${name}Mark`)));
});
