import { describe, expect, test } from "vitest";
import { positionAt, textOf } from "../../src/findings/source.js";
import { readDocument } from "../../src/json/read.js";

const read = (text: string) => readDocument({ path: "/a.yaml", text });
const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);

describe("values", () => {
  test.each([
    { name: "a bare date stays text", given: "a: 2031-04-09", want: { a: "2031-04-09" } },
    {
      name: "YAML 1.1's booleans are text",
      given: "[no, on, 12:30, true]",
      want: ["no", "on", "12:30", true],
    },
    {
      name: "a version keeps its zero",
      given: "info: { version: 2.20 }",
      want: { info: { version: "2.20" } },
    },
    { name: "a key is its text", given: "1.10: a\nnull: b", want: { "1.10": "a", null: "b" } },
    { name: "a large integer in JSON", given: '{"a":-9007199254740993}', want: { a: -9007199254740993n } },
    { name: "numbers", given: "[0x1F, 0o17, +1, 1e3, .5, -0]", want: [31, 15, 1, 1000, 0.5, 0] },
    { name: "standard tags", given: "[!!str 1, !!int '2']", want: ["1", 2] },
    {
      name: "a map's own keys beat merged ones, and the first base beats the second",
      given: "- &a { n: 1, m: 1, k: 1 }\n- &b { k: 2, j: 2 }\n- { m: 3, <<: [*a, *b], n: 3 }",
      want: [
        { n: 1, m: 1, k: 1 },
        { k: 2, j: 2 },
        { m: 3, n: 3, k: 1, j: 2 },
      ],
    },
    { name: "a quoted << is a key", given: "'<<': 1", want: { "<<": 1 } },
    { name: "an empty file", given: "# nothing yet\n", want: null },
    { name: "stray document markers", given: "---\na: 1\n---\n", want: { a: 1 } },
    {
      name: "tabs as indentation",
      given: "a:\n\tb:\n\t\t- c: 1\n\t\t\td: 2",
      want: { a: { b: [{ c: 1, d: 2 }] } },
    },
    { name: "JSON with tabs", given: '{\n\t"a": [\n\t\t1\n\t]\n}', want: { a: [1] } },
    {
      name: "no-break spaces as spacing",
      given: "a:\n\xa0\xa0b:\xa0[1,\xa02]\n\xa0\xa0c: d\xa0\n\xa0\xa0e: |\n\xa0\xa0\xa0\xa0f\n",
      want: { a: { b: [1, 2], c: "d", e: "f\n" } },
    },
    {
      name: "no-break spaces in text",
      given: "a: Prix\xa0:\xa05\nb: |\n  \xa0x\nc: 'y:\xa0z'",
      want: { a: "Prix\xa0:\xa05", b: "\xa0x\n", c: "y:\xa0z" },
    },
    {
      name: "a closing bracket under its key, and one in block text",
      given: "a: {\n  b: 1\n}\nc: |\n  {\n  }\n",
      want: { a: { b: 1 }, c: "{\n}\n" },
    },
    {
      name: "a no-break space changes no other text",
      given: "# 1\xa0m\nF#: |\n  {\n  }\nb: [2\xa0m]\nc:\n  - 3\xa0m\nd\xa0e: 4",
      want: { "F#": "{\n}\n", b: ["2\xa0m"], c: ["3\xa0m"], "d\xa0e": 4 },
    },
    {
      name: "a repair changes no other text",
      given: "a:\n\xa0\xa0b: 1\xa0m\nF#: &f |\n  \t\n  [\n  ]\nc: [2\xa0m]\nd: x\n  'y\ne: z'",
      want: { a: { b: "1\xa0m" }, "F#": "\t\n[\n]\n", c: ["2\xa0m"], d: "x 'y", e: "z'" },
    },
    {
      name: "quotes that go on level with their key, or to the left of it",
      given: "a:\n  b: \"x\n  y\\\"\n\nz: 1\"\n  c:\n  - 'it''s\n# so'",
      want: { a: { b: 'x y"\nz: 1', c: ["it's # so"] } },
    },
    {
      name: "brackets that go on level with their key",
      given: "a:\n  b: {\n  \"c\": [it's, # ]\n']'],\n\td: 1\n} # end\ne: 2",
      want: { a: { b: { c: ["it's", "]"], d: 1 } }, e: 2 },
    },
    {
      name: "a level quote leaves no-break spaces alone",
      given: 'a: "x\ny"\nb:\n- Prix\xa0:\xa05',
      want: { a: "x y", b: ["Prix\xa0:\xa05"] },
    },
    { name: "a comment straight after a bracket", given: "a: [[1]# b\n  ]# c", want: { a: [[1]] } },
    {
      name: "a no-break space after a map's only key or a list's only dash",
      given: "a:\n  type:\xa0string\nb:\n  -\xa0c",
      want: { a: { type: "string" }, b: ["c"] },
    },
    { name: "a key like a comment", given: "// a: { /* b: 1 }", want: { "// a": { "/* b": 1 } } },
    { name: "a long key on two lines", given: "? a\n  b\n: 1", want: { "a b": 1 } },
    { name: "a tag in full", given: "!<tag:yaml.org,2002:str> 1", want: "1" },
    { name: "Swagger's version", given: "swagger: 2.0", want: { swagger: "2.0" } },
    { name: "nesting at the limit", given: nested(100), want: JSON.parse(nested(100)) },
  ])("$name", ({ given, want }) => {
    expect(read(given)).toMatchObject({ findings: [] });
    expect(read(given).value?.root).toEqual(want);
  });

  test.each([
    { given: "00420", want: 420 },
    { given: "52e91834", want: "52e91834" },
    { given: "string\xa0", want: "string\xa0" },
    { given: "Note:\xa0this", want: "Note:\xa0this" },
  ])("$given is read with a note", ({ given, want }) => {
    const { value, findings } = read(`a:\n  ${given}`);
    expect(value?.root).toEqual({ a: want });
    expect(findings.map((f) => [f.code, f.severity, textOf(f.span)])).toEqual([
      ["ambiguous-value", "info", given],
    ]);
  });

  test("in JSON, a no-break space outside quotes is spacing", () => {
    const reading = readDocument({ path: "/a.json", text: '{"a":\xa0"b\xa0", "c": [1,\xa02]}' });
    expect(reading).toMatchObject({ value: { root: { a: "b\xa0", c: [1, 2] } }, findings: [] });
  });

  test("__proto__ is a key like any other", () => {
    expect(Object.entries(read("__proto__: { a: 1 }").value!.root!)).toEqual([["__proto__", { a: 1 }]]);
  });

  test("an alias is a copy", () => {
    const [first, second] = read("[&a { b: [] }, *a]").value!.root as any;
    expect(second.b).not.toBe(first.b);
  });
});

