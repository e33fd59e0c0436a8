import { describe, expect, test } from "vitest";
import { merged, placeOf, ref, withSchemas } from "./support.js";

/** The first action is on line 4. */
const actions = (...lines: string[]) =>
  `overlay: 1.1.0\ninfo: { title: T, version: 1.0 }\nactions:\n${lines.map((line) => `  - { ${line} }\n`).join("")}`;

describe("actions", () => {
  test.each([
    {
      name: "remove takes every match",
      base: { a: [1, 2, 2, 3] },
      given: ["target: '$.a[?@ == 2]', remove: true"],
      want: { a: [1, 3] },
    },
    {
      name: "remove beats update",
      base: { a: {} },
      given: ["target: $.a, update: { b: 1 }, remove: true"],
      want: {},
    },
    {
      name: "a map is merged, and its lists concatenated",
      base: { a: { b: [1], c: 1 } },
      given: ["target: $.a, update: { b: [1], c: null, d: {} }"],
      want: { a: { b: [1, 1], c: null, d: {} } },
    },
    {
      name: "a list takes an item or a list",
      base: { a: [] },
      given: ["target: $.a, update: {}", "target: $.a, update: [1, 2]"],
      want: { a: [{}, 1, 2] },
    },
    {
      name: "a single value is replaced",
      base: { a: ["x"] },
      given: ["target: '$.a[0]', update: false"],
      want: { a: [false] },
    },
    {
      name: "a node that is selected twice is updated once",
      base: { a: [] },
      given: [`target: "$['a','a']", update: 1`],
      want: { a: [1] },
    },
    {
      name: "each target has its own copy",
      base: { a: {}, b: {} },
      given: ["target: $.*, update: { c: { d: 1 } }", "target: $.a.c.d, update: 2"],
      want: { a: { c: { d: 2 } }, b: { c: { d: 1 } } },
    },
    {
      name: "a copy into itself",
      base: { a: { b: {} } },
      given: ["target: $.a.b, copy: $.a"],
      want: { a: { b: { b: {} } } },
    },
    {
      name: "a version stays text",
      base: { info: { version: "1" } },
      given: ["target: $.info.version, update: 2.20"],
      want: { info: { version: "2.20" } },
    },
  ])("$name", async ({ base, given, want }) => {
    const { root, labels } = await merged(base, [actions(...given)]);
    expect(root).toEqual(want);
    expect(labels).toEqual([]);
  });

  test("origins follow items that move and parts that are copied", async () => {
    const { originAt } = await merged("a:\n  - 1\n  - 2\nb:\n  k: 1\nc: {}", [
      actions("target: '$.a[0]', remove: true", "target: $.c, copy: $.b", "target: $.b.k, update: 2"),
    ]);
    const origins = [
      originAt("a", 0),
      originAt("c", "k"),
      originAt("b", "k"),
      originAt("b", "k").replaced!.origin,
    ];
    expect(origins.map(placeOf)).toEqual(["base.yaml:3", "base.yaml:5", "1.yaml:6", "base.yaml:5"]);
  });
});

describe("findings", () => {
  const base = {
    paths: { "/boxes": { post: { summary: "S", tags: [] } } },
    ...withSchemas({ a: {}, b: ref("a") }),
  };
  const doubling = Array.from(
    { length: 60 },
    (_, n) => `target: '$..[?@.summary]', copy: $.paths, description: n${n}`,
  );

  test.each([
    {
      name: "a misspelt target",
      given: actions(`target: "$.paths['/boxs'].post", remove: true`),
      want: "overlay-no-match 1.yaml:4",
      says: "mean `$.paths['/boxes'].post`",
    },
    {
      name: "a misspelt descendant",
      given: actions("target: $..sumary, remove: true"),
      want: "overlay-no-match 1.yaml:4",
      says: "summary",
    },
    {
      name: "a filter that passes nothing",
      given: actions("target: '$.paths[?@.get]'"),
      want: "overlay-no-match 1.yaml:4",
      says: "as far as `$.paths`",
    },
    {
      name: "a script for a target",
      given: actions("target: '$[(@.length-1)]'"),
      want: "overlay-invalid 1.yaml:4",
      says: "not valid JSONPath",
    },
    {
      name: "mixed kinds",
      given: actions("target: $..post.*, update: x"),
      want: "overlay-invalid 1.yaml:4",
      says: "mixed kinds",
    },
    {
      name: "text into a list",
      given: actions("target: $..post, update: { tags: x }"),
      want: "overlay-invalid 1.yaml:4",
      says: "`tags`, which is a list",
    },
    {
      name: "a copy of another kind",
      given: actions("target: $.paths, copy: $..summary"),
      want: "overlay-invalid 1.yaml:4",
      says: "a map",
    },
    {
      name: "update with copy",
      given: actions("target: $, update: {}, copy: $"),
      want: "overlay-invalid 1.yaml:4",
      says: "both",
    },
    {
      name: "a copy of several nodes",
      given: actions("target: $, copy: $.*"),
      want: "overlay-invalid 1.yaml:4",
      says: "2 nodes",
    },
    {
      name: "removing the root",
      given: actions("target: $, remove: true"),
      want: "overlay-invalid 1.yaml:4",
      says: "whole spec",
    },
    {
      name: "a misspelt key",
      given: actions("target: $, updat: {}"),
      want: "overlay-invalid 1.yaml:4",
      says: "mean `update`",
    },
    {
      name: "an unknown version",
      given: actions("target: $").replace("1.1.0", "2.0.0"),
      want: "overlay-invalid 1.yaml:1",
      says: "1.1.x",
    },
    {
      name: "removing what is referred to",
      given: actions("target: $..schemas.a, remove: true"),
      want: "unresolved-ref base.yaml:10",
      says: "schemas/a",
    },
    {
      name: "copies that multiply",
      given: actions(...doubling),
      want: expect.stringMatching(/^input-limit 1.yaml/),
      says: "With this action",
    },
  ])("$name", async ({ given, want, says }) => {
    const { labels, findings } = await merged(base, [given]);
    expect(labels).toEqual([want]);
    expect(`${findings[0].message} ${findings[0].remedy}`).toContain(says);
  });
});
