// Explains why a `not`, or an `if` whose `then` is `false`, refuses a value.
import { joined, quoted } from "../findings/wording.js";
import { isObject, type JsonObject } from "../json/json.js";
import { shownValue } from "../json/wording.js";
import { requiredBy, schemaAt, schemasIn } from "../schema/parts.js";
import { listedBy } from "../schema/values.js";
import type { Located } from "../spec/resolve.js";
import { nameAt, type FaultFinder, type PayloadFault, type PayloadPart } from "./fault.js";
import { fieldList, fieldOf, lacksCompanions } from "./field-faults.js";

type ObjectPart = PayloadPart<JsonObject>;

/**
 * The cases that a refused schema lists in its `anyOf`, or else the schema itself. The compiler may wrap that
 * list, as in `allOf: [{ type: object }, { anyOf }]`.
 */
function casesOf(denied: Located): Located[] {
  const [first, second, third] = schemasIn(denied, "allOf");
  const holder = first?.node.type === "object" && second?.node.anyOf && !third ? second : denied;
  return Array.isArray(holder.node.anyOf) ? schemasIn(holder, "anyOf") : [denied];
}

/** The cases that a schema's `not` rules out. */
export function deniedBy(part: Located): Located[] {
  return part.node.not === undefined ? [] : casesOf(schemaAt(part, "not"));
}

/** The fields that a refused case says are each absent. Undefined if its `not`s say anything else. */
function absentIn(denied: Located): string[] | undefined {
  const negated = [denied, ...schemasIn(denied, "allOf")].flatMap(deniedBy);
  const isOneField = ({ node }: Located): boolean =>
    Object.keys(node).length === 1 && requiredBy(node).length === 1;
  return negated.every(isOneField) ? negated.flatMap(({ node }) => requiredBy(node)) : undefined;
}

/** The faults for a refused case that has a `not` of its own, and so is about what the value lacks. */
function lackFaults(finder: FaultFinder, denied: Located, subject: ObjectPart): PayloadFault[] {
  const { value, at } = subject;
  const [present, absent, wanted] = [requiredBy(denied.node), absentIn(denied), schemaAt(denied, "not")];
  const asked = denied.path;
  if (absent && absent.length > 1) {
    const others = fieldList(absent, "or");
    const text =
      present.length > 0
        ? `has ${fieldList(present)}, so it also needs ${others}`
        : `has the fields of no branch: it needs ${others}`;
    return [{ at, asked, text: `${nameAt(at)} ${text}`, remedy: "Add the fields of one branch." }];
  }
  const missing = (absent ?? requiredBy(wanted.node)).filter((name) => !Object.hasOwn(value, name));
  if (present.length > 0 && missing.length > 0) return [lacksCompanions(subject, present, missing, asked)];
  return finder.faults(wanted, subject);
}

function combinationFault(denied: Located, subject: ObjectPart): PayloadFault {
  const fields = requiredBy(denied.node);
  const { value, at } = fieldOf(subject, fields.at(-1) ?? "");
  const allowed = listedBy(schemaAt(denied, "properties", String(at.at(-1)), "not").node);
  const causes = fields
    .slice(0, -1)
    .map((name) => `${quoted(name)} is ${shownValue(fieldOf(subject, name).value)}`);
  const demand = allowed ? `it must be ${joined(allowed.map(shownValue), "or")}` : "that is not allowed";
  const when = causes.length > 0 ? `while ${joined(causes, "and")} ` : "";
  return { at, asked: denied.path, text: `${nameAt(at)} is ${shownValue(value)}, but ${when}${demand}` };
}

/** The fault for fields that must not be present, or that exclude each other. */
function presenceFault(met: readonly Located[], { at }: ObjectPart): PayloadFault {
  const asked = met[0]?.path ?? [];
  const fields = [...new Set(met.flatMap(({ node }) => requiredBy(node)))];
  const place = [...at, fields.at(-1) ?? ""];
  if (met.every(({ node }) => requiredBy(node).length === 1))
    return {
      at: place,
      asked,
      text: `${nameAt(at)} must not have ${fieldList(fields, "or")}`,
      remedy: "Remove it.",
    };
  const remedy = fields.length === 2 ? "Send only one of them." : "Send fewer of them.";
  return {
    at: place,
    asked,
    text: `${nameAt(at)} has ${fieldList(fields)}, which exclude each other`,
    remedy,
  };
}

/** Groups the refused cases that share a field, so that three fields of one exclusion make one fault. */
function byCommonField(met: readonly Located[]): Located[][] {
  return met.reduce<Located[][]>((groups, denied) => {
    const fields = requiredBy(denied.node);
    const isRelated = ({ node }: Located): boolean =>
      (fields.length === 1 && requiredBy(node).length === 1) ||
      requiredBy(node).some((name) => fields.includes(name));
    const related = groups.filter((group) => group.some(isRelated));
    return [...groups.filter((group) => !related.includes(group)), [...related.flat(), denied]];
  }, []);
}

export function denialFaults(finder: FaultFinder, denial: Located, subject: PayloadPart): PayloadFault[] {
  const { value, at } = subject;
  const met = casesOf(denial).filter((denied) => finder.checker.accepts(denied, value));
  const faults: PayloadFault[] = [];
  if (isObject(value)) {
    const present: Located[] = [];
    const lacked = new Set<string>();
    for (const denied of met) {
      // Of several refused cases that lack the same field, only the first is reported. A value that takes no
      // branch of a choice may meet them all.
      const absent = requiredBy(denied.node).length === 0 ? (absentIn(denied) ?? []) : [];
      if (absent.some((name) => lacked.has(name))) continue;
      for (const name of absent) lacked.add(name);
      if ("not" in denied.node || absentIn(denied)?.length)
        faults.push(...lackFaults(finder, denied, { value, at }));
      else if (requiredBy(denied.node).length === 0) continue;
      else if ("properties" in denied.node) faults.push(combinationFault(denied, { value, at }));
      else present.push(denied);
    }
    faults.unshift(...byCommonField(present).map((group) => presenceFault(group, { value, at })));
  }
  if (faults.length > 0) return faults;
  const isBarred = met.some(({ node }) => Object.keys(node).length === 0);
  const text = `${nameAt(at)} ${isBarred ? "is not allowed here" : `must not be ${shownValue(value)}`}`;
  return [{ at, asked: denial.path, text }];
}
