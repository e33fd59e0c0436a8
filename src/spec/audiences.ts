// The two extensions with which OpenAPI tools say who a part of a spec is for.
import type { JsonObject } from "../json/json.js";

export const INTERNAL = "internal";

/** The audiences that a part's `x-internal` and `x-audience` name. Undefined if the part is for everyone. */
export function audiencesOf(part: JsonObject): string[] | undefined {
  const { "x-internal": flag, "x-audience": named } = part;
  const isInternal = Boolean(flag) && flag !== "false";
  if (!isInternal && (named === undefined || named === null)) return undefined;
  const names = [named ?? []]
    .flat()
    .flatMap((each) => (typeof each === "string" ? each.split(/[\s,]+/) : []));
  return [...(isInternal ? [INTERNAL] : []), ...names];
}
