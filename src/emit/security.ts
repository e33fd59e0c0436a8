import { listed } from "../dictionary/annotations/refuse.js";
import type { Endpoint, Written } from "../dictionary/model.js";
import { finding, type Finding } from "../findings/finding.js";
import { correction } from "../findings/fix.js";
import { groupBy } from "../json/collections.js";
import type { Json, JsonObject } from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import { put, tracedList, type Context } from "./context.js";

/** Writes an operation's `security`: `[]` if no one signs in, and `{}` among others if that is optional. */
export function putSecurity(context: Context, operation: JsonObject, endpoint: Endpoint): void {
  // Repeated `@security` lines are merged, except with `language: 2`, which publishes them as written.
  const distinct = groupBy(endpoint.security, (line) =>
    context.dictionary.language > 1 ? line : JSON.stringify([...line.value]),
  );
  const security = Array.from(distinct.values(), ([line]) => line);
  const [first, second] = security;
  if (!first) return;
  const requirements = security.map(({ value, span }): Written<Json> => {
    return {
      value: Object.fromEntries(Array.from(value, ([scheme, scopes]) => [scheme, [...scopes]])),
      span,
    };
  });
  put(
    context,
    operation,
    "security",
    first.value.size === 0 && !second ? [] : tracedList(context, requirements),
    first.span,
  );
}

export function namedSchemes(endpoints: readonly Endpoint[]): Written<string>[] {
  return endpoints
    .flatMap(({ security }) => security)
    .flatMap(({ value, span }) => Array.from(value.keys(), (scheme) => ({ value: scheme, span })));
}

/**
 * A finding for each scheme that `@security` names and that `root`, the spec after its overlays, does not
 * define.
 */
export function unknownSchemes(named: readonly Written<string>[], root: JsonObject): Finding[] {
  const defined = Object.keys(valueAt(root, ["components", "securitySchemes"]) ?? {});
  return named
    .filter(({ value }) => !defined.includes(value))
    .map(({ value, span }) => {
      const advice = correction(value, [...defined, "none"], span);
      const others = defined.length > 0 ? ` The spec has ${listed(defined)}.` : "";
      return finding(
        "unknown-scheme",
        span,
        `No overlay defines the security scheme \`${value}\`.${others}`,
        advice,
      );
    });
}
