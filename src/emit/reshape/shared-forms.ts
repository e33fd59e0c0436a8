// Writes shared form bodies out in each operation. From a shared one, OpenAPI Generator makes a Python
// package that cannot be imported.
//   requestBody: { $ref: … }  becomes  requestBody: { content: { application/x-www-form-urlencoded: … } }
import { packagePath } from "../../io/package-folder.js";
import { canonical, getOwn, isObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import { refTo } from "../../spec/components.js";
import type { Operation } from "../../spec/operations.js";
import { referencesOf } from "../../spec/references.js";
import type { Workspace } from "./workspace.js";

/** Inlines the form bodies that shipped overlays added, with all that later overlays did to them. */
export function writeOutSharedForms({ root, origins }: Workspace, operations: readonly Operation[]): void {
  const bodies = valueAt(root, ["components", "requestBodies"]);
  if (!isObject(bodies) || !isObject(root.components)) return;
  for (const [name, body] of Object.entries(bodies)) {
    const origin = origins.own(bodies, name);
    const isForm = getOwn(getOwn(body, "content"), "application/x-www-form-urlencoded") !== undefined;
    if (!isForm || !origin?.source.path.startsWith(packagePath("overlays"))) continue;
    const $ref = refTo({ section: "requestBodies", name });
    for (const { node } of operations) {
      if (canonical(node.requestBody ?? null) !== canonical({ $ref })) continue;
      node.requestBody = origins.copy(body);
      origins.set(node, "requestBody", origin);
    }
    if (referencesOf(root, (ref) => `${ref}/`.startsWith(`${$ref}/`)).length === 0)
      Reflect.deleteProperty(bodies, name);
    if (Object.keys(bodies).length === 0) delete root.components.requestBodies;
  }
}
