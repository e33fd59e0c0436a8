import { finding, type Finding } from "../../findings/finding.js";
import { nearest } from "../../findings/nearest.js";
import { canonical, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Traced } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";

interface Field {
  readonly fits: (value: Json) => boolean;
  readonly wanted: string;
  readonly required?: boolean;
}

const TEXT: Field = { fits: (value) => typeof value === "string", wanted: "text" };
const JSON_PATH: Field = {
  fits: (value) => typeof value === "string" && value.startsWith("$"),
  wanted: "a JSONPath, which starts with `$`",
};

const DOCUMENT: Record<string, Field> = {
  overlay: {
    fits: (value) => typeof value === "string" && /^1\.[01]\.\d+$/.test(value),
    wanted: "a version in three parts, `1.0.x` or `1.1.x`",
    required: true,
  },
  info: { fits: isObject, wanted: "a map with `title` and `version`", required: true },
  extends: TEXT,
  actions: {
    fits: (value) => Array.isArray(value) && value.length > 0,
    wanted: "a list of one action or more",
    required: true,
  },
};
const INFO = { title: { ...TEXT, required: true }, version: { ...TEXT, required: true }, description: TEXT };
const ACTION: Record<string, Field> = {
  target: { ...JSON_PATH, required: true },
  description: TEXT,
  update: { fits: () => true, wanted: "any value" },
  copy: JSON_PATH,
  remove: { fits: (value) => typeof value === "boolean", wanted: "`true` or `false`" },
};

/** What keeps a file from being a well-formed OpenAPI Overlay document, its JSONPaths aside. */
export function checkOverlayDocument({ root, origins }: Traced<JsonObject>): Finding[] {
  const findings: Finding[] = [];
  const report = (path: Path, message: string, remedy: string): void =>
    void findings.push(finding("overlay-invalid", origins.at(root, path), message, { remedy }));

  function checkFields(node: JsonObject, path: Path, owner: string, fields: Record<string, Field>): void {
    const names = Object.keys(fields);
    for (const [key, { fits, wanted, required }] of Object.entries(fields)) {
      const value = node[key];
      if (value === undefined && required)
        report(path, `${owner} has no \`${key}\`.`, `Add it, as ${wanted}.`);
      if (value !== undefined && !fits(value))
        report([...path, key], `This \`${key}\` is not valid.`, `Make it ${wanted}.`);
    }
    for (const key of Object.keys(node)) {
      if (names.includes(key) || key.startsWith("x-")) continue;
      const meant = nearest(key, names);
      const remedy = meant ? `Did you mean \`${meant}\`?` : `It takes ${names.join(", ")} and \`x-\` keys.`;
      report([...path, key], `${owner} cannot have the key \`${key}\`.`, remedy);
    }
  }

  checkFields(root, [], "This Overlay document", DOCUMENT);
  if (isObject(root.info)) checkFields(root.info, ["info"], "An Overlay document's `info`", INFO);
  const seen = new Set<string>();
  for (const [index, action] of Array.isArray(root.actions) ? root.actions.entries() : []) {
    const path = ["actions", index];
    if (!isObject(action)) {
      report(path, "This action is not a map.", "Give it a `target`, and `update`, `copy` or `remove`.");
      continue;
    }
    checkFields(action, path, "This action", ACTION);
    if ("update" in action && "copy" in action && action.remove !== true) {
      report([...path, "copy"], "This action has both `update` and `copy`.", "Make it two actions.");
    }
    const text = canonical(action);
    if (seen.has(text)) {
      report(
        path,
        "This action is the same as an earlier one.",
        "Remove it, or give it a `description` of its own.",
      );
    }
    seen.add(text);
  }
  return findings;
}
