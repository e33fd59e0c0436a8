import type { Finding } from "../../findings/finding.js";
import { canonical, isObject, listAt, type JsonObject } from "../../json/json.js";
import type { Traced } from "../../json/origins.js";
import { fitShape, shapeFindings, type Shape } from "../../json/shape.js";

const TEXT: Shape = { type: "string" };
const JSON_PATH: Shape = { ...TEXT, pattern: "^\\$", wanted: "a JSONPath, which starts with `$`" };

function record(properties: Record<string, Shape>, ...required: string[]): Shape {
  return {
    type: "object",
    properties,
    required,
    patternProperties: { "^x-": {} },
    additionalProperties: false,
  };
}

const ACTION = record(
  { target: JSON_PATH, description: TEXT, update: {}, copy: JSON_PATH, remove: { type: "boolean" } },
  "target",
);
const DOCUMENT = record(
  {
    overlay: {
      ...TEXT,
      pattern: "^1\\.[01]\\.\\d+$",
      wanted: "a version in three parts, `1.0.x` or `1.1.x`",
    },
    info: record({ title: TEXT, version: TEXT, description: TEXT }, "title", "version"),
    extends: TEXT,
    actions: { type: "array", minItems: 1, items: ACTION },
  },
  "overlay",
  "info",
  "actions",
);

/** Checks the structure of an OpenAPI Overlay document. Its JSONPaths are parsed later, when they run. */
export function checkOverlayDocument(document: Traced<JsonObject>): Finding[] {
  const faults = fitShape(document.root, DOCUMENT);
  const seen = new Set<string>();
  for (const [index, action] of listAt(document.root, "actions").entries()) {
    const path = ["actions", index];
    if (isObject(action) && "update" in action && "copy" in action && action.remove !== true) {
      faults.push({
        path: [...path, "copy"],
        message: "This action has both `update` and `copy`.",
        remedy: "Make it two actions.",
      });
    }
    if (seen.size === seen.add(canonical(action)).size) {
      const remedy = "Remove it, or give it a `description` of its own.";
      faults.push({ path, message: "This action is the same as an earlier one.", remedy });
    }
  }
  return shapeFindings("overlay-invalid", document, faults);
}
