import { finding, type Finding } from "../../findings/finding.js";
import { replacing } from "../../findings/fix.js";
import { textOf } from "../../findings/source.js";
import { MAX_NESTING } from "../../json/limits.js";
import { listed, suggest } from "../annotations/refuse.js";
import { BUILT_INS } from "../built-ins.js";
import { fieldNames, fieldsOf, isCalled, mapFields, mayBeEmpty } from "../fields.js";
import type { Field, Member, Type } from "../model.js";
import { inCase } from "../spelling.js";
import type { Name, Omission, Spread } from "../syntax/tree.js";
import type { Lowering, Scope } from "./context.js";
import { isRest, restMember } from "./derived.js";
import { messageAsValue } from "./places.js";
import { valueOf } from "./values.js";

/** How many fields a copy of these members writes out, and how deep they nest. */
function measure(members: readonly Member[]): { size: number; depth: number } {
  const parts = members.flatMap((member) => {
    if (member.kind === "field") return membersWithin(member.value).map(measure);
    return member.kind === "optional"
      ? measure(member.members)
      : member.branches.map((b) => measure(b.members));
  });
  return {
    size: parts.reduce((sum, { size }) => sum + size, members.length),
    depth: parts.reduce((most, { depth }) => Math.max(most, depth + 1), 0),
  };
}

function membersWithin(type: Type): (readonly Member[])[] {
  if (type.kind === "list") return membersWithin(type.item);
  if (type.kind === "choice") return type.branches.flatMap(membersWithin);
  if (type.kind !== "record") return [];
  return [type.rest ? [...type.members, restMember(type.rest, type.span)] : type.members];
}

/** The finding for a spread of something that is no record, unless another finding covers it. */
function noRecord(
  use: Spread | Name,
  target: string,
  lowering: Lowering,
  generic?: string,
): Finding | undefined {
  const { shapes, rules, declarations } = lowering;
  const span = lowering.chosenAt(use);
  const name = textOf(span).replace(/^(\.\.\.|…)\s*|\s+-\s.*/gs, "");
  const form = use.kind === "spread" ? `...${name}` : `${generic}<${name}>`;
  if (!rules.has(target) && shapes.get(target)?.kind === "record") {
    const remedy = `Make \`${name}\` a field here, or use a record that does not contain this one.`;
    return finding("endless-rule", span, `\`${form}\` spreads a record into itself.`, { remedy });
  }
  const definition = declarations.definitions.get(target);
  if (!(definition ? definition.body : BUILT_INS.has(target))) return undefined;
  const isPlainSpread = use.kind === "spread" && span === use.span;
  const remedy = isPlainSpread
    ? `Write \`${name}\` without the dots to make it a field.`
    : "Give it a rule that lists fields.";
  const message = `\`${form}\` needs a record, and \`${name}\` is none.`;
  const fixes = isPlainSpread ? [replacing(span, name)] : [];
  return finding(isPlainSpread ? "syntax" : "bad-generic", span, message, { remedy, fixes });
}

/** The members to copy for a spread, or for a `generic` such as `partial`. Undefined after a fault. */
export function copiedMembers(
  use: Spread | Name,
  scope: Scope,
  generic?: string,
): readonly Member[] | undefined {
  const { lowering } = scope;
  const { shapes, rules, messages, inlined, findings } = lowering;
  const { name, span } = use;
  const target = shapes.get(name)?.rule ?? name;
  const type = rules.get(target)?.type;
  inlined.add(name);
  const isBarred = messages.has(name) && !(scope.inMessage && use.kind === "spread");
  const members = type?.kind === "record" ? membersWithin(type)[0] : messages.get(target);
  if (isBarred || !members) {
    const fault = isBarred ? messageAsValue(use, lowering) : noRecord(use, target, lowering, generic);
    if (fault) findings.push(fault);
    return undefined;
  }
  const { size, depth } = measure(members);
  if (depth > MAX_NESTING) {
    findings.push(finding("input-limit", span, `This spread nests members more than ${MAX_NESTING} deep.`));
    return undefined;
  }
  if (!lowering.mayCopy(size, span)) return undefined;
  const { minProperties, maxProperties } = type?.notes?.limits ?? {};
  if ((minProperties ?? maxProperties) !== undefined) {
    const message = "Only the members are copied here, and not the limit on how many fields there are.";
    const remedy = "State the limit on this rule, and copy from a rule that has none.";
    findings.push(finding("unknown-annotation", span, message, { remedy }));
  }
  const respell = (field: Field): Field =>
    field.written === undefined ? field : { ...field, name: inCase(field.written, scope.fieldCase) };
  return scope.ownCase ? mapFields(members, respell) : members;
}

function omit(
  members: readonly Member[],
  omissions: ReadonlyMap<Field, Omission>,
  findings: Finding[],
): Member[] {
  return members.flatMap((member): Member[] => {
    const fields = fieldsOf([member]);
    const [first, ...others] = fields.flatMap((field) => omissions.get(field) ?? []);
    if (!first) return [member];
    if (1 + others.length === fields.length) return [];
    if (member.kind === "optional" && mayBeEmpty(member.members))
      return [{ ...member, members: omit(member.members, omissions, findings) }];
    const isGroup = member.kind === "optional" && member.members.length > 1;
    const message = `\`${first.field}\` is part of ${isGroup ? "a group" : "a choice"}, so it cannot be left out alone.`;
    const remedy = `Leave out all of ${listed([...fieldNames([member])])}, and add back those that are wanted.`;
    findings.push(finding("bad-omission", first.span, message, { remedy }));
    return [];
  });
}

export function spreadMembers(spread: Spread, scope: Scope): readonly Member[] {
  const { findings } = scope.lowering;
  // A spread with an argument can only be `...map<x>`, since other generics have been expanded by now.
  const [value] = spread.arguments;
  const members = value ? [restMember(valueOf(value, scope), spread.span)] : copiedMembers(spread, scope);
  if (!members) return [];
  // A spread map gets the span of the spread, since that is where a fault in it must be corrected.
  const own = members.some(isRest)
    ? members.map((one) => (isRest(one) ? { ...one, span: spread.span } : one))
    : members;
  if (spread.omissions.length === 0) return own;
  const fields = fieldsOf(own).filter((field) => !isRest(field));
  const omitted = new Map<Field, Omission>();
  for (const omission of spread.omissions) {
    const named = fields.filter((field) => isCalled(field, omission.field));
    for (const field of named) omitted.set(field, omission);
    if (named.length > 0) continue;
    const { selection } = scope.lowering.declarations;
    if (selection?.hidden.mentions(omission.field)) {
      selection.idleOmissions.add(omission);
      continue;
    }
    const advice = suggest(
      omission.field,
      fields.map(({ name, written }) => written ?? name),
      omission.span,
      "Remove this omission.",
    );
    const message = `\`${spread.name}\` has no field \`${omission.field}\` to leave out.`;
    findings.push(finding("bad-omission", omission.span, message, advice));
  }
  return omit(own, omitted, findings);
}
