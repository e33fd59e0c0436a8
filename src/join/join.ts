import { hasError, type Staged } from "../findings/finding.js";
import type { JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { versionOf } from "../spec/version.js";
import { combine } from "./combine.js";
import { keepExternalDocs, keepSecurity, keepServers } from "./defaults.js";
import { renameIdentifiers } from "./identifiers.js";
import { renameClashes, renameOperations } from "./names.js";
import { reportOnPart, type Part } from "./part.js";
import { checkRoutes, prefixReferences } from "./paths.js";
import { groupLooseTags, uniteRootKeys } from "./root-keys.js";
import { settleSharedPaths } from "./shared-paths.js";

export type JoinInput = Pick<Part, "prefix"> & { readonly spec: Spec };

/** Makes one API of several, under the first one's `info`. It changes the specs in place. */
export function joinSpecs(
  inputs: readonly JoinInput[],
  to31: (spec: Spec) => Spec,
): Staged<JsonObject | undefined> {
  const newest = inputs
    .map(({ spec }) => minorVersion(spec.root))
    .sort()
    .at(-1);
  const operationIds = new Map<string, string>();
  const parts: Part[] = [];
  let joined: JsonObject | undefined;
  for (const { spec, prefix } of inputs) {
    const version = minorVersion(spec.root);
    const part: Part = {
      ...(version === "3.0" && newest !== "3.0" ? to31(spec) : spec),
      prefix,
      findings: [],
    };
    if (version !== newest) {
      // 3.2 only adds to 3.1, so only the version number changes.
      if (newest === "3.2") part.root.openapi = "3.2.0";
      const message = `This spec is converted to OpenAPI ${newest}, which another one uses.`;
      reportOnPart(part, "join-change", ["openapi"], message);
    }
    if (inputs.length > 1) dropOwnAddress(part);
    // Security schemes are renamed first and other components last, since a callback among those holds
    // security requirements and operation ids.
    renameClashes(part, joined?.components, parts, (section) => section === "securitySchemes");
    renameOperations(part, operationIds);
    if (parts[0]) {
      keepSecurity(part, parts[0].root);
      keepServers(part, parts[0].root);
      keepExternalDocs(part, joined);
    }
    prefixReferences(part);
    // This repeats, since a renamed `$id` makes the components that use it differ, and a renamed component
    // makes its `$id`s clash.
    do renameClashes(part, joined?.components, parts, (section) => section !== "securitySchemes");
    while (joined && renameIdentifiers(part, joined));
    checkRoutes(part, parts);
    if (!hasError(part.findings)) {
      if (joined) {
        settleSharedPaths(part, joined);
        uniteRootKeys(part, joined, parts);
      }
      joined = combine(joined, part);
    }
    parts.push(part);
  }
  if (joined) groupLooseTags(joined, parts);
  const findings = parts.flatMap((part) => part.findings);
  return { value: hasError(findings) ? undefined : joined, findings };
}

function minorVersion(root: JsonObject): string {
  return /^3\.2\b/.test(String(root.openapi)) ? "3.2" : versionOf(root);
}

function dropOwnAddress(part: Part): void {
  if (part.root.$self === undefined) return;
  reportOnPart(
    part,
    "join-change",
    ["$self"],
    "`$self` is left out, as the joined spec is another document.",
  );
  delete part.root.$self;
}
