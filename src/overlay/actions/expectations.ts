// An action's `x-expect`: what its target held when it was written. See "Actions that give way" in
// docs/overlays.md.
import { createHash } from "node:crypto";
import { finding, type Finding } from "../../findings/finding.js";
import { describePlace, type Span } from "../../findings/source.js";
import { canonical, type Json } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { valueAt } from "../../json/pointer.js";
import { compileJsonPath, type Match } from "./select.js";

export const EXPECT_KEY = "x-expect";
/** The longest JSON that `x-expect` holds as it is. A longer value is recorded by its digest. */
const LONGEST_EXPECTED = 60;

function heldBy(values: readonly Json[]): Json {
  return values.length === 1 ? (values[0] as Json) : [...values];
}

/**
 * The `x-expect` for a target that selects these values: the values themselves, or their digest if they are
 * long.
 */
export function expectationOf(values: readonly Json[]): Json {
  const text = canonical(heldBy(values));
  if (text.length <= LONGEST_EXPECTED) return heldBy(values);
  return `sha256:${createHash("sha256").update(text).digest("hex").slice(0, 12)}`;
}

/** The path of the part that the longest matching prefix of a JSONPath selects. */
function nearestPart(target: string, { root }: Spec): Match["path"] {
  const ends = Array.from(target.matchAll(/[.[]/g), ({ index }) => index).reverse();
  for (const end of ends) {
    try {
      const location = compileJsonPath(target.slice(0, end)).match(root as never)?.location;
      if (location && valueAt(root, location) !== undefined) return location;
    } catch {
      // This prefix ends inside a name or a filter, so it is no valid JSONPath.
    }
  }
  return [];
}

/**
 * Reports an action whose target no longer holds what its `x-expect` says. `origin` is the place of the
 * target.
 */
export function unmetExpectation(
  spec: Spec,
  target: string,
  expected: Json,
  matches: readonly Match[],
  origin: Span,
): Finding | undefined {
  const values = matches.map(({ value }) => value);
  const now = expectationOf(values);
  if ([now, heldBy(values)].some((form) => canonical(form) === canonical(expected))) return undefined;
  const path = matches[0]?.path ?? nearestPart(target, spec);
  const edited = describePlace(spec.origins.at(spec.root, path), origin);
  const keep =
    matches.length > 0
      ? ` Or make the same edit in the overlay, and set \`${EXPECT_KEY}\` to \`${canonical(now)}\`.`
      : "";
  return finding(
    "overlay-outdated",
    origin,
    `This action would undo an edit: ${edited} no longer says what it was written for.`,
    {
      remedy: `To publish what the dictionary says, delete this action and the one that updates the same part.${keep}`,
      path,
    },
  );
}
