import { nearest } from "../findings/nearest.js";
import { joined, quoted } from "../findings/wording.js";
import { getOwn, isObject, type JsonObject } from "../json/json.js";
import { shownValue } from "../json/wording.js";
import { schemasOfField } from "../schema/members.js";
import { declaredBy, requiredBy, schemaAt, schemasIn } from "../schema/parts.js";
import { listedBy } from "../schema/values.js";
import type { Located } from "../spec/resolve.js";
import { nameAt, type FaultFinder, type PayloadFault, type PayloadPart } from "./fault.js";

type ObjectPart = PayloadPart<JsonObject>;

export function fieldList(names: readonly string[], conjunction: "and" | "or" = "and"): string {
  return joined(names.map(quoted), conjunction);
}

export function fieldOf({ value, at }: ObjectPart, name: string): PayloadPart {
  return { value: getOwn(value, name) ?? null, at: [...at, name] };
}

/** A remedy if one of the fields that are there looks like a slip for one of those that are wanted. */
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

/** Each field against `properties`, `patternProperties` and `additionalProperties`. */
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

export function dependentFaults(finder: FaultFinder, part: Located, subject: ObjectPart): PayloadFault[] {
  const { value, at } = subject;
  return Object.keys(value).flatMap((name) => {
    const needed = [getOwn(part.node.dependentRequired, name) ?? []].flat().map(String);
    const missing = needed.filter((each) => !Object.hasOwn(value, each));
    const faults = finder.faults(schemaAt(part, "dependentSchemas", name), subject);
    const text = `${nameAt(at)} has ${quoted(name)}, so it also needs ${fieldList(missing)}`;
    return missing.length > 0
      ? [{ at, asked: [...part.path, "dependentRequired", name], text }, ...faults]
      : faults;
  });
}

/** The things that a `not` rules out, one by one. */
export function deniedBy(part: Located): Located[] {
  if (part.node.not === undefined) return [];
  const denied = schemaAt(part, "not");
  return Array.isArray(denied.node.anyOf) ? schemasIn(denied, "anyOf") : [denied];
}

/** A broken `not`: a mutual exclusion, a valid combination, or a field that is kept out. */
export function denialFaults({ checker }: FaultFinder, part: Located, subject: PayloadPart): PayloadFault[] {
  const { value, at } = subject;
  const asked = [...part.path, "not"];
  const met = deniedBy(part).filter((denied) => checker.accepts(denied, value));
  const fields = [...new Set(met.flatMap(({ node }) => requiredBy(node)))];
  const last = fields.at(-1);
  if (!isObject(value) || last === undefined || !met[0]) {
    const isBarred = met.some(({ node }) => Object.keys(node).length === 0);
    return [
      {
        at,
        asked,
        text: `${nameAt(at)} ${isBarred ? "is not allowed here" : `must not be ${shownValue(value)}`}`,
      },
    ];
  }
  const place = [...at, last];
  if (met[0].node.properties !== undefined) return [combinationFault(met[0], { value, at }, asked)];
  if (met.every(({ node }) => requiredBy(node).length === 1)) {
    return [
      {
        at: place,
        asked,
        text: `${nameAt(at)} must not have ${fieldList(fields, "or")}`,
        remedy: "Remove it.",
      },
    ];
  }
  const text = `${nameAt(at)} has ${fieldList(fields)}, which exclude each other`;
  return [
    {
      at: place,
      asked,
      text,
      remedy: fields.length === 2 ? "Send only one of them." : "Send fewer of them.",
    },
  ];
}

function combinationFault(denied: Located, subject: ObjectPart, asked: PayloadFault["asked"]): PayloadFault {
  const fields = requiredBy(denied.node);
  const { value, at } = fieldOf(subject, fields.at(-1) ?? "");
  const allowed = listedBy(schemaAt(denied, "properties", String(at.at(-1)), "not").node);
  const causes = fields
    .slice(0, -1)
    .map((name) => `${quoted(name)} is ${shownValue(fieldOf(subject, name).value)}`);
  const demand = allowed ? `it must be ${joined(allowed.map(shownValue), "or")}` : "that is not allowed";
  const when = causes.length > 0 ? `while ${joined(causes, "and")} ` : "";
  return { at, asked, text: `${nameAt(at)} is ${shownValue(value)}, but ${when}${demand}` };
}
