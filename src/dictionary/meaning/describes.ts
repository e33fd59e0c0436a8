import { memo } from "../../json/collections.js";
import {
  getOwn,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  type JsonPrimitive,
} from "../../json/json.js";
import { withinLimits } from "../../schema/limits.js";
import { isNumeric, typeOfValue } from "../../schema/values.js";
import { fieldNames } from "../fields.js";
import type { Condition, Enum, Field, InlineChoice, Member, RecordType, Scalar, Type } from "../model.js";
import { isMap, type Leaf, type Types } from "./types.js";

const valueSets = new WeakMap<Enum, ReadonlySet<Json>>();

function enumHas(type: Enum, value: Json): boolean {
  return memo(valueSets, type, () => new Set(type.values.map((entry) => entry.value))).has(value);
}

function scalarHas({ type }: Scalar, value: Json): boolean {
  return type === "any" || type === typeOfValue(value) || (type === "number" && isNumeric(value));
}

/** Limits aside. */
export function hasPrimitive({ base }: Leaf, value: JsonPrimitive): boolean {
  return base.kind === "enum" ? enumHas(base, value) : base.kind === "scalar" && scalarHas(base, value);
}

export function breaks(condition: Condition, value: JsonObject): boolean {
  if (condition.kind === "exclusion") {
    return condition.fields.filter((name) => Object.hasOwn(value, name)).length > 1;
  }
  const dependent = getOwn(value, condition.then);
  if (getOwn(value, condition.when) !== condition.is || dependent === undefined) return false;
  return !condition.allowed.some((allowed) => allowed === dependent);
}

function presentOf(names: ReadonlySet<string>, value: JsonObject): string[] {
  return Object.keys(value).filter((name) => names.has(name));
}

function memberHolds(types: Types, member: Member, value: JsonObject): boolean {
  if (member.kind === "field") {
    const held = getOwn(value, member.name);
    return held !== undefined && describes(types, member.value, held);
  }
  if (member.kind === "inline-choice") return holdingBranch(types, member, value) !== undefined;
  const isLeftOut = ![...fieldNames(member.members)].some((name) => Object.hasOwn(value, name));
  return isLeftOut || allHold(types, member.members, value);
}

function allHold(types: Types, members: readonly Member[], value: JsonObject): boolean {
  return members.every((member) => memberHolds(types, member, value));
}

function holdingBranch(types: Types, choice: InlineChoice, value: JsonObject): readonly Member[] | undefined {
  const present = presentOf(fieldNames(choice), value);
  return choice.branches.find(
    ({ members }) => present.every((name) => fieldNames(members).has(name)) && allHold(types, members, value),
  )?.members;
}

/** The fields of these members, less those of the inline branches that the value does not take. */
export function fieldsTaken(types: Types, members: readonly Member[], value: JsonObject): Field[] {
  return members.flatMap((member) => {
    if (member.kind === "field") return member;
    const inner = member.kind === "optional" ? member.members : holdingBranch(types, member, value);
    return fieldsTaken(types, inner ?? [], value);
  });
}

export function recordDescribes(types: Types, record: RecordType, value: JsonObject): boolean {
  const { closed, rest, members } = record;
  const isRefused = ([name, held]: [string, Json]): boolean =>
    !fieldNames(members).has(name) && !(rest && describes(types, rest, held));
  if ((closed || rest) && Object.entries(value).some(isRefused)) return false;
  if (record.conditions.some((condition) => breaks(condition, value))) return false;
  return allHold(types, members, value);
}

export function leafDescribes(types: Types, leaf: Leaf, value: Json): boolean {
  const { base } = leaf;
  if (base.kind === "record") return isObject(value) && recordDescribes(types, base, value);
  if (base.kind === "list") {
    if (!Array.isArray(value) || !value.every((item) => describes(types, base.item, item))) return false;
  } else if (!(base.kind === "enum" ? enumHas(base, value) : scalarHas(base, value))) {
    return false;
  }
  return withinLimits(value, leaf.limits);
}

const declaredByAny = new WeakMap<readonly Leaf[], ReadonlySet<string>>();

function findLeaf(types: Types, type: Type, value: Json): Leaf | undefined {
  const leaves = types.leavesOf(type);
  if (!isObject(value) || leaves.length === 1)
    return leaves.find((leaf) => leafDescribes(types, leaf, value));
  const declared = memo(
    declaredByAny,
    leaves,
    () => new Set(leaves.flatMap((leaf) => [...types.declaredBy(leaf)])),
  );
  const contested = presentOf(declared, value);
  return leaves.find(
    (leaf) =>
      (isMap(leaf) || contested.every((name) => types.declaredBy(leaf).has(name))) &&
      leafDescribes(types, leaf, value),
  );
}

/** Overlapping branches ask about the same part of a value again at each level, which would take exponential time. */
const foundLeaves = new WeakMap<object, Map<Type, Leaf | undefined>>();

/** The first branch that is sure to accept the value, which must not be changed afterwards. */
export function describingLeaf(types: Types, type: Type, value: Json): Leaf | undefined {
  if (!isContainer(value)) return findLeaf(types, type, value);
  const known = memo(foundLeaves, value, () => new Map());
  // Each mention of a rule is a type of its own, but without notes they all mean the same.
  const meant = type.kind === "reference" && !type.notes ? types.typeOf(type.rule) : type;
  return memo(known, meant, () => findLeaf(types, meant, value));
}

/** Whether the value is one that the type's schema is sure to accept. */
export function describes(types: Types, type: Type, value: Json): boolean {
  return describingLeaf(types, type, value) !== undefined;
}
