import { describe, expect, test } from "vitest";
import { fromPointer, valueAt } from "../../src/json/pointer.js";
import { bodyPath, compile, reshaped, validator, VERSIONS } from "../support/compile.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const has = (...required: string[]) => ({ required });
const SCALARS = "k = integer ; j = integer ; m = integer ;";

async function written(given: string, options = {}) {
  const root = reshaped(await compile(`${given}\n${SCALARS}`, options));
  return { root, schemas: root.components.schemas };
}

describe("a record's rules", () => {
  test("are one `not` in 3.0", async () => {
    const { schemas } = await written("a = [ k | j ] + [ m + n: 1 ] ; b = k + [ j | m ] ;");
    const anyOf = [has("k", "j"), { ...has("m"), not: has("n") }, { ...has("n"), not: has("m") }];
    expect(schemas.a.not.allOf).toEqual([{ type: "object" }, { anyOf }]);
    expect(schemas.b.not).toMatchObject({ type: "object", ...has("j", "m") });
    expect(Object.keys(schemas.a)).toEqual(["description", "type", "properties", "not"]);
  });

  test("are `dependentRequired` and `not` in 3.1", async () => {
    const { schemas } = await written("a = [ k | j ] + [ m + n: 1 ] ;", { version: "3.1" });
    expect(schemas.a).toMatchObject({
      dependentRequired: { m: ["n"], n: ["m"] },
      not: { type: "object", ...has("k", "j") },
    });
    expect(schemas.a).not.toHaveProperty("allOf");
  });

  test.each([
    ["a = m + ( k | j ) ;", "Send exactly one of `k` and `j`."],
    ["a = [ k | j | m ] ;", "Send at most one of `k`, `j` and `m`."],
    ["a = m + ( k | j | k + j ) ;", "Send at least one of `k` and `j`."],
    ["a = [ k + j ] ;", "Send `k` and `j` together, or neither."],
    ["a = [ k + [ j ] ] ;", "Send this set of fields, or none of them:\n\n- `k`, and optionally `j`"],
    [
      "a = [ k ] + [ j ] ; (* @mutual_exclusion k, j\n@end_mutual_exclusion *)",
      "Send at most one of `k` and `j`.",
    ],
    [
      "a = x: ( 1 | 2 ) + y: ( 'p' | 'q' ) ; (* @valid_combinations\nx=1: y must be one of (p)\n@end_valid_combinations *)",
      'If `x` is `1`, `y` must be `"p"`.',
    ],
    [
      "a = m + ( t: 1 + k | t: 2 + ( j | n: 1 ) ) ;",
      "Send exactly one of these sets of fields:\n\n- `t` as `1` and `k`\n- `t` as `2`: Send exactly one of `j` and `n`.",
    ],
    ["a = m + ( '`': 1 | j ) ;", "Send exactly one of `` ` `` and `j`."],
    ["(* @doc Text. *)\na = [ k | j ] ;", "Text.\n\nSend at most one of `k` and `j`."],
  ])("%s is said in a sentence", async (given, want) => {
    expect((await written(given, { describeFrom: "annotations" })).schemas.a.description).toBe(want);
  });

  test("are said again where the record's description is not shown", async () => {
    const { root, schemas } = await written(
      "(* Endpoint: POST /a *) a = [ k | j ] ;\nb =\n x: a (* Own. *)\n + k ;",
    );
    const sentence = "Send at most one of `k` and `j`.";
    expect(root.paths["/a"].post.requestBody.description).toBe(sentence);
    expect(schemas.b.properties.x.description).toBe(`Own.\n\n${sentence}`);
  });

  test.each(VERSIONS)("of many fields stay exact and short in %s", async (version) => {
    const fields = Array.from({ length: 40 }, (_, n) => `f${n}: 1`);
    const { root, schemas } = await written(`a = k + ( ${fields.join(" | ")} ) ;`, { version });
    const values = [{ k: 1 }, { k: 1, f3: 1 }, { k: 1, f3: 1, f39: 1 }];
    const check = validator(root);
    expect(values.map((value) => check(["components", "schemas", "a"], value))).toEqual([false, true, false]);
    expect(JSON.stringify(schemas.a).length).toBeLessThan(4000);
  });
});

