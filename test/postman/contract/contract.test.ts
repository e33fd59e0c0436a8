import { expect, test } from "vitest";
import { SchemaChecker } from "../../../src/schema/checker.js";
import { runNewman } from "../support/newman.js";
import { serve } from "../support/server.js";
import { exported, itemFor, ref, specWith } from "../support/specs.js";

const returning = (media: object, type = "application/json", more = {}) => ({
  200: { description: "", content: { [type]: media }, ...more },
});
const typed = (type: string, body: string, status = 200) => ({
  status,
  body,
  headers: { "Content-Type": type },
});

/** Answers one request for each row, and gives the tests of each that did not pass. */
async function outcomes(rows: { responses: object; answer: any }[], rest = {}) {
  const paths = Object.fromEntries(rows.map(({ responses }, at) => [`/${at}`, { get: { responses } }]));
  const { collection } = exported(specWith(paths, rest), { tests: "contract", examples: false });
  const server = await serve(({ path }) => rows[path.slice(1)]!.answer);
  const { executions } = await runNewman(collection, server.url);
  return executions.map(({ assertions, testScript = [] }) =>
    [
      ...assertions.flatMap(({ assertion, error, skipped }) =>
        skipped ? "skipped" : error ? assertion.split(" ")[0] : [],
      ),
      ...testScript.flatMap(({ error }) => error?.message ?? []),
    ].join(),
  );
}

test("a response is checked for its status, media type, required headers and body", async () => {
  const schema = { type: "object", required: ["n"], properties: { n: { type: "integer" } } };
  const json = returning({ schema });
  const headers = { "X-Id": { required: true }, "X-Maybe": {}, "Content-Type": { required: true } };
  const event = { required: ["data"], properties: { event: { const: "tick" }, retry: { type: "integer" } } };
  const lines = (media: object, body: string, want: string, type = "application/x-ndjson") =>
    [returning(media, type), typed(type, body), want] as const;
  const rows: (readonly [object, unknown, string])[] = [
    [json, typed("Application/JSON; charset=utf-8", '{"n":1}'), ""],
    [json, typed("application/json", "{}"), "Body"],
    [json, typed("application/json", '{"n":"1"}'), "Body"],
    [json, typed("application/json", "{"), "Body"],
    [
      returning({ schema: { properties: { pin: { writeOnly: true } } } }),
      typed("application/json", '{"pin":1}'),
      "No",
    ],
    [
      returning({ schema: { format: "date-time" } }),
      typed("application/json", '"2030-01-15T09:30:00+05:30"'),
      "",
    ],
    [
      returning({ schema: { format: "date-time" } }),
      typed("application/json", '"2030-01-15T09:30:00+0530"'),
      "Body",
    ],
    [json, typed("text/html", '{"n":1}'), "Media"],
    [json, typed("application/json", "{}", 500), "Status"],
    [{ ...json, "4xx": json[200] }, typed("application/json", "{}", 404), "Body,Status"],
    [{ default: json[200] }, typed("application/json", "{}"), "Body"],
    [{ 204: json[200] }, { status: 204 }, ""],
    [{ 200: { headers } }, { status: 200 }, "Required"],
    [{ 200: { headers } }, { status: 200, headers: { "x-id": "" } }, ""],
    [returning({ schema }, "*/*"), typed("application/hal+json", "{}"), "Body"],
    [returning({ schema }, "*/*"), typed("text/csv", "n"), "skipped"],
    [returning({ schema: { type: "string", format: "binary" } }, "image/*"), typed("image/gif", "GIF"), ""],
    lines({ schema }, "<n/>", "skipped", "application/xml"),
    lines({ schema: { type: "string", maxLength: 2 } }, "abc", "Body", "text/plain"),
    lines({ itemSchema: schema }, '{"n":1}\n{"n":2}\n', ""),
    lines({ itemSchema: schema }, '{"n":1}\n{}\n', "Body"),
    lines({ schema }, '{"n":1}\r\n{"n":2}', ""),
    lines({ schema: { type: "array", items: schema } }, '{"n":1}\n{}', "Body"),
    lines({ itemSchema: schema }, '\x1e{"n":1}\n\x1e{"n":2}\n', "", "application/json-seq"),
    lines(
      { itemSchema: event },
      ": hello\n\nevent: tick\nretry: 5\ndata: a\ndata: b\n\n",
      "",
      "text/event-stream",
    ),
    lines({ itemSchema: event }, "event: tock\ndata: a\n\n", "Body", "text/event-stream"),
  ];
  const got = await outcomes(
    rows.map(([responses, answer]) => ({ responses, answer })),
    { openapi: "3.2.0" },
  );
  expect(got).toEqual(rows.map(([, , want]) => want));
});

