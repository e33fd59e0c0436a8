import { expect, test } from "vitest";
import { Origins } from "../../src/json/origins.js";

const source = { path: "/a.yaml", text: "0123456789" };
const at = (start) => ({ source, start, end: start + 1 });

test("a part without an origin has its nearest ancestor's", () => {
  const origins = new Origins(at(0));
  const root = { a: origins.mark({ b: { c: 1 } }, at(1)), d: 2 };
  expect(origins.at(root, ["a", "b", "c"]).start).toBe(1);
  expect(origins.at(root, ["a", "missing"]).start).toBe(1);
  expect(origins.at(root, ["d"]).start).toBe(0);
});

test("items keep their origins when earlier ones are removed", () => {
  const origins = new Origins(at(0));
  const list = ["a", "b", "c"];
  list.forEach((_, index) => origins.set(list, index, at(index + 1)));
  origins.removeItems(list, new Set([0, 1]));
  expect([list, origins.at(list, [0]).start]).toEqual([["c"], 3]);
});

test("a copy keeps inner origins and a key called __proto__", () => {
  const from = new Origins(at(0));
  const value = JSON.parse('{"__proto__": {"x": 1}}');
  from.set(value, "__proto__", at(4));
  const to = new Origins(at(9));
  const copy = to.copy(value, from);
  expect(JSON.stringify(copy)).toBe('{"__proto__":{"x":1}}');
  expect(to.at(copy, ["__proto__", "x"]).start).toBe(4);
});
