import { nearest } from "../findings/nearest.js";
import { joined, quoted } from "../findings/wording.js";
import { getOwn, isObject, type JsonObject } from "../json/json.js";
import { schemasOfField } from "../schema/members.js";
import { declaredBy, requiredBy, schemaAt } from "../schema/parts.js";
import type { Located } from "../spec/resolve.js";
import { nameAt, type FaultFinder, type PayloadFault, type PayloadPart } from "./fault.js";

type ObjectPart = PayloadPart<JsonObject>;

export function fieldList(names: readonly string[], conjunction: "and" | "or" = "and"): string {
  return joined(names.map(quoted), conjunction);
}

export function fieldOf({ value, at }: ObjectPart, name: string): PayloadPart {
  return { value: getOwn(value, name) ?? null, at: [...at, name] };
}

/** A remedy if one of the unknown fields looks like a misspelling of one that is wanted. */
export function misspelling(strangers: readonly string[], wanted: readonly string[]): string | undefined {
  for (const name of wanted) {
    const written = nearest(name, strangers);
    if (written !== undefined) return `Is ${quoted(written)} meant to be ${quoted(name)}?`;
  }
  return undefined;
}

export function missingFields(part: Located, { value, at }: ObjectPart): PayloadFault[] {
  const declared = new Set([...declaredBy(part.node), ...requiredBy(part.node)]);
  const strangers = isObject(part.node.properties)
    ? Object.keys(value).filter((name) => !declared.has(name))
    : [];
  return requiredBy(part.node)
    .filter((name) => !Object.hasOwn(value, name))
    .map((name) => ({
      at,
      asked: [...part.path, "required", requiredBy(part.node).indexOf(name)],
      text: `${nameAt(at)} lacks the required field ${quoted(name)}`,
      remedy: misspelling(strangers, [name]) ?? `Add ${quoted(name)}.`,
      missing: [name],
    }));
}

/** Checks each field against `properties`, `patternProperties` and `additionalProperties`. */
export function faultsInFields(finder: FaultFinder, part: Located, subject: ObjectPart): PayloadFault[] {
  const { node, path } = part;
  return Object.keys(subject.value).flatMap((name) => {
    const field = fieldOf(subject, name);
    const schemas = schemasOfField([part], name);
    if (node.additionalProperties !== false || schemas[0]?.path.length !== path.length + 1)
      return schemas.flatMap((schema) => finder.faults(schema, field));
    const meant = nearest(
      name,
      declaredBy(node).filter((each) => !Object.hasOwn(subject.value, each)),
    );
    return {
      at: field.at,
      asked: [...path, "additionalProperties"],
      text: `${nameAt(field.at)} is not a field of this record, which is closed`,
      remedy: meant ? `Did you mean ${quoted(meant)}?` : "Remove it.",
    };
  });
}

export function lacksCompanions(
  { at }: ObjectPart,
  present: readonly string[],
  missing: readonly string[],
  asked: PayloadFault["asked"],
): PayloadFault {
  const text = `${nameAt(at)} has ${fieldList(present)}, so it also needs ${fieldList(missing)}`;
  const remedy = `Add ${fieldList(missing)}, or remove ${fieldList(present)}.`;
  return { at: [...at, present[0] ?? ""], asked, text, remedy };
}

export function dependentFaults(finder: FaultFinder, part: Located, subject: ObjectPart): PayloadFault[] {
  const { value } = subject;
  return Object.keys(value).flatMap((name) => {
    const needed = [getOwn(part.node.dependentRequired, name) ?? []].flat().map(String);
    const missing = needed.filter((each) => !Object.hasOwn(value, each));
    const faults = finder.faults(schemaAt(part, "dependentSchemas", name), subject);
    const asked = [...part.path, "dependentRequired", name];
    return missing.length > 0 ? [lacksCompanions(subject, [name], missing, asked), ...faults] : faults;
  });
}