const has = (...required: string[]) => ({ required });
const secret = { properties: { pin: { writeOnly: true } } };
const schemas = {
  Tree: { type: "object", properties: { kids: { items: ref("Tree") } } },
  Pet: { required: ["kind"], discriminator: { propertyName: "kind", mapping: { cat: ref("Cat").$ref } } },
  Cat: { allOf: [ref("Pet"), has("lives")] },
  Login: has("pin", "user"),
};
const TEXT = "'\"`${1}` \\ \n\u2028 */ </script> {{baseUrl}} $& '+process.exit()+' é😀";

// For each schema, the values that it takes and those that it refuses.
test.each<[string, [object, unknown[], unknown[]][]]>([
  [
    "3.0.3",
    [
      [{ type: "string", nullable: true }, [null], [1]],
      [{ minimum: 1, exclusiveMinimum: true, maximum: 2 }, [2], [1]],
      [{ ...ref("Tree"), type: "string" }, [{ kids: [{}] }], [{ kids: [{ kids: [1] }] }]],
      [{ multipleOf: 0.01 }, [19.99], [19.995]],
      [{ pattern: "^\\p{L}.$" }, ["é😀"], ["1a"]],
      [{ pattern: "^\\_$", format: "odd" }, ["_"], ["a"]],
      [
        {
          items: {
            anyOf: [
              { type: "string", format: "date" },
              { type: "integer", format: "int32" },
            ],
          },
        },
        [["2030-01-31", 1]],
        [["2030-02-31"], [2 ** 31]],
      ],
      [ref("Pet"), [{ kind: "cat", lives: 9 }], [{ kind: "cat" }, { kind: "eel" }]],
      [{ allOf: [ref("Login"), secret] }, [{ user: 1 }], [{}]],
      [{ ...secret, oneOf: [has("pin"), has("key")] }, [{}, { key: 1 }], [{ pin: 1, key: 1 }]],
      [
        { ...secret, not: { anyOf: [{ ...has("a"), not: has("pin") }, has("b", "c")] } },
        [{ a: 1 }],
        [{ b: 1, c: 1 }],
      ],
      [
        { ...has(TEXT, "constructor"), properties: { [TEXT]: { enum: [TEXT] } } },
        [{ [TEXT]: TEXT, constructor: 1 }],
        [{ [TEXT]: TEXT }],
      ],
    ],
  ],
  [
    "3.1.0",
    [
      [{ ...ref("Tree"), ...has("a") }, [{ a: 1 }], [{}, 1]],
      [{ if: has("a", "b"), then: false }, [{ a: 1 }], [{ a: 1, b: 1 }]],
      [{ ...secret, if: has("a"), then: has("pin", "b") }, [{ a: 1, b: 1 }], [{ a: 1 }]],
      [
        { dependentRequired: { a: ["b"] }, dependentSchemas: { b: has("c") } },
        [{ c: 1 }],
        [{ a: 1 }, { b: 1 }],
      ],
      [{ contains: { const: 1 } }, [[2, 1]], [[], [2]]],
      [{ contains: { const: 1 }, minContains: 1 }, [[1]], [[2]]],
      [{ contains: { const: 1 }, minContains: 0, maxItems: 1 }, [[], [2]], [[1, 1]]],
      [{ prefixItems: [{ const: 1 }], items: false }, [[1]], [[2], [1, 1]]],
      [
        { additionalProperties: { type: ["integer", "null"] }, propertyNames: { maxLength: 1 } },
        [{ a: null }],
        [{ a: "" }, { ab: 1 }],
      ],
      [{ allOf: [ref("Tree")], unevaluatedProperties: false }, [{ kids: [] }], [{ a: 1 }]],
      [{ properties: { a: false } }, [{}], [{ a: 1 }]],
    ],
  ],
])("the sandbox gives the verdicts of `validate` in %s", async (openapi, cases) => {
  const rest = { openapi, components: { schemas } };
  const rows = cases.flatMap(([schema, taken, refused]) =>
    [...taken, ...refused].map((value, at) => ({ schema, value, isValid: at < taken.length })),
  );
  const got = await outcomes(
    rows.map(({ schema, value }) => ({
      responses: returning({ schema }),
      answer: typed("application/json", JSON.stringify(value)),
    })),
    rest,
  );
  const checker = new SchemaChecker(rest as any, "response");
  expect(
    rows.map((row) => ({
      ...row,
      isValid: checker.accepts({ node: row.schema as any, path: [] }, row.value as any),
    })),
  ).toEqual(rows);
  expect(rows.map((row, at) => ({ ...row, got: got[at].replace(/,?No$/, "") }))).toEqual(
    rows.map((row) => ({ ...row, got: row.isValid ? "" : "Body" })),
  );
});

