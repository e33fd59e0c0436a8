// An `allOf` that is more than a sum of fields, as with a parent that has a discriminator, must stay an `allOf`.
// Its own fields are moved into it, not written again, so that they still come from the dictionary.
import { entriesAt, getOwn, isObject, listAt, textsAt, type Json, type JsonObject } from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { referredName } from "../../spec/components.js";
import type { PlainForms } from "../schemas/plain-forms.js";
import { pathString, targetOf, type ActionGroup } from "./actions.js";

/** The one part that is written out, if it has fields and all others refer to components. */
function ownPart(schema: Json | undefined): JsonObject | undefined {
  const parts = listAt(schema, "allOf");
  const [own, another] = parts.filter((part) => referredName(part) === undefined);
  const isBeside = ["properties", "required"].some((key) => getOwn(schema, key) !== undefined);
  const hasFields = entriesAt(own, "properties").length > 0;
  return isObject(own) && another === undefined && parts.length > 1 && hasFields && !isBeside
    ? own
    : undefined;
}

function movingActions(schema: Json | undefined, path: Path, built: JsonObject): JsonObject[] {
  const [own, record] = [ownPart(schema), valueAt(built, path)];
  const fields = entriesAt(record, "properties").map(([name]) => name);
  if (!own || fields.length === 0 || getOwn(record, "allOf") !== undefined) return [];
  const parts = listAt(schema, "allOf");
  const at = (...keys: Path): string => targetOf(built, [...path, ...keys]);
  const inherited = fields.filter((name) => getOwn(own.properties, name) === undefined);
  const required = textsAt(record, "required");
  const demanded = required.filter((name) => !textsAt(own, "required").includes(name));
  // A `required` that the rule gains later stays beside the `allOf`, where it means the same.
  const moved: JsonObject = { properties: {}, ...(demanded.length < required.length && { required: [] }) };
  const isDemanded = demanded.map((name) => `@ == ${pathString(name)}`).join(" || ");
  const removed = [
    ...(inherited.length > 0 ? [targetOf(built, [...path, "properties"], inherited)] : []),
    ...(demanded.length > 0 ? [`${at("required")}[?${isDemanded}]`] : []),
  ];
  const part = { ...("type" in own && { type: own.type }), ...moved };
  const left = [...Object.keys(moved), ...(getOwn(schema, "type") === undefined ? ["type"] : [])];
  const emptied = required.length > 0 && !("required" in moved) ? ["?length(@) == 0"] : [];
  return [
    ...removed.map((target) => ({ target, remove: true })),
    { target: at(), update: { allOf: parts.map((each) => (each === own ? part : each)) } },
    ...Object.keys(moved).map((key) => ({ target: at("allOf", parts.indexOf(own), key), copy: at(key) })),
    { target: `${at()}[${[...left.map(pathString), ...emptied].join(", ")}]`, remove: true },
  ];
}

/** `heirs` are the schemas that it changes. */
export function inheritanceStep(
  forms: PlainForms,
  built: JsonObject,
): { inheritance: ActionGroup[]; heirs: Path[] } {
  const moves = entriesAt(forms.root.components, "schemas")
    .filter(([, schema]) => "allOf" in forms.of(schema))
    .map(([name, schema]) => {
      const path = ["components", "schemas", name];
      return { path, actions: movingActions(schema, path, built) };
    })
    .filter(({ actions }) => actions.length > 0);
  const inheritance = moves.map(({ path, actions }) => ({
    reason: `${path.at(-1)} inherits more than a spread copies. Its own fields move from the rule into an allOf.`,
    actions,
  }));
  return { inheritance, heirs: moves.map(({ path }) => path) };
}
