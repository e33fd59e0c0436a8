import { entriesAt, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { PATH_SECTIONS } from "../../spec/operations.js";
import { routeShape } from "../../spec/routes.js";

const WITHOUT_SCHEMAS = ["openapi", "info", "servers", "security", "tags", "externalDocs", "components"];

/**
 * Whether a fragment is sure to leave every schema and example of the spec as it is. A user's fragment may
 * then add no components but security schemes. A shipped one may add any paths and components that are new.
 */
export function leavesSchemasAlone(fragment: JsonObject, root: JsonObject, shipped: boolean): boolean {
  const sections = entriesAt(fragment, "components").filter(([section]) => section !== "securitySchemes");
  if (!shipped)
    return sections.length === 0 && Object.keys(fragment).every((key) => WITHOUT_SCHEMAS.includes(key));
  const namesIn = (part: Json | undefined): string[] => (isObject(part) ? Object.keys(part) : []);
  return (
    sections.every(([section, added]) =>
      namesIn(added).every((name) => getOwn(getOwn(root.components, section), name) === undefined),
    ) &&
    PATH_SECTIONS.every((section) => {
      const added = new Set(namesIn(fragment[section]).map(routeShape));
      return added.size === 0 || !namesIn(root[section]).some((route) => added.has(routeShape(route)));
    })
  );
}