test("branches may inherit from their own choice", async () => {
  const Shape = { required: ["kind"], oneOf: [ref("Dot"), ref("Line")] };
  const child = (kind: string, field: string) => ({
    allOf: [ref("Shape"), { ...has(field), properties: { kind: { enum: [kind] } } }],
  });
  const components = { schemas: { Shape, Dot: child("dot", "at"), Line: child("line", "to") } };
  const rows = ['{"kind":"dot","at":1}', '{"kind":"dot"}'].map((body) => ({
    responses: returning({ schema: ref("Shape") }),
    answer: typed("application/json", body),
  }));
  expect(await outcomes(rows, { components })).toEqual(["", "Body"]);
});

test("a keyword that the sandbox cannot check is named", () => {
  const responses = returning({ schema: { contains: {}, maxContains: 2 } });
  const { findings } = exported(specWith({ "/a": { get: { responses } } }, { openapi: "3.1.0" }), {
    tests: "contract",
  });
  expect(findings).toEqual(["postman-limit at maxContains: 2"]);
});

test("an event's data is parsed where it is JSON, in each way that a spec says so", async () => {
  const tick = { type: "object", ...has("n"), properties: { n: { type: "integer" } } };
  const asText = { type: "string", contentMediaType: "application/json", contentSchema: tick };
  const event = (data: object, name = "tick") => ({
    ...has("data"),
    properties: { event: { const: name }, id: { type: "integer" }, data },
  });
  const orNote = (data: object) => ({ oneOf: [event(data), event({ type: "string" }, "note")] });
  const media = [
    { itemSchema: event(asText) },
    { itemSchema: orNote(asText) },
    { itemSchema: ref("Event") },
    { schema: { type: "array", items: orNote(tick) } },
    { schema: event({ anyOf: [tick, { type: "string", enum: ["7"] }] }) },
    { schema: { type: "array", items: tick } },
  ];
  const data = { '{"n":\ndata: 1}': "", '{"n":"1"}': "Body", "not JSON": "Body", '"{\\"n\\":1}"': "Body" };
  const rows = [
    ...media.flatMap((each) =>
      Object.entries(data).map(([text, want]) => [each, `event: tick\nid: 4\ndata: ${text}`, want]),
    ),
    [media[1], "event: note\ndata: 12", ""],
    [media[3], "event: note\ndata: {}", ""],
    [media[4], "data: 7", ""],
  ] as [object, string, string][];
  const type = "text/event-stream";
  const rest = { openapi: "3.2.0", components: { schemas: { Event: event(tick) } } };
  const got = await outcomes(
    rows.map(([each, text]) => ({ responses: returning(each, type), answer: typed(type, `${text}\n\n`) })),
    rest,
  );
  expect(got).toEqual(rows.map(([, , want]) => want));

  const saved = media.map((each) => itemFor({ responses: returning(each, type) }, rest).response[0].body);
  expect(saved).toEqual(media.map(() => expect.stringMatching(/^data: \{"n": ?1\}$/m)));
});

test("each schema is held once, and a long chain of them is checked", async () => {
  const count = 2000;
  const chain = Array.from({ length: count }, (_, at) => [
    `T${at}`,
    { type: "object", properties: { [`only${at}_`]: {}, next: ref(`T${(at + 1) % count}`) } },
  ]);
  const paths = Object.fromEntries(
    [0, 1, 2].map((at) => [`/${at}`, { get: { responses: returning({ schema: ref(`T${at}`) }) } }]),
  );
  const { collection } = exported(specWith(paths, { components: { schemas: Object.fromEntries(chain) } }), {
    tests: "contract",
    examples: false,
  });
  expect(JSON.stringify(collection).match(/only7_/g)).toHaveLength(1);

  // A request that someone adds is not taken for the one before it.
  collection.item.push({ name: "Mine", request: { method: "GET", url: "{{baseUrl}}/2" } });
  const server = await serve(({ path }) => ({
    status: 200,
    body: { next: { next: path === "/2" ? 1 : {} } },
  }));
  expect((await runNewman(collection, server.url)).failures).toEqual([
    "GET /2: body.next.next should be object",
  ]);
});
