import { describe, expect, test } from "vitest";
import { readPayload } from "../../src/validate/read-payload.js";
import { CURSOR } from "../support/compile.js";

const read = (text: string) => readPayload({ path: "/payload.json", text });

describe("a payload", () => {
  test.each([
    { name: "null", given: "null", want: null },
    { name: "an integer past 2^53", given: "[9007199254740993]", want: [9007199254740993n] },
    { name: "a number where a spec would have text", given: '{"openapi": 3.10}', want: { openapi: 3.1 } },
    { name: "a field named __proto__", given: '{"__proto__": 1}', want: { ["__proto__"]: 1 } },
    { name: "no-break spaces", given: '{"a":\u00a0"b\u00a0c"}', want: { a: "b\u00a0c" } },
  ])("may be or hold $name", ({ given, want }) => {
    expect(read(given).value?.root).toStrictEqual(want);
  });

  test.each([
    { given: "┆", want: "empty" },
    { given: '{"a": 1┆,\n}', want: "no comma after the last item" },
    { given: "{┆'a': 1}", want: "straight double quotes" },
    { given: '{"a": ┆True}', want: "`True` is not JSON" },
    { given: "┆a: 1", want: "`a` is not JSON" },
    { given: '{"a": 1\n┆"b": 2}', want: "A comma must stand before this" },
    { given: '{"zip": ┆01234}', want: "cannot start with 0" },
    { given: '{"a": [1┆\n', want: "A `]` is missing" },
    { given: "{} ┆// note", want: "no comments" },
    { given: "{}\n┆{}", want: "a file holds one value" },
    { given: '{"a": 1,\n┆"a": 2}', want: "stands twice in this object, first at line 1" },
    { given: "┆1e999", want: "too large" },
    { given: `${"[".repeat(100)}┆${"[".repeat(100_000)}`, want: "more than 100 levels" },
  ])("is refused at the cause: $want", ({ given, want }) => {
    const { value, findings } = read(given.replace(CURSOR, ""));
    expect(value).toBeUndefined();
    expect(findings).toMatchObject([
      { message: expect.stringContaining(want), span: { start: given.indexOf(CURSOR) } },
    ]);
  });
});