describe.each(VERSIONS)("in OpenAPI %s", (version) => {
  test.each([false, true])("branches that overlap become one record, if closed is %s", async (closed) => {
    const { schemas } = await written("a = k | j | b ;\nb = k + m ; (* Two. *)", { version, closed });
    expect(Object.keys(schemas.a.properties)).toEqual(["k", "j", "m"]);
    expect(schemas.a.description).toBe(
      "Send exactly one of these sets of fields:\n\n- `k`\n- `j`\n- `k` and `m`: Two.",
    );
    expect([schemas.a.oneOf, schemas.a.additionalProperties]).toEqual([
      undefined,
      closed ? false : undefined,
    ]);
  });

  test.each([
    ["a field has two types", "a = b | c ; b = x: number ; c = x: integer + k ;"],
    [
      "a field goes one way",
      "a = b | c ; b = x: 1 ; c = x: 1 + r ;\nr = integer ; (* @constraint readOnly=true *)",
    ],
    ["one holds the choice", "a = b | c ; b = x: 1 ; c = x: 1 + y: ( b | c ) ;"],
  ])("they stay branches, the larger first, if %s", async (_, given) => {
    const { schemas } = await written(given, { version });
    expect(schemas.a.oneOf).toEqual([ref("c"), ref("aB")]);
    expect([schemas.c.title, schemas.aB.title]).toEqual(["c", "b"]);
  });

  test.each([
    ["a = k | j ;", ["aK k", "aJ j"]],
    ["a = k | j ; a_k = string ;", ["aK2 k", "aJ j"]],
    ["a = t: 'by card' + k | t: 'cash' + j ;", ["aByCard by card", "aCash cash"]],
    ["a = m + k + n: string | m + j ;", ["aKN k + n", "aJ j"]],
    ["a = b | { date } | 'x' | 'y' ; b = k + j ;", ["b b", "list of date", "x, y"]],
  ])("each branch of %s has a name", async (given, want) => {
    const { schemas } = await written(given, { version });
    const names = schemas.a.oneOf.map(({ $ref, title }) => {
      const component = $ref?.split("/").at(-1);
      return title ?? `${component} ${schemas[component].title}`;
    });
    expect(names).toEqual(want);
  });

  test("a body beside path parameters is named, and its rule is left out", async () => {
    const { root, schemas } = await written("(* Endpoint: POST /a/{k} *) send = k + j ;", { version });
    expect(valueAt(root, [...bodyPath("/a/{k}"), "schema"])).toEqual(ref("sendBody"));
    expect(Object.keys(schemas)).toEqual(["k", "j", "m", "sendBody"]);
  });

  test("only rules that were written out are left out, and only if there are endpoints", async () => {
    const rules = `a = ...part + ...later + x: ( grouped | m: 1 + k ) ; part = j + n: 1 ; grouped = k + [ z: 1 ] ;
      later = y: 1 ; (* @reserved for next year *)\nidle = k | j ;`;
    const { schemas } = await written(`(* Endpoint: POST /a *) ${rules}`, { version });
    expect(Object.keys(schemas)).toEqual(["a", "later", "idle", "k", "j", "m", "idleK", "idleJ"]);
    expect((await written(rules, { version })).schemas).toHaveProperty("part");
  });
});

test("in 3.0 another branch takes `null`", async () => {
  const { schemas } = await written(`a = x: ( k | null ) + y: ( a | null ) + z: ( [ k | j ] | null ) ;
    b = string | integer | null ;
    c = e | null ; (* C. *)
    e = 'x' | 'y' ;`);
  expect(schemas.a.properties).toMatchObject({ x: { type: "integer", nullable: true }, y: ref("nullableA") });
  expect(schemas.nullableA).toEqual({ ...schemas.a, nullable: true });
  expect(schemas.b.oneOf.map(({ nullable }) => nullable)).toEqual([true, undefined]);
  expect(schemas.c).toEqual({ description: "C.", type: "string", enum: ["x", "y", null], nullable: true });
  expect(JSON.stringify(schemas)).not.toContain('"enum":[null]');
});

test.each(VERSIONS)("a nullable field keeps its own limit and that of its rule in %s", async (version) => {
  const { root } = await written(
    `a = x: ( small | null ) (* @constraint multipleOf=3 *) + [ k ] ;
    small = integer ; (* @constraint multipleOf=2 *)`,
    { version },
  );
  const check = validator(root);
  expect([6, null, 2, 3].map((x) => check(["components", "schemas", "a"], { x }))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("in 3.0 a described alias is written out, with the tighter limits", async () => {
  const { schemas } = await written(`a = b ; (* A. *) (* @constraint maxLength=9, minLength=2 *)
    b = c ; (* B. *)
    c = string ; (* @constraint maxLength=5, minLength=1 *)
    d = c2 ; (* @constraint pattern="x" *)
    c2 = string ; (* @constraint pattern="y" *)`);
  expect(schemas.a).toEqual({ description: "A.", type: "string", minLength: 2, maxLength: 5 });
  expect(schemas.d).toEqual({ allOf: [ref("c2")], pattern: "x" });
});

test.each([
  { alias: "(* A. *)", want: { description: "A.", default: 1, example: 2 } },
  { alias: "(* @constraint default=3 *)", want: { default: 3, example: 2 } },
  { alias: "(* @constraint minimum=5 *)", want: { minimum: 5 } },
])("in 3.0 the alias $alias takes no default or example that it may refuse", async ({ alias, want }) => {
  const { schemas } = await written(`a = b ; ${alias}
    b = integer ; (* @constraint default=1 *) (* @example 2 *)`);
  expect(schemas.a).toEqual({ type: "integer", ...want });
});

test.each([
  ["/components/schemas/aJ", "a = k: 1 | ┆j: 1 ;"],
  ["/components/schemas/a/properties/j", "a = k: 1 | k: 1 + ┆j: 1 ;"],
  ["/components/schemas/a/not/allOf/1/anyOf/1", "a = [ k: 1 | j: 1 ] + ┆[ m: 1 | n: 1 ] ;"],
  ["/components/schemas/a/type", "a = b ; (* A. *)\n┆b = string ;"],
])("the origin of %s", async (pointer, given) => {
  const result = await compile(given);
  expect(result.compiled.spec.origins.at(reshaped(result), fromPointer(pointer)).start).toBe(result.cursor);
});
