import { finding, hasError, type Finding, type Staged } from "../findings/finding.js";
import { getOwn, isObject, setOwn, type JsonObject } from "../json/json.js";
import { Origins, type Spec } from "../json/origins.js";
import { applyFragment } from "../overlay/fragment/apply-fragment.js";
import { Editor } from "../overlay/fragment/editor.js";
import { checkLocalReferences } from "../spec/check-references.js";
import { versionOf, webhooksKey } from "../spec/version.js";
import { combine } from "./combine.js";
import { keepSecurity, keepServers } from "./defaults.js";
import { renameClashes, renameOperations } from "./names.js";
import { report, type Part } from "./part.js";
import { addPrefix, checkRoutes } from "./paths.js";

export interface JoinInput {
  readonly spec: Spec;
  /** Empty, or a path without a final slash. */
  readonly prefix: string;
}

/** Makes one API of several, under the first one's `info`. It changes the specs in place. */
export function joinSpecs(inputs: readonly JoinInput[]): Staged<JsonObject | undefined> {
  const faults = inputs.flatMap(({ spec }) => [...checkVersion(spec), ...checkLocalReferences(spec)]);
  const needs31 = inputs.some(({ spec }) => versionOf(spec.root) === "3.1");
  const parts = (faults.length > 0 ? [] : inputs).map(({ spec, prefix }) => {
    const part = needs31 && versionOf(spec.root) === "3.0" ? to31(spec) : { ...spec, findings: [] };
    addPrefix(part, prefix);
    return part;
  });
  const [first, ...others] = parts;
  if (!first) return { value: undefined, findings: faults };

  const components = settleNames(first, others);
  for (const section of ["paths", webhooksKey(versionOf(first.root))]) checkRoutes(parts, section);
  const findingsSoFar = (): Finding[] => parts.flatMap(({ findings }) => findings);
  if (hasError(findingsSoFar())) return { value: undefined, findings: findingsSoFar() };
  const { value, findings } = combine([first, ...others], components);
  return { value, findings: [...findingsSoFar(), ...findings] };
}

function checkVersion({ root, origins }: Spec): Finding[] {
  if (typeof root.openapi === "string" && /^3\.[01]\.\d+$/.test(root.openapi)) return [];
  const message = "`join` needs `openapi: 3.0.x` or `3.1.x` in each spec.";
  return [finding("invalid-spec", origins.at(root, ["openapi"]), message)];
}

/** Merged into an empty 3.1 spec, as a fragment in the other version's style. */
function to31({ root, origins }: Spec): Part {
  const part: Part = { root: { openapi: "3.1.0" }, origins, findings: [] };
  origins.set(part.root, "openapi", origins.at(root, ["openapi"]));
  delete root.openapi;
  applyFragment(new Editor(part), root, origins.root);
  report(part, "join-change", ["openapi"], "This spec is converted to OpenAPI 3.1, which another one uses.");
  return part;
}

/** Makes each spec mean the same beside the earlier ones as it does alone, and gives all their components. */
function settleNames(first: Part, others: readonly Part[]): JsonObject {
  const components: JsonObject = {};
  const joined = { root: { components }, origins: new Origins(first.origins.root) };
  const operationIds = new Map<string, string>();
  for (const part of [first, ...others]) {
    // Schemes come first and the other components last, as callbacks hold requirements and operation ids.
    renameClashes(part, joined, (section) => section === "securitySchemes");
    renameOperations(part, operationIds);
    if (part !== first) {
      keepSecurity(part, first.root);
      keepServers(part, first.root);
    }
    renameClashes(part, joined, (section) => section !== "securitySchemes");
    addComponents(part, components, joined.origins);
  }
  return components;
}

function addComponents({ root, origins }: Part, components: JsonObject, joinedOrigins: Origins): void {
  for (const [section, named] of Object.entries(isObject(root.components) ? root.components : {})) {
    if (getOwn(components, section) === undefined) setOwn(components, section, isObject(named) ? {} : named);
    const all = getOwn(components, section);
    if (!isObject(named) || !isObject(all)) continue;
    for (const [name, component] of Object.entries(named)) {
      if (Object.hasOwn(all, name)) continue;
      setOwn(all, name, component);
      joinedOrigins.set(all, name, origins.at(root, ["components", section, name]));
    }
  }
}
