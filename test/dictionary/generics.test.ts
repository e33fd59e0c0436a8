import { describe, expect, test } from "vitest";
import { bodyPath, compile, exampleValues, validator, VERSIONS } from "../support/compile.js";

const PAGE = "page<item> = { item } + [ next: string ] ; user = name: string ;";
const USER = "user = id: 1 + name: 1 + [ street: 1 + city: 1 ] + ( mail: 1 | phone: 1 ) ;";

/** A dictionary, the values that its rule `a` accepts, and those that it refuses. */
const ROWS: [string, unknown[], unknown[]][] = [
  [`a = page<user> ; ${PAGE}`, [{ items: [{ name: "n" }] }], [{ users: [] }, { items: [{}] }]],
  [
    `a = page<string | null> + k: 1 ; ${PAGE}`,
    [{ page: { items: [null] }, k: 1 }],
    [{ page: { items: [1] }, k: 1 }],
  ],
  [`a = ...page<{ 1 }> - next + next: 2 ; ${PAGE}`, [{ items: [[1]], next: 2 }], [{ items: [], next: "n" }]],
  [`a = page<page<1>> ; ${PAGE}`, [{ items: [{ items: [1] }] }], [{ items: [1] }]],
  ["a = pair<1, 2> ; pair<x, y> = x + y ; x = 3 ;", [{ x: 1, y: 2 }], [{ x: 3, y: 2 }]],
  ["a = result<integer> ; result<value> = value | ( fault: 1 ) ;", [{ value: 7 }, { fault: 1 }], [7]],
  [
    "a = tree<1> ; tree<v> = v + [ kids: { tree<v> } ] ;",
    [{ v: 1, kids: [{ v: 1 }] }],
    [{ v: 1, kids: [{ v: 2 }] }],
  ],
  [
    "a = odd<1> ; odd<v> = v + [ k: odd<{ 2 }> ] ;",
    [{ v: 1, k: { v: [2], k: { v: [] } } }],
    [{ v: 1, k: { v: 1 } }],
  ],
  [
    "a = more<( j: 1 )> ; more<r> = ...r + k: 1 ; (* @closed *)",
    [{ j: 1, k: 1 }],
    [{ k: 1 }, { j: 1, k: 1, z: 1 }],
  ],
  [
    "a = few<1> ; (* @constraint minItems=1 *)\nfew<x> = { x } ; (* @constraint maxItems=1 *)",
    [[1]],
    [[], [1, 1]],
  ],
  ["a = map<1, 2> ; map<k, v> = { k + v } ;", [[{ k: 1, v: 2 }]], [{}]],
  [
    `a = ...user - id - street - city ; ${USER}`,
    [{ name: 1, mail: 1, street: 1 }],
    [{ mail: 1 }, { name: 1 }],
  ],
  [`a = partial<user> ; ${USER}`, [{}, { phone: 1 }], [{ id: 2 }, { city: 1 }, { mail: 1, phone: 1 }]],
  ["a = partial<r> ; r = k: ( j: 1 ) ; (* @closed *)", [{}, { k: { j: 1 } }], [{ k: {} }, { z: 1 }]],
  ["a = k: 1 + [ patch: partial<a> ] ;", [{ k: 1, patch: { patch: {} } }], [{ patch: {} }]],
  [
    "a = map<1> ; (* @constraint minProperties=2, maxProperties=2 *)",
    [{ j: 1, k: 1 }],
    [{ k: 1 }, { j: 1, k: 2 }, []],
  ],
  [
    "a = ...r + j: 2 ; r = k: 3 + ...map<1> ;",
    [{ j: 2, k: 3, z: 1 }],
    [
      { j: 2, k: 3, z: 2 },
      { j: 2, k: 1 },
    ],
  ],
  ["a = partial<r> ; r = k: 3 + ...map<1> ;", [{}, { z: 1 }], [{ z: 3 }]],
  ["a = map<a | 1> ;", [{ k: { j: 1 } }], [{ k: { j: 2 } }]],
  ["a = map<1> | ( j: 1 + k: 2 ) ;", [{ j: 1 }, { j: 1, k: 2 }], [{ k: 2 }]],
  [
    "a = date | count | r ; (* @structural bare_oneof *)\ncount = 1 | 2 ; r = k: 1 ;",
    ["2030-01-15", 1, { k: 1 }],
    [{ count: 1 }],
  ],
];

describe.each(VERSIONS)("in %s", (version) => {
  test.each(ROWS)("%s", async (given, accepted, refused) => {
    const { root, findings } = await compile(`(* Endpoint: POST /a *)\n${given}`, { version });
    expect(findings).toEqual([]);
    const accepts = validator(root);
    const verdicts = (values: unknown[]) =>
      values.filter((value) => accepts(["components", "schemas", "a"], value));
    const examples = exampleValues(bodyPath("/a").reduce((node, key) => node[key], root));
    expect(examples).not.toEqual([]);
    expect([verdicts(accepted), verdicts(refused), verdicts(examples)]).toEqual([accepted, [], examples]);
  });
});

test.each<[string, string[]]>([
  [`users = page<user> ; ${PAGE}`, ["users", "user"]],
  [`a = j: page<user> + k: page<user> ; ${PAGE}`, ["a", "pageOfUser", "user"]],
  [`a = k: page<user> ; pageOfUser = k: 1 ; ${PAGE}`, ["a", "pageOfUser2", "pageOfUser", "user"]],
  [`a = k: page<( k: 1 )> ; ${PAGE}`, ["a", "aItem", "pageOfAItem", "user"]],
  [`a = ...page<user> + ...partial<user> ; ${PAGE}`, ["a", "user"]],
  [`(* Endpoint: GET /a\n@request none\n@response 200 page<user> "Some" *)\n${PAGE}`, ["user", "pageOfUser"]],
  ["a = tree<date> ; tree<v> = v + [ k: tree<v> ] ;", ["a"]],
])("the components of %j", async (given, want) => {
  expect(Object.keys((await compile(given)).schemas)).toEqual(want);
});

test("each use reads a default as its own type, and has the generic's comments", async () => {
  const { schemas } = await compile(
    "a = box<string> ; (* Own. *)\nb = box<integer> ;\n(* A box. *)\nbox<x> = k: x (* @constraint default=7 *) ;",
  );
  expect(schemas).toMatchObject({
    a: { description: "Own.", properties: { k: { default: "7" } } },
    b: { description: "A box.", properties: { k: { default: 7 } } },
  });
});

test("`closed: true` passes by a record that spreads a map", async () => {
  const { schemas } = await compile("a = k: 1 + ...map<string> ;", { closed: true });
  expect(schemas.a.additionalProperties).toEqual({ type: "string" });
});

test("an example and a title are the schema's, and the example stands in bodies", async () => {
  const { root, schemas } = await compile(
    '(* Endpoint: POST /a *) a = pet ;\n(* @title A pet\n@example {"name": "Rex",\n "tags": []} *)\npet = name: string + tags: { string } ;',
  );
  const example = { name: "Rex", tags: [] };
  expect(schemas.pet).toMatchObject({ title: "A pet", example });
  expect(exampleValues(bodyPath("/a").reduce((node, key) => node[key], root))).toEqual([example]);
});
