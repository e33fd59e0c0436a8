import { describe, expect, test } from "vitest";
import { changesBetween, json, ref, specOf, specWith } from "./support/specs.js";

const text = { type: "string" };
const record = (properties, required: string[] = []) => ({ type: "object", properties, required });
const pets = (discriminator, more = {}) => ({
  body: { oneOf: [ref("cat"), ref("dog")], ...discriminator },
  cat: record({ kind: text, lives: text }),
  dog: record({ kind: text, ...more }),
});
const byKind = (mapping?) => ({ discriminator: { propertyName: "kind", ...(mapping && { mapping }) } });

const pair = record({ a: text, b: text });
const limitedIf = (maxLength) => ({
  body: { ...pair, if: { required: ["a"] }, then: { properties: { b: { maxLength } } } },
});
const refusing = (...anyOf) => ({
  body: { ...pair, not: { required: ["a"], properties: { a: { anyOf } } } },
});

const percent = { type: "integer", minimum: 0, maximum: 100 };
const tagged = (...tags) => record({ kind: { enum: tags } }, ["kind"]);
const cards = (tags, mapping?) => ({
  body: { oneOf: [ref("cash"), ref("card")], ...byKind(mapping) },
  cash: tagged("coins"),
  card: tagged(...tags),
});
const family = (catFields?, used = "pet") => ({
  body: ref(used),
  pet: { ...record({ kind: text }, ["kind"]), ...byKind() },
  cat: { allOf: [ref("pet"), ...(catFields ? [record(catFields)] : [])] },
  dog: { allOf: [ref("pet"), record({ tricks: text })] },
});