describe("origins", () => {
  test.each([
    { name: "a key", given: "a:\n  'b': 1", path: ["a", "b"], want: "2 'b'" },
    { name: "an item", given: "- x\n- yz", path: [1], want: "2 yz" },
    { name: "a map in a list", given: "- x\n- k: 1\n  l: 2", path: [1], want: "2 k" },
    { name: "a merged key", given: "a: &a\n  k: 1\nb:\n  <<: *a", path: ["b", "k"], want: "2 k" },
    { name: "a key after tabs", given: "a:\n\tb:\n\t\tcd: 1", path: ["a", "b", "cd"], want: "3 cd" },
  ])("$name", ({ given, path, want }) => {
    const { root, origins } = read(given).value!;
    const origin = origins.at(root, path);
    expect(`${positionAt(origin.source, origin.start).line + 1} ${textOf(origin)}`).toBe(want);
  });
});

const laughs = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`);

describe("faults", () => {
  test.each([
    { name: "a status code twice", given: "200: a\n'200': b", want: /^yaml-syntax 2 .*at line 1/ },
    {
      name: "every repeated key",
      given: "a: 1\na: 2\nb: 1\nb: 2",
      want: /^yaml-syntax 2 .*\nyaml-syntax 4 /,
    },
    { name: "two documents", given: "a: 1\n---\nb: 2", want: /^yaml-syntax 3 A second/ },
    { name: "a colon in a value", given: "a: 1\nb: note: this", want: /^yaml-syntax 2 .*colon/ },
    { name: "an open quote", given: 'a: "x\n\nb: 1\nc: 2', want: /^yaml-syntax 1 .*not closed/ },
    { name: "an open bracket", given: "a: [1]\nb: [x,\n  y\nc: 2", want: /^yaml-syntax 2 .*not closed/ },
    { name: "a tab of unclear width", given: "a:\n  b:\n\tc: 1", want: /^yaml-syntax 3 .*tab/ },
    {
      name: "a tab among spaces that no width mends",
      given: "a:\n  b:\n    c:\n\td: x\n      e: 1",
      want: /^yaml-syntax 4 .*tab/,
    },
    { name: "a quote left open above another", given: 'a: "x\nb: "y"', want: /^yaml-syntax 1 .*not closed/ },
    { name: "a fault below a level quote", given: 'a: "x\ny"\nb: c: d', want: /^yaml-syntax 3 .*colon/ },
    { name: "no space after a colon", given: "a: 1\nb:2\nc: 3", want: /^yaml-syntax 2 .*a space/ },
    { name: "a conflict marker", given: "a: 1\n<<<<<<< HEAD\nb: 1", want: /^yaml-syntax 2 .*conflict/ },
    { name: "a code fence", given: "```yaml\na: 1\n```", want: /^yaml-syntax 1 .*Markdown/ },
    { name: "a comment above JSON", given: '// why\n{\n  "a": 1\n}', want: /^yaml-syntax 1 .*comments/ },
    { name: "a comment in JSON", given: '{\n  // why\n  "a": 1\n}', want: /^yaml-syntax 2 / },
    { name: "a template in place of a value", given: "a: {{ b }}", want: /^yaml-syntax 1 .*cannot be a key/ },
    { name: "an unknown tag", given: "a: !include b.yaml", want: /^yaml-syntax 1 .*`!include`/ },
    { name: "infinity", given: "a: .inf", want: /^yaml-syntax 1 JSON has no number/ },
    { name: "an alias without an anchor", given: "a: *b", want: /^yaml-syntax 1 .*no anchor/ },
    { name: "an alias inside its anchor", given: "a: &a\n  b: *a", want: /^input-limit 2 .*without end/ },
    {
      name: "aliases that multiply",
      given: ["a0: &a0 x", ...laughs].join("\n"),
      want: /^input-limit .*50 MB/,
    },
    { name: "nesting past the limit", given: nested(101), want: /^input-limit 1 .*100 levels/ },
    { name: "nesting that would overflow the stack", given: nested(500_000), want: /^input-limit 1 / },
    { name: "nesting through an alias", given: `- &a ${nested(99)}\n- [*a]`, want: /^input-limit 2 / },
  ])("$name", ({ given, want }) => {
    const { value, findings } = read(given);
    const lines = findings.map(
      (f) => `${f.code} ${positionAt(f.span.source, f.span.start).line + 1} ${f.message}`,
    );
    expect(lines.join("\n")).toMatch(want);
    expect(value).toBeUndefined();
  });
});
