import { finding, type Finding } from "../../findings/finding.js";
import { inserting } from "../../findings/fix.js";
import type { Definition } from "../comments/attach.js";
import { ERROR_RULE } from "../examples/errors.js";
import type { Lowering } from "../lowering/context.js";
import { rulesNamedBy, SUCCESS_RULE, type Endpoint } from "../model.js";

/** The messages and generics that nothing uses. They leave no trace in the spec. */
export function idleRules(
  written: readonly Definition[],
  endpoints: readonly Endpoint[],
  { inlined, messages }: Lowering,
): Definition[] {
  const named = new Set([SUCCESS_RULE, ERROR_RULE, ...endpoints.flatMap(rulesNamedBy)]);
  return written.filter(
    ({ name, parameters }) => (parameters ?? messages.has(name)) && !named.has(name) && !inlined.has(name),
  );
}

/** Reports unused messages and generics. Lint reports other unused rules, but these never reach the spec. */
export function unusedRules(
  written: readonly Definition[],
  endpoints: readonly Endpoint[],
  lowering: Lowering,
): Finding[] {
  if (endpoints.length === 0) return [];
  return idleRules(written, endpoints, lowering)
    .filter(({ traits }) => !traits.reserved)
    .map(({ name, nameSpan, span }) =>
      finding("unused-rule", nameSpan, `Nothing uses \`${name}\`, so it is not in the spec.`, {
        fixes: [inserting(span, span.end, " (* @reserved *)", "Mark it `@reserved`")],
      }),
    );
}
