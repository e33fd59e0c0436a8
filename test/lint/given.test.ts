import { expect, test } from "vitest";
import { queryWithEngine } from "../../src/lint/given/engines.js";
import { stepsOf } from "../../src/lint/given/steps.js";
import { runQueries } from "../../src/lint/given/walk.js";

const RUNS = Number(process.env.RUNS ?? 250);

function matches(root: any, given: string, by: "walk" | "engine" = "walk") {
  const found = new Set<string>();
  const onMatch = (value: unknown, path: readonly unknown[]) =>
    void found.add(path.join("/") + (typeof value === "object" ? "" : `=${value}`));
  const onError = (error: unknown) => expect.unreachable(String(error));
  if (by === "engine") queryWithEngine(root, given, onMatch);
  else runQueries(root, [{ given, onMatch, onError, isOncePerPart: false }]);
  return [...found].sort();
}

test("the walk finds what Spectral's engines find, for seeded givens", { timeout: 0 }, () => {
  let seed = 1;
  const below = (count: number) => (seed = (seed * 48271) % 2147483647) % count;
  const pick = <T>(...items: T[]) => items[below(items.length)]!;
  const part = (depth: number): unknown => {
    if (depth === 0 || below(7) === 0) return pick<unknown>(1, "x", null, true);
    if (below(5) === 0) return [part(depth - 1), part(depth - 1)];
    return Object.fromEntries(["a", "b", "c"].filter(() => below(4)).map((key) => [key, part(depth - 1)]));
  };
  const step = () =>
    pick("", "", "..") + pick("['a']", "['b']", "[a,c]", "[*]", "[?(@ && @.a)]", "[?(@property !== 'b')]");
  let compared = 0;
  for (let run = 0; run < RUNS; run++) {
    const root = { a: part(4), b: part(4), c: part(3) };
    const given = `$${Array.from({ length: 1 + below(4) }, step).join("")}${pick("", "", "", "~", "^", "^.a")}`;
    if (!stepsOf(given)) continue;
    const want = matches(root, given, "engine");
    expect.soft(matches(root, given), given).toEqual(want);
    compared += Math.sign(want.length);
  }
  expect(compared).toBeGreaterThan(RUNS / 3);
});

test.each([
  { given: "$..[?(@.type === 'a')]", want: ["list/1"] },
  { given: "$.list[?(@.deep['er'].type === 'a' || @property === 0)]", want: ["list/0"] },
  { given: "$.list[?(@.type.startsWith('a'))]", want: ["list/1"] },
  { given: "$.list[?(@.type === 'a' && @parentProperty !== 'b')]", want: ["list/1"] },
  { given: "$..[?(@.type === 'a')]..type", want: ["list/1/type=a"] },
])("null and missing parts do not stop $given", ({ given, want }) => {
  expect(matches({ list: [null, { type: "a" }, { deep: null }] }, given)).toEqual(want);
});

test("a shared part is searched once, but for the queries that need each path", () => {
  const shared = { id: 1 };
  const paths = { once: [] as string[], each: [] as string[] };
  const queries = Object.entries(paths).map(([name, found]) => ({
    given: "$..id",
    isOncePerPart: name === "once",
    onMatch: (_: unknown, path: readonly unknown[]) => void found.push(path.join(".")),
    onError: () => expect.unreachable(),
  }));
  runQueries({ a: shared, b: shared }, queries, (node) => node === shared);
  expect(paths).toEqual({ once: ["a.id"], each: ["a.id", "b.id"] });
});
