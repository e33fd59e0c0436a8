// Makes the records of `map<x>`, `partial<r>` and `patch<r>`.
import { finding } from "../../findings/finding.js";
import { textOf, type Span } from "../../findings/source.js";
import { declarationsByName, fieldsOf, mapFields, requiredNames } from "../fields.js";
import { isNull } from "../meaning/types.js";
import type { Field, Member, RecordType, Scalar, Type } from "../model.js";
import { branchesOf, type Application, type Expression, type Name } from "../syntax/tree.js";
import { Lowering, type Scope, type Unsettled } from "./context.js";
import { heirsOf } from "./inheritance.js";
import { optional } from "./members.js";
import { copiedMembers } from "./spreads.js";
import { anything, valueOf } from "./values.js";

/** The name of the stand-in field for a spread map. No label can have it, since labels hold no line break. */
const REST = "\n";

/** Wraps a spread map as a field, so that it can stay among the members until `withRest` takes it out. */
export function restMember(value: Type, span: Span): Field {
  return { kind: "field", name: REST, value, span };
}

export function isRest(member: Member): boolean {
  return member.kind === "field" && member.name === REST;
}

/** Makes a record of these members. A spread map becomes its `rest`, the type of undeclared fields. */
export function withRest(
  all: readonly Member[],
  span: Span,
  { lowering, closed, closedAt }: Scope,
): RecordType {
  const rest = fieldsOf(all).find(isRest);
  if (!rest) return { kind: "record", members: all, closed, conditions: [], span };
  const refuse = (message: string, remedy: string): unknown =>
    lowering.findings.push(finding("bad-generic", rest.span, message, { remedy }));
  if (!all.includes(rest)) {
    refuse(
      "A map speaks for the whole record, so it cannot be spread in `[ ]` or in a branch.",
      "Move it out of the brackets; a map may be empty anyway.",
    );
  } else if (closedAt) {
    refuse("This map allows further fields, and `@closed` forbids them.", "Remove one of the two.");
  }
  const members = all.filter((member) => !fieldsOf([member]).some(isRest));
  return { kind: "record", members, closed: false, rest: rest.value, conditions: [], span };
}

export function mapOf({ arguments: [value], span }: Application, scope: Scope): RecordType {
  return {
    kind: "record",
    members: [],
    closed: false,
    rest: valueOf(value as Expression, scope),
    conditions: [],
    span,
  };
}

/**
 * Copies a field, and records the `change` that `partial` or `patch` makes to its type once all rules have
 * types.
 */
function unsettledCopy(field: Field, change: Unsettled, { unsettled }: Lowering): Field {
  const value = { ...field.value };
  unsettled.set(value, change);
  return { ...field, value };
}

function partialMembers(members: readonly Member[], use: Span, { lowering, rule }: Scope): Member[] {
  const copy = (field: Field): Field =>
    isRest(field)
      ? field
      : { ...unsettledCopy(field, { generic: "partial", of: field, use }, lowering), declaredIn: rule };
  return mapFields(members, copy).flatMap((member) =>
    member.kind === "optional" || isRest(member) ? member : optional([member], member.span),
  );
}

/**
 * Whether a type is `readOnly`. This reads the definitions, since the rules that it names may have no type
 * yet.
 */
function isReadOnly(type: Type, { declarations: { definitions } }: Lowering): boolean {
  const [value = type] =
    type.kind === "choice" && type.branches.length === 2 && isNull({ base: type.branches[1] as Scalar })
      ? type.branches
      : [];
  let flag = type.notes?.limits?.readOnly ?? value.notes?.limits?.readOnly;
  const aliases = new Set(value.kind === "reference" ? [value.rule] : []);
  for (const name of aliases) {
    const { notes, body } = definitions.get(name) ?? {};
    const [next, other] = body ? branchesOf(body).filter((branch) => textOf(branch.span) !== "null") : [];
    flag ??= notes?.limits?.readOnly;
    if (next?.kind === "name" && !other) aliases.add(next.name);
  }
  return flag === true;
}

/**
 * The members of a merge patch for a value of any of these records: every field on its own and optional. A
 * group or a choice cannot be kept, since a patch shows only part of the result.
 */
export function patchMembers(records: readonly (readonly Member[])[], lowering: Lowering): Member[] {
  const required = records.map((members) => new Set(requiredNames(members)));
  const writable = declarationsByName(records.flat());
  return [...writable].flatMap(([name, declared]) => {
    const [first] = declared;
    // A child's enum that only narrows the inherited field is skipped, since it adds no value.
    const fields = declared.filter(
      (field) => field === first || first.inherited || !field.inherited || field.value.kind !== "enum",
    );
    if (fields.every(({ value }) => isReadOnly(value, lowering))) return [];
    const isRemovable = isRest(first) || !required.every((names) => names.has(name));
    const copy: Field = {
      ...unsettledCopy(first, { generic: "patch", of: fields, isRemovable }, lowering),
      isPatch: true,
      declaredIn: undefined,
      inherited: undefined,
    };
    return isRest(copy) ? copy : optional([copy], copy.span);
  });
}

/**
 * The records that a patch for these types applies to, which for a parent include its children. A patch of a
 * patch counts as that patch, or a rule that holds its own patch would need new records without end.
 */
export function patchedBy(types: readonly Type[], lowering: Lowering): RecordType[] {
  const records = types
    .filter((type) => type.kind === "record")
    .flatMap((record) => {
      const parent = record.mapping && lowering.parents.get(record.mapping);
      const heirs =
        parent === undefined ? [] : heirsOf(parent, lowering).map((heir) => lowering.rules.get(heir)?.type);
      return record.patchOf ?? [record, ...heirs.filter((type) => type?.kind === "record")];
    });
  return [...new Set(records)];
}

/**
 * Makes the record of `partial<r>` or `patch<r>`.
 *   partial<r>, with r = a + b  becomes  [ a ] + [ b ]
 */
export function recordMadeFrom({ name, arguments: [record], span }: Application, scope: Scope): Type {
  const { lowering } = scope;
  const members = copiedMembers(record as Name, scope, name);
  if (!members) return anything(span);
  const whole = lowering.rules.get(lowering.shapes.get((record as Name).name)?.rule ?? "")?.type;
  const closed = scope.closed || (whole?.kind === "record" && whole.closed);
  if (name !== "patch") return withRest(partialMembers(members, span, scope), span, { ...scope, closed });
  const patchOf = whole && patchedBy([whole], lowering);
  const ofHeirs = whole?.kind === "record" && whole.mapping ? (patchOf?.slice(1) ?? []) : [];
  const made = patchMembers([members, ...ofHeirs.map((heir) => heir.members)], lowering);
  return { ...withRest(made, span, { ...scope, closed }), patchOf };
}
