import { hasError, type Staged } from "../findings/finding.js";
import type { JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { versionOf } from "../spec/version.js";
import { combine, reportLeftOut } from "./combine.js";
import { keepSecurity, keepServers } from "./defaults.js";
import { renameClashes, renameOperations } from "./names.js";
import { reportOnPart, type Part } from "./part.js";
import { checkRoutes, prefixReferences } from "./paths.js";

export type JoinInput = Pick<Part, "prefix"> & { readonly spec: Spec };

/** Makes one API of several, under the first one's `info`. It changes the specs in place. */
export function joinSpecs(
  inputs: readonly JoinInput[],
  to31: (spec: Spec) => Spec,
): Staged<JsonObject | undefined> {
  const needs31 = inputs.some(({ spec }) => versionOf(spec.root) === "3.1");
  const operationIds = new Map<string, string>();
  const parts: Part[] = [];
  let joined: JsonObject | undefined;
  for (const { spec, prefix } of inputs) {
    const isConverted = needs31 && versionOf(spec.root) === "3.0";
    const part: Part = { ...(isConverted ? to31(spec) : spec), prefix, findings: [] };
    if (isConverted)
      reportOnPart(
        part,
        "join-change",
        ["openapi"],
        "This spec is converted to OpenAPI 3.1, which another one uses.",
      );
    // Schemes come first and the other components last, as callbacks hold requirements and operation ids.
    renameClashes(part, joined?.components, parts, (section) => section === "securitySchemes");
    renameOperations(part, operationIds);
    if (parts[0]) {
      keepSecurity(part, parts[0].root);
      keepServers(part, parts[0].root);
    }
    prefixReferences(part);
    renameClashes(part, joined?.components, parts, (section) => section !== "securitySchemes");
    checkRoutes(part, parts);
    parts.push(part);
    if (!hasError(part.findings)) joined = combine(joined, part);
  }
  reportLeftOut(parts);
  const findings = parts.flatMap((part) => part.findings);
  return { value: hasError(findings) ? undefined : joined, findings };
}