const ROWS = [
  {
    name: "const and enum",
    old: { body: { const: "a" } },
    now: { body: { ...text, enum: ["a"] } },
    want: [],
  },
  {
    name: "a record split over allOf",
    old: { body: record({ a: text, b: text }, ["a"]) },
    now: { body: { allOf: [ref("base"), record({ b: text })] }, base: record({ a: text }, ["a"]) },
    want: [],
  },
  {
    name: "a wider format",
    old: { body: { format: "int32" } },
    now: { body: { format: "int64" } },
    want: ["safe"],
  },
  {
    name: "a finer step",
    old: { body: { multipleOf: 0.1 } },
    now: { body: { multipleOf: 0.01 } },
    want: ["safe"],
  },
  {
    name: "a bound past 2^53",
    old: { body: { maximum: 9007199254740993n } },
    now: { body: { maximum: 9007199254740992n } },
    want: ["breaking"],
  },
  {
    name: "an enum that a new pattern still takes",
    old: { body: { enum: ["ab"] } },
    now: { body: { ...text, pattern: "^a" } },
    want: ["safe"],
  },
  {
    name: "a map's values",
    old: { body: { additionalProperties: text } },
    now: { body: { additionalProperties: { type: "integer" } } },
    want: ["breaking"],
  },
  {
    name: "a typed field in what was free-form",
    old: { body: { type: "object" } },
    now: { body: record({ a: text }) },
    want: ["breaking", "safe"],
  },
  {
    name: "a field that is both required and refused",
    old: { body: { ...record({ a: text }), not: { required: ["b"] } } },
    now: { body: { ...record({ a: text }, ["b"]), not: { required: ["b"] } } },
    want: ["breaking"],
  },
  {
    name: "a field named __proto__",
    old: { body: record({ a: text }) },
    now: { body: record({ a: text, ["__proto__"]: text }, ["__proto__"]) },
    want: ["breaking"],
  },
  {
    name: "a oneOf whose new branch overlaps",
    old: { body: text },
    now: { body: { oneOf: [text, { ...text, maxLength: 3 }] } },
    want: ["safe", "unjudged"],
  },
  {
    name: "a new field in branches that always overlapped",
    old: pets({}),
    now: pets({}, { tricks: text }),
    want: ["safe"],
  },
  {
    name: "a mapping that says what the names said",
    old: pets(byKind()),
    now: pets(byKind({ dog: "dog" })),
    want: [],
  },
  {
    name: "a mapping with another tag",
    old: pets(byKind()),
    now: pets(byKind({ hound: "dog" })),
    want: ["breaking", "safe"],
  },
  {
    name: "a change behind a keyword that is not compared",
    old: { body: { contains: ref("item") }, item: text },
    now: { body: { contains: ref("item") }, item: { type: "integer" } },
    want: ["unjudged"],
  },
  {
    name: "a change beside such a keyword",
    old: { body: { contains: text, maxItems: 1 } },
    now: { body: { contains: text, maxItems: 2 } },
    want: ["safe"],
  },
  ...[
    { dependentRequired: { a: ["b"] } },
    { dependentSchemas: { a: { required: ["b"] } } },
    { if: { required: ["a"] }, then: { required: ["b"] } },
    { if: { required: ["a"], not: { required: ["b"] } }, then: false },
    { not: { anyOf: [{ type: "object", required: ["a"], not: { required: ["b"] } }] } },
  ].flatMap((rule) => [
    {
      name: `one rule written as ${JSON.stringify(rule)}`,
      old: { body: { ...pair, anyOf: [{ required: ["b"] }, { not: { required: ["a"] } }] } },
      now: { body: { ...pair, ...rule } },
      want: [],
    },
    { name: "that rule added", old: { body: pair }, now: { body: { ...pair, ...rule } }, want: ["breaking"] },
    { name: "that rule dropped", old: { body: { ...pair, ...rule } }, now: { body: pair }, want: ["safe"] },
  ]),
  {
    name: "a new if that picks one string, and asks nothing new",
    old: { body: pair },
    now: { body: { ...pair, if: { properties: { a: { const: "x" } } }, then: { properties: { b: text } } } },
    want: ["safe"],
  },
  {
    name: "that if dropped",
    old: { body: { ...pair, if: { properties: { a: { const: "x" } } }, then: { properties: { b: text } } } },
    now: { body: pair },
    want: ["safe"],
  },
  { name: "a tighter limit under then", old: limitedIf(3), now: limitedIf(2), want: ["breaking"] },
  { name: "a looser limit under then", old: limitedIf(2), now: limitedIf(3), want: ["safe"] },
  {
    name: "another type for a field that only then declares",
    old: { body: { ...record({ a: text }), if: {}, then: record({ b: text }) } },
    now: { body: { ...record({ a: text, b: { maxLength: 1 } }), if: {}, then: record({ b: text }) } },
    want: ["breaking"],
  },
  {
    name: "a new conditional that limits a field and asks for it",
    old: { body: pair },
    now: { body: { ...pair, if: { required: ["a"] }, then: record({ b: text }, ["b"]) } },
    want: ["breaking"],
  },
  {
    name: "one of a branch's two tags goes",
    old: cards(["credit", "debit"]),
    now: cards(["credit"]),
    want: ["breaking"],
  },
  {
    name: "so it does beside a mapping of the other",
    old: cards(["credit", "debit"], { credit: "card" }),
    now: cards(["credit"], { credit: "card" }),
    want: ["breaking"],
  },
  {
    name: "an inner choice loses a branch",
    old: { ...cards([]), card: { oneOf: [tagged("credit"), tagged("debit"), tagged("gift")] } },
    now: { ...cards([]), card: { oneOf: [tagged("credit"), tagged("debit")] } },
    want: ["breaking"],
  },
  {
    name: "a child's field changes",
    old: family({ a: text }),
    now: family({ a: { type: "integer" } }),
    want: ["breaking"],
  },
  { name: "a child with no fields gains one", old: family(), now: family({ a: text }), want: ["safe"] },
  { name: "a child goes", old: family(), now: { ...family(), cat: {} }, want: ["breaking"] },
  { name: "a child comes", old: { ...family(), cat: {} }, now: family(), want: ["safe"] },
  {
    name: "a sibling of the child that is used",
    old: family({ a: text }, "dog"),
    now: family({ a: { type: "integer" } }, "dog"),
    want: [],
  },
  {
    name: "a defaultMapping goes",
    old: pets({ discriminator: { propertyName: "kind", defaultMapping: "dog" } }),
    now: pets(byKind()),
    want: ["breaking", "breaking"],
  },
  ...[
    { old: { contentEncoding: "base64" }, now: { contentEncoding: "base16" }, want: ["breaking", "safe"] },
    { old: { format: "byte" }, now: { contentEncoding: "base64" }, want: [] },
    { old: { xml: { name: "a" } }, now: { xml: { name: "b" } }, want: ["unjudged"] },
    { old: { enum: ["x"] }, now: { enum: ["x"], xml: { attribute: true } }, want: ["unjudged"] },
    { old: {}, now: { maxWords: 3 }, want: ["unjudged"] },
    { old: {}, now: { "x-note": 3, $comment: "Hello" }, want: [] },
    { old: { pattern: "^a" }, now: { pattern: ".*" }, want: ["safe"] },
    { old: {}, now: { pattern: "^a*$" }, want: ["breaking"] },
    { old: { nullable: true }, now: {}, want: ["risky"] },
    {
      old: { "x-extensible-enum": ["a", "b"] },
      now: { "x-extensible-enum": ["a", "c"] },
      want: ["breaking", "safe"],
    },
    { old: percent, now: { ...percent, format: "int32" }, want: [] },
    {
      old: { type: "integer", format: "uint64" },
      now: { type: "integer", format: "uint8" },
      want: ["breaking"],
    },
  ].map(({ old, now, want }) => ({
    name: `${JSON.stringify(old)} becomes ${JSON.stringify(now)}`,
    old: { body: { ...text, ...old } },
    now: { body: { ...text, ...now } },
    want,
  })),
  {
    name: "a refusing `if` comes beside a `not`",
    old: { body: { ...pair, not: { required: ["a"] } } },
    now: { body: { ...pair, not: { required: ["a"] }, if: { required: ["b"] }, then: false } },
    want: ["breaking"],
  },
  {
    name: "a `not` refuses a field by a wider choice",
    old: refusing({ maxLength: 1 }, { minLength: 9 }),
    now: refusing({ maxLength: 2 }, { minLength: 9 }),
    want: ["unjudged"],
  },
  {
    name: "an unnamed branch gets a required field",
    old: { body: { anyOf: [record({ a: text, b: text }, ["a"]), record({ c: text }, ["c"])] } },
    now: { body: { anyOf: [record({ a: text, b: text, d: text }, ["a", "d"]), record({ c: text }, ["c"])] } },
    want: ["breaking"],
  },
  {
    name: "aliases in a ring",
    old: { body: ref("a"), a: ref("body") },
    now: { body: text },
    want: ["breaking"],
  },
];

