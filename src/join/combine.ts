import { isErrorResult, merge, type MergeInput } from "openapi-merge";
import { messageOf } from "../findings/cannot-run.js";
import { finding, type Staged } from "../findings/finding.js";
import { describePlace } from "../findings/source.js";
import {
  canonical,
  getOwn,
  isContainer,
  isObject,
  setOwn,
  type Json,
  type JsonObject,
} from "../json/json.js";
import { versionOf, webhooksKey } from "../spec/version.js";
import { report, type Part } from "./part.js";

/** Joins the paths, webhooks, tags and root keys of specs whose names and paths no longer clash. */
export function combine(
  parts: readonly [Part, ...Part[]],
  components: JsonObject,
): Staged<JsonObject | undefined> {
  const [first] = parts;
  const webhooks = webhooksKey(versionOf(first.root));
  reportLeftOut(parts, webhooks);
  // The components are joined already. openapi-merge knows webhooks only by their 3.1 key.
  const inputs = parts.map(({ root }) => ({
    oas: { ...root, components: undefined, [webhooks]: undefined, webhooks: root[webhooks] },
    duplicatePathHandling: "merge-operations",
  }));
  let output: JsonObject;
  try {
    const result = merge(inputs as unknown as MergeInput);
    if (isErrorResult(result)) throw new Error(result.message);
    output = result.output as unknown as JsonObject;
  } catch (error) {
    const remedy = "Lint each spec alone to find the part that is malformed.";
    const message = `These specs cannot be joined: ${messageOf(error)}`;
    return {
      value: undefined,
      findings: [finding("join-conflict", first.origins.root, message, { remedy })],
    };
  }
  const root: JsonObject = {};
  for (const [key, value] of Object.entries({ ...output, components })) {
    if (value !== undefined && (key !== "components" || Object.keys(components).length > 0)) {
      setOwn(root, key === "webhooks" ? webhooks : key, value);
    }
  }
  // openapi-merge drops a path without operations, and any root key that it does not know.
  for (const { root: part } of parts) {
    fillGaps(root, part);
    for (const section of ["paths", webhooks]) fillGaps(root[section], part[section]);
  }
  dropUndefined(root);
  return { value: root, findings: [] };
}

function fillGaps(target: Json | undefined, source: Json | undefined): void {
  if (!isObject(target) || !isObject(source)) return;
  for (const [key, value] of Object.entries(source))
    if (getOwn(target, key) === undefined) setOwn(target, key, value);
}

function dropUndefined(node: Json | undefined): void {
  if (!isContainer(node)) return;
  for (const [key, child] of Object.entries(node)) {
    if (child === undefined) Reflect.deleteProperty(node, key);
    else dropUndefined(child);
  }
}

/** Of two root keys or tags with one name, the earlier is kept. */
function reportLeftOut(parts: readonly Part[], webhooks: string): void {
  const joined = ["openapi", "info", "paths", "components", "tags", webhooks];
  const kept = new Map<string, { text: string; place: string }>();
  for (const part of parts) {
    const { root, origins } = part;
    const keys = Object.entries(root).filter(([key]) => !joined.includes(key));
    const named = [
      ...keys.map(([key, value]) => ({ name: `\`${key}\``, path: [key], value })),
      ...(Array.isArray(root.tags) ? root.tags : []).map((value, index) => ({
        name: `tag \`${getOwn(value, "name")}\``,
        path: ["tags", index],
        value,
      })),
    ];
    for (const { name, path, value } of named) {
      const earlier = kept.get(name);
      if (!earlier) kept.set(name, { text: canonical(value), place: describePlace(origins.at(root, path)) });
      else if (earlier.text !== canonical(value)) {
        report(part, "join-change", path, `This ${name} is left out, for the one at ${earlier.place}.`);
      }
    }
  }
}
