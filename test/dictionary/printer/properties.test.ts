import fc from "fast-check";
import { expect, test } from "vitest";
import { tokenize } from "../../../src/dictionary/syntax/tokens.js";
import { seededIntegers } from "../../../src/schema/sampling/random.js";
import { pick, randomness, writeDictionary } from "../exactness/dictionaries.js";
import { expectPromisesKept } from "./promises.js";

const RUNS = Number(process.env.RUNS ?? 75);
const SEED = Number(process.env.SEED ?? 1);

const SPACES = [" ", " ", "   ", "\t", "\u00a0"];
const BREAKS = ["\n", "\n", "\n    ", " \n\t", "\n\n", "\n\n\n\n  "];
const COMMENTS = [
  "(* N *)",
  "(* N *)",
  "(*N*)",
  "(* N  \n      deeper\n   less deep\n\n\tafter a tab *)",
  "(*\n * N\n *   starred\n *)",
  "(* N\nat the margin\n*)",
  "(* ---- N ---- *)",
  "(* N (* nested *) *)",
  "(* old = N ; *)",
];
const ANNOTATIONS = ["(* @doc N *)", "(* @deprecated *)", "(* @title N *)"];
const FAULTS = ['"', "(", "]", "=", ";", "?", "// N", "(*", "*)", "N"];

/** The same tokens with any space between them, and with comments that each have words of their own. */
function scatter(text: string, seed: number, extras: string[]): string {
  const next = seededIntegers(String(seed));
  const random = (below: number) => next(0, below - 1);
  const [breakOdds, extraOdds] = [pick(random, [2, 5, 30]), pick(random, [3, 10, 40])];
  const space = () => pick(random, random(breakOdds) === 0 ? BREAKS : SPACES);
  // Long names make lines that have to be broken.
  const padding = "_".repeat(pick(random, [0, 0, 25]));
  const { tokens, comments } = tokenize(text);
  let count = 0;
  const parts = [...tokens, ...comments].sort((a, b) => a.startOffset - b.startOffset);
  return parts
    .map(({ image }, at) => {
      let part = image.replace(/^(r\d|[a-e])$/, `$1${padding}`).replace(/^"(.)"$/, `'$1${padding}'`);
      if (image === "+" && random(10) === 0) part = ",";
      // The generator's own comments have to stay with their rules.
      const following = parts[at + 1]?.image ?? "";
      if (following.startsWith("(*")) return part + (following.includes("Endpoint") ? "\n" : " ");
      part += /^[=;(|+[{:]$/.test(image) && random(3) === 0 ? "" : space();
      while (random(extraOdds) === 0) part += pick(random, extras).replace("N", `word${count++}`) + space();
      return part;
    })
    .join("");
}

test.each([
  { what: "prose", extras: COMMENTS, leastBuilt: 0.5 },
  { what: "annotations", extras: [...COMMENTS, ...ANNOTATIONS], leastBuilt: 0.2 },
  { what: "faults", extras: [...COMMENTS, ...FAULTS], leastBuilt: 0 },
])(
  "among $what, formatting keeps the spec, the findings and each word, and is stable",
  { timeout: 0 },
  async (row) => {
    let built = 0;
    const property = fc.asyncProperty(fc.noShrink(randomness), fc.noShrink(fc.nat()), async (start, seed) => {
      built += Number(await expectPromisesKept(scatter(writeDictionary(start()), seed, row.extras)));
    });
    await fc.assert(property, { numRuns: Math.ceil(RUNS / 3), seed: SEED });
    expect(built / (RUNS / 3)).toBeGreaterThanOrEqual(row.leastBuilt);
  },
);
