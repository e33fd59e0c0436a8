import { finding, type Finding } from "../../findings/finding.js";
import { inserting } from "../../findings/fix.js";
import type { Definition } from "../comments/attach.js";
import { ERROR_RULE } from "../examples/errors.js";
import type { Lowering } from "../lowering/context.js";
import { SUCCESS_RULE, type Endpoint } from "../model.js";

/** A message or a generic leaves no trace in the spec unless it is used, so lint cannot report it. */
export function unusedRules(
  written: readonly Definition[],
  endpoints: readonly Endpoint[],
  { inlined, messages }: Lowering,
): Finding[] {
  if (endpoints.length === 0) return [];
  const named = new Set([
    SUCCESS_RULE,
    ERROR_RULE,
    ...endpoints.flatMap((one) => [one, ...one.responses]).map(({ rule }) => rule),
  ]);
  return written
    .filter(({ name, parameters, traits }) => (parameters ?? messages.has(name)) && !traits.reserved)
    .filter(({ name }) => !named.has(name) && !inlined.has(name))
    .map(({ name, nameSpan, span }) =>
      finding("unused-rule", nameSpan, `Nothing uses \`${name}\`, so it is not in the spec.`, {
        fixes: [inserting(span, span.end, " (* @reserved *)", "Mark it `@reserved`")],
      }),
    );
}
