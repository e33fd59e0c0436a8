import { memo } from "../../json/collections.js";
import { canonical } from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { pairKey } from "../side.js";
import type { Sameness } from "./sameness.js";
import type { Schema, SchemaChoice } from "./schema.js";

function partsOf(schema: Schema): Schema[] {
  const parts = new Set([schema]);
  for (const part of parts) for (const inner of part.all) parts.add(inner);
  return [...parts];
}

/**
 * Whether every value of `narrow` is sure to meet `wide`, because `narrow` has all the keywords of `wide`,
 * however `allOf` groups them.
 */
export function implies(sameness: Sameness, narrow: Schema, wide: Schema): boolean {
  const known = new Map<number, boolean>();
  let depth = 0;
  const holds = (one: Schema | undefined, other: Schema): boolean => {
    if (!one || depth > MAX_NESTING) return false;
    return memo(known, pairKey(one, other), () => {
      // The answer is preset to false, so that a recursive schema that comes back to this pair ends the
      // search.
      known.set(pairKey(one, other), false);
      depth++;
      const result =
        sameness.same(one, other) || partsOf(other).every((part) => hasKeywordsOf(partsOf(one), part));
      depth--;
      return result;
    });
  };
  const isSameChoice = (one: SchemaChoice, { keyword, branches }: SchemaChoice): boolean =>
    one.keyword === keyword &&
    one.branches.length === branches.length &&
    branches.every(
      (branch, at) => holds(one.branches[at], branch) && holds(branch, one.branches[at] as Schema),
    );
  const hasKeywordsOf = (own: readonly Schema[], part: Schema): boolean => {
    const { kinds, values, limits, required, fields, extra, items, not, choices, opaque } = part;
    if (opaque.length > 0) return own.some((one) => sameness.same(one, part));
    return (
      (!kinds || own.some((one) => one.kinds?.every((kind) => kinds.includes(kind)))) &&
      (!values ||
        own.some((one) => one.values && [...one.values.keys()].every((value) => values.has(value)))) &&
      limits.every(({ text, value }) =>
        own.some((one) =>
          one.limits.some((limit) => limit.text === text && canonical(limit.value) === canonical(value)),
        ),
      ) &&
      required.every((name) => own.some((one) => one.required.includes(name))) &&
      [...fields].every(([name, field]) =>
        own.some((one) => holds(one.fields.get(name) ?? one.side.anything, field)),
      ) &&
      (!not || own.some((one) => one.not && holds(not, one.not))) &&
      (!items || own.some((one) => holds(one.items, items))) &&
      (!extra ||
        own.some(
          (one) => [...one.fields.keys()].every((name) => fields.has(name)) && holds(one.extra, extra),
        )) &&
      choices.every((choice) => own.some((one) => one.choices.some((other) => isSameChoice(other, choice))))
    );
  };
  return holds(narrow, wide);
}