describe("a change to a request's schema", () => {
  test.each(ROWS)("$name", ({ old, now, want }) => {
    const changes = changesBetween(specWith(old), specWith(now));
    expect(changes.map((change) => change.split(" ")[0]).sort(), changes.join("\n")).toEqual(want);
  });
});

describe("a large spec", () => {
  const chain = (length, link, end) => {
    const schemas = { body: ref("s0"), [`s${length}`]: end };
    for (let at = 0; at < length; at++) schemas[`s${at}`] = link(ref(`s${at + 1}`));
    return specWith(schemas);
  };

  test.each([
    { name: "aliases", length: 20_000, link: (next) => next },
    { name: "nullables", length: 5_000, link: (next) => ({ anyOf: [next, { type: "null" }] }) },
    {
      name: "records that lead back to the first",
      length: 5_000,
      link: (next) => record({ next, first: ref("body") }),
    },
  ])("has one change at the end of $length $name", ({ length, link }) => {
    expect(changesBetween(chain(length, link, text), chain(length, link, { type: "integer" }))).toEqual([
      `breaking 1: \`s${length}\` was a string, and is now an integer. Breaks the request of POST /it.`,
    ]);
  });

  test("names only the first of very many operations", () => {
    const paths = Object.fromEntries(
      Array.from({ length: 100 }, (_, at) => [`/${at}`, { post: { requestBody: json(ref("body")) } }]),
    );
    const [old, now] = [text, { type: "integer" }].map((body) =>
      specOf({ paths, components: { schemas: { body } } }),
    );
    expect(changesBetween(old, now)).toEqual([expect.stringMatching(/of POST \/0, .*POST \/29 and more\.$/)]);
  });
});
