// The records that `map<x>` and `partial<r>` make.
import { finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { fieldsOf } from "../fields.js";
import type { Field, Member, RecordType, Type } from "../model.js";
import type { Application, Expression, Name } from "../syntax/tree.js";
import type { Scope } from "./context.js";
import { optional } from "./members.js";
import { copiedMembers } from "./spreads.js";
import { anything, valueOf } from "./values.js";

/** No label can have this name, since a text stays on one line. */
const REST = "\n";

/** A spread map travels among the members as a field, until `withRest` takes it out. */
export function restMember(value: Type, span: Span): Field {
  return { kind: "field", name: REST, value, span };
}

export function isRest(member: Member): boolean {
  return member.kind === "field" && member.name === REST;
}

/** The record of these members, of which a spread map becomes the `rest`. */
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

export function partialOf({ arguments: [record], span }: Application, scope: Scope): Type {
  const { rules, shapes } = scope.lowering;
  const members = copiedMembers(record as Name, scope);
  if (!members) return anything(span);
  const whole = rules.get(shapes.get((record as Name).name)?.rule ?? "")?.type;
  const closed = scope.closed || (whole?.kind === "record" && whole.closed);
  const optionals = members.flatMap((member) =>
    member.kind === "optional" || isRest(member) ? member : optional([member], member.span),
  );
  return withRest(optionals, span, { ...scope, closed });
}
