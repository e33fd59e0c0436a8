import { expect, test } from "vitest";
import { fromPointer } from "../../src/json/pointer.js";
import { compile, validator } from "../support/compile.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const RECORDS = "b = k: 1 ; c = j: 1 ; d = k: 1 + j: 1 ;";

test.each<[string, string, object, object?]>([
  ["branches that do not overlap", "a = b | c ;", { oneOf: [ref("b"), ref("c")] }],
  [
    "branches that overlap",
    "a = b | d ;",
    { oneOf: [{ allOf: [ref("b"), { not: { required: ["j"] } }] }, ref("d")] },
  ],
  [
    "a described reference",
    "a = b ; (* B. *)",
    { description: "B.", allOf: [ref("b")] },
    { description: "B.", ...ref("b") },
  ],
  [
    "a nullable type",
    "a = string | null ;",
    { type: "string", nullable: true },
    { type: ["string", "null"] },
  ],
  [
    "a nullable reference",
    "a = b | null ;",
    { anyOf: [ref("b"), { type: "object", nullable: true, enum: [null] }] },
    { anyOf: [ref("b"), { type: "null" }] },
  ],
  ["one literal", "a = 'x' ;", { type: "string", enum: ["x"] }],
  ["an integer past 2^53", "a = 9007199254740993 ;", { type: "integer", enum: [9007199254740993n] }],
  [
    "a hint",
    "a = string ; (* @hint static x *)",
    { type: "string", example: "x" },
    { type: "string", examples: ["x"] },
  ],
  [
    "a default read as its type",
    "a = string ; (* @constraint default=7 *)",
    { type: "string", default: "7" },
  ],
  ["@deprecated", "a = string ; (* @deprecated *)", { type: "string", deprecated: true }],
  [
    "a discriminator",
    "a = 'by card' + b | 'cash' ; (* @structural discriminated_oneof t *)",
    {
      oneOf: [ref("aByCard"), ref("aCash")],
      discriminator: {
        propertyName: "t",
        mapping: { "by card": ref("aByCard").$ref, cash: ref("aCash").$ref },
      },
    },
  ],
])("%s", async (_, given, in30, in31 = in30) => {
  expect((await compile(`${given}\n${RECORDS}`, { version: "3.0" })).schemas.a).toEqual(in30);
  expect((await compile(`${given}\n${RECORDS}`, { version: "3.1" })).schemas.a).toEqual(in31);
});

test("a name outside OpenAPI's alphabet gets a safe, unique component", async () => {
  const { schemas } = await compile("café = string ; cafe = string ; 名 = string ; __proto__ = string ;");
  expect(Object.keys(schemas)).toEqual(["cafe2", "cafe", "u540d", "__proto__"]);
  expect(schemas.cafe2.title).toBe("café");
});

test("twice the inline choices give twice the output", async () => {
  const sizeOf = async (count: number) => {
    const choices = Array.from(
      { length: count },
      (_, n) => `( a${n + 10}: string | b${n + 10}: string + c${n + 10}: 1 )`,
    );
    return JSON.stringify((await compile(`a = ${choices.join(" + ")} ;`)).schemas).length;
  };
  expect(await sizeOf(40)).toBeLessThan(2 * (await sizeOf(20)));
});

test("rules that are inlined or reserved count as used", async () => {
  const given = `(* Endpoint: GET /a *) query = ...part + e ; part = k: 1 ; e = joined | 'x' ; joined = 'y' ;
    later = string ; (* @reserved for next year *)
    idle = string ;`;
  expect([...(await compile(given)).compiled.usedSchemas].sort()).toEqual([
    "joined",
    "later",
    "part",
    "query",
  ]);
});

test.each([
  ["/components/schemas/b", "a = string ;\n┆b = string ;"],
  ["/components/schemas/a/properties/j/type", "a = k: 1 + ┆j: string ;"],
  ["/components/schemas/a/required/1", "a = k: 1 + ┆j: string ;"],
  ["/components/schemas/a/properties/k", "a = ...b ; b = ┆k: 1 ;"],
  ["/components/schemas/a/enum/1", "a = 'x' | b ; b = ┆'y' ;"],
  ["/components/schemas/a/oneOf/1", "a = k: 1 | ┆j: 1 ;"],
  ["/components/schemas/a/description", "(* ┆Text. *)\na = string ;"],
  [
    "/components/schemas/a/minimum",
    "a = integer ;\n(* @numeric_constraints\n┆a: exclusiveMinimum=1\n@end_numeric_constraints *)",
  ],
  ["/components/schemas/a/allOf/0/not", "a = [ k: 1 ] + [ j: 1 ] ;\n(* @mutual_exclusion ┆k, j *)"],
  ["/paths/~1a/post/responses/200", "(* Text.\n┆Endpoint: POST /a *) a = k: 1 ;"],
  ["/paths/~1a/post/summary", "(* ┆Text.\nEndpoint: POST /a *) a = k: 1 ;"],
  ["/paths/~1a/get/parameters/0/name", "(* Endpoint: GET /a *) a = ┆k: 1 ;"],
  ["/tags/0", "(* Endpoint: GET /a\n┆@tag t *) a = k: 1 ;"],
  ["/info/contact", "┆(* First line. *)\na = string ;"],
])("the origin of %s", async (pointer, given) => {
  const { compiled, cursor } = await compile(given);
  expect(compiled.spec.origins.at(compiled.spec.root, fromPointer(pointer)).start).toBe(cursor);
});

const many = (count: number, branch: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => branch(n + 100)).join(" | ");

test.each([
  {
    name: "a choice",
    given: (count) => `a = ${many(count, (n) => `id: 1 + [ f${n}: 1 + g${n}: 1 ]`)} | string ;`,
  },
  {
    name: "an inline choice",
    given: (count) => `a = [ x: 1 ] + ( ${many(count, (n) => `id: 1 + f${n}: 1 + g${n}: 1`)} ) ;`,
  },
])("$name of many guarded branches stays exact, and of linear size", async ({ name, given }) => {
  const [small, large] = await Promise.all([compile(given(60)), compile(given(120))]);
  expect(JSON.stringify(large.schemas).length).toBeLessThan(2.1 * JSON.stringify(small.schemas).length);
  const one = { id: 1, f100: 1, g100: 1 };
  const values = [one, { ...one, f101: 1 }, { ...one, f101: 1, g101: 1 }, { id: 1, f100: 1 }, { id: 1 }, "s"];
  const check = validator(small.root);
  const accepted = values.filter((value) => check(["components", "schemas", "a"], value));
  expect(accepted).toEqual(name === "a choice" ? [one, { id: 1 }, "s"] : [one]);
});

test("a branch is not refused because an inline choice in another lets its fields pass", async () => {
  const { root } = await compile(
    "r = k: 1 + ( ( ( a: string | c: string ) + b: 1 ) | ( a: string + b: 1 + c: integer ) ) ;",
  );
  expect(validator(root)(["components", "schemas", "r"], { k: 1, a: "x", b: 1, c: 2 })).toBe(true);
});
