import { memo } from "../../json/collections.js";
import {
  getOwn,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  type JsonPrimitive,
} from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { HIDDEN_BY, type Direction } from "../../schema/direction.js";
import { overall, withinLimits } from "../../schema/limits.js";
import { isNumeric, typeOfValue } from "../../schema/values.js";
import { fieldNames } from "../fields.js";
import type {
  ChoiceType,
  Condition,
  Enum,
  Field,
  InlineChoice,
  Member,
  RecordType,
  Scalar,
  Type,
} from "../model.js";
import type { Leaf, Types } from "./types.js";

const valueSets = new WeakMap<Enum, ReadonlySet<Json>>();

function enumHas(type: Enum, value: Json): boolean {
  return memo(valueSets, type, () => new Set(type.values.map((entry) => entry.value))).has(value);
}

function scalarHas({ type }: Scalar, value: Json): boolean {
  return type === "any" || type === typeOfValue(value) || (type === "number" && isNumeric(value));
}

/** Whether a branch's type or enum takes this primitive value, ignoring its limits. */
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

export function goesOtherWay(types: Types, { value, inherited = [] }: Field, direction: Direction): boolean {
  const isHidden = (type: Type): boolean =>
    overall(types.resolve(type).limits)[HIDDEN_BY[direction]] === true;
  return isHidden(value) || inherited.some(isHidden);
}

function presentOf(names: ReadonlySet<string>, value: JsonObject): string[] {
  return Object.keys(value).filter((name) => names.has(name));
}

function memberHolds(types: Types, member: Member, value: JsonObject): boolean {
  if (member.kind === "field") {
    const held = getOwn(value, member.name);
    if (held === undefined)
      return (
        types.reading !== undefined &&
        types.reading !== "loosely" &&
        goesOtherWay(types, member, types.reading)
      );
    return (
      describes(types, member.value, held) &&
      (member.inherited?.every((type) => describes(types, type, held)) ?? true)
    );
  }
  if (member.kind === "inline-choice") return holdingBranch(types, member, value) !== undefined;
  const isLeftOut = ![...fieldNames(member.members)].some((name) => Object.hasOwn(value, name));
  return isLeftOut || allHold(types, member.members, value);
}

function allHold(types: Types, members: readonly Member[], value: JsonObject): boolean {
  return members.every((member) => memberHolds(types, member, value));
}

export function holdingBranch(
  types: Types,
  choice: InlineChoice,
  value: JsonObject,
): readonly Member[] | undefined {
  const present = types.reading === "loosely" ? [] : presentOf(fieldNames(choice), value);
  return choice.branches.find(
    ({ members }) => present.every((name) => fieldNames(members).has(name)) && allHold(types, members, value),
  )?.members;
}

/** The fields of a record's members, without those of the inline branches that the value does not take. */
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

/**
 * The `any_of` and `one_of` choices that are being decided, so that one which is its own branch is not
 * entered again.
 */
const deciding: [ChoiceType, Json][] = [];

/**
 * The branch of an `any_of` or `one_of` that accepts a value, by JSON Schema's rules and any discriminator's
 * tag.
 */
function leafAsWritten(types: Types, choice: ChoiceType, value: Json): Leaf | undefined {
  if (deciding.length > MAX_NESTING || deciding.some(([other, held]) => other === choice && held === value))
    return undefined;
  const { branches, keyword, mapping } = choice;
  const isLoose = types.reading === "loosely";
  const tag = mapping && !isLoose ? getOwn(value, mapping.field) : undefined;
  const tagged = mapping?.tags.find((pair) => pair.tag === String(tag))?.rule;
  deciding.push([choice, value]);
  try {
    const taken = branches.find(
      (branch) =>
        (tag === undefined || (branch.kind === "reference" && branch.rule === tagged)) &&
        describes(types, branch, value),
    );
    const hasRival =
      keyword === "oneOf" &&
      !isLoose &&
      branches.some((other) => other !== taken && describes(types.readAs("loosely"), other, value));
    return taken && !hasRival ? describingLeaf(types, taken, value) : undefined;
  } finally {
    deciding.pop();
  }
}

function findLeaf(types: Types, type: Type, value: Json): Leaf | undefined {
  const { base, limits } = types.resolve(type);
  if (base.kind === "choice" && base.keyword)
    return withinLimits(value, limits) ? leafAsWritten(types, base, value) : undefined;
  const leaves = types.leavesOf(type);
  const accepts = (leaf: Leaf): boolean =>
    leafDescribes(types, leaf, value) && (!leaf.whole || describes(types, leaf.whole.type, value));
  if (!isObject(value) || leaves.length === 1 || types.reading === "loosely") return leaves.find(accepts);
  const declared = memo(
    declaredByAny,
    leaves,
    () => new Set(leaves.flatMap((leaf) => [...types.declaredBy(leaf)])),
  );
  const contested = presentOf(declared, value);
  return leaves.find(
    (leaf) =>
      (types.declaresAll(leaf) || contested.every((name) => types.declaredBy(leaf).has(name))) &&
      accepts(leaf),
  );
}

/**
 * The first branch of a type that is sure to accept the value. The result is cached, so the value must not
 * change.
 */
export function describingLeaf(types: Types, type: Type, value: Json): Leaf | undefined {
  if (!isContainer(value)) return findLeaf(types, type, value);
  const known = memo(types.foundLeaves, value, () => new Map());
  // A reference without annotations is cached by its rule's type, which all mentions of that rule share.
  const meant = type.kind === "reference" && !type.notes ? types.typeOf(type.rule) : type;
  return memo(known, meant, () => findLeaf(types, meant, value));
}

/** Whether the value is one that the type's schema is sure to accept. */
export function describes(types: Types, type: Type, value: Json): boolean {
  return describingLeaf(types, type, value) !== undefined;
}
