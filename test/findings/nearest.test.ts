import { expect, test } from "vitest";
import { nearest, nearestAmong } from "../../src/findings/nearest.js";

test.each([
  { given: "custmer", want: "customer" },
  { given: "TOTAL", want: "total" },
  { given: "toatl", want: "total" },
  { given: "weight", want: undefined },
])("$given is nearest to $want", ({ given, want }) => {
  expect(nearest(given, ["customer", "total"])).toBe(want);
});

test("among many names, late look-ups still find a one-letter slip", () => {
  const names = Array.from({ length: 1000 }, (_, n) => `customer${n}`);
  const find = nearestAmong(names);
  expect(names.map((name) => find(name.replace("o", "")))).toEqual(names);
});
