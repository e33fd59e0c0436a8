import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { isCannotRun } from "../../src/findings/cannot-run.js";
import { readDocument } from "../../src/json/read.js";
import { addCodeSamples } from "../../src/site/reference/samples/samples.js";
import { ROOT } from "../support/scratch.js";
import { exported } from "./support/specs.js";

const read = (file: string) => parse(readFileSync(join(ROOT, file), "utf8"));
const SPECS = [
  read("test/postman/library.openapi.yaml"),
  { openapi: "3.1.0", ...read("overlays/auth.tokens.yaml") },
];
const ODD = [null, true, -1, 1e9, "", "(", "{{x}}", [], [null], {}, { $ref: "#" }, { $ref: "#/nowhere" }];

const placesIn = (node): [any, string][] =>
  node && typeof node === "object"
    ? Object.keys(node).flatMap((key) => [[node, key], ...placesIn(node[key])] as [any, string][])
    : [];

test("a spec with values of the wrong kind exports or is refused, and never crashes", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom<unknown>(...ODD)), {
    minLength: 1,
    maxLength: 6,
  });
  const exportsOrRefuses = fc.property(fc.constantFrom(...SPECS), edits, (original, changes) => {
    const spec = structuredClone(original);
    const places = placesIn(spec);
    for (const [at, value] of changes) {
      const [parent, key] = places[at % places.length]!;
      parent[key] = structuredClone(value);
    }
    try {
      expect(exported(spec, { tests: "contract", requests: "examples" }).requestCount).toBeGreaterThan(0);
      addCodeSamples(readDocument({ path: "/spec.json", text: JSON.stringify(spec) }).value as any, spec);
    } catch (error) {
      if (!isCannotRun(error)) throw error;
    }
  });
  fc.assert(exportsOrRefuses, { seed: 5, numRuns: Number(process.env.RUNS ?? 60) });
});
