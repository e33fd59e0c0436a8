import { finding, type Finding } from "../../findings/finding.js";
import { replacing } from "../../findings/fix.js";
import { describePlace, textOf, type Span } from "../../findings/source.js";
import { isReserved } from "../built-ins.js";
import { slip } from "../checks/slips/slip.js";
import { fieldsOf } from "../fields.js";
import type { Field, InlineBranch, Member, RecordType, Type } from "../model.js";
import { inCase, plural } from "../spelling.js";
import { branchesOf, ungroup, type Expression, type List } from "../syntax/tree.js";
import type { Scope } from "./context.js";
import { isRest, withRest } from "./derived.js";
import { placedMembers } from "./places.js";
import { spreadMembers } from "./spreads.js";
import { valueOf, withOuterNotes } from "./values.js";

function field(written: string, value: Type, span: Span, scope: Scope): Field {
  return {
    kind: "field",
    name: inCase(written, scope.fieldCase),
    written,
    value,
    span,
    declaredIn: scope.rule,
  };
}

function listName({ inner }: List, { lowering }: Scope): string {
  const item = ungroup(inner);
  if (item.kind === "application") return plural(item.name);
  const name = item.kind === "name" ? lowering.writtenName(item) : undefined;
  return name === undefined || isReserved(name) ? "items" : plural(name);
}

function inlineChoice(choice: Expression, scope: Scope): readonly Member[] {
  const branches = branchesOf(choice).map((branch): InlineBranch => {
    const notes = branch.kind === "sequence" ? scope.lowering.declarations.fieldNotes.get(branch) : undefined;
    return { members: lowerMembers(branch, scope), description: notes?.description, span: branch.span };
  });
  // A branch of bare literals has no field to send, so it is dropped, and the other branches become optional.
  const sendable = branches.filter(({ members }) => members.length > 0);
  const { span } = choice;
  const members: readonly Member[] =
    sendable.length > 1
      ? [{ kind: "inline-choice", branches: sendable, span }]
      : (sendable[0]?.members ?? []);
  return sendable.length < branches.length ? optional(members, span) : members;
}

export function optional(members: readonly Member[], span: Span): Member[] {
  return members.length > 0 ? [{ kind: "optional", members, span }] : [];
}

/** The key by which two members of one record clash: the place and the name, in lower case for a header. */
function keyOf(member: Field): string {
  const place = member.place?.value;
  if (isRest(member) || place === "body") return place ?? "rest";
  return `${place ?? ""} ${place === "header" ? member.name.toLowerCase() : member.name}`;
}

function repetition(repeated: Field, span: Span, earlier: string): Finding {
  const { name, place } = repeated;
  if (isRest(repeated)) {
    const remedy = "Keep one. Its values may be a choice: `...map<a | b>`.";
    return finding("bad-generic", span, `This record already spreads a map, at ${earlier}.`, { remedy });
  }
  if (place?.value === "body") {
    const remedy = 'Keep one. To offer several media types, write `( body "a/b": x | body "c/d": y )`.';
    return finding("bad-message", span, `This message already has a body, at ${earlier}.`, { remedy });
  }
  if (!place)
    return finding("duplicate-field", span, `This record already has a field \`${name}\`, at ${earlier}.`);
  const remedy =
    place.value === "header" ? "Remove one. Letter case does not tell headers apart." : undefined;
  return finding(
    "duplicate-field",
    span,
    `This message already has \`${place.value} ${name}\`, at ${earlier}.`,
    { remedy },
  );
}

export function sequenceMembers(items: readonly Expression[], scope: Scope): Member[] {
  const members: Member[] = [];
  const seen = new Map<string, Span>();
  for (const item of items) {
    const placeOf = ({ span }: Field): Span =>
      span.source === item.span.source && span.start >= item.span.start && span.end <= item.span.end
        ? span
        : item.span;
    for (const member of lowerMembers(item, scope)) {
      const own = fieldsOf([member]);
      const repeated = own.find((one) => seen.has(keyOf(one)));
      if (repeated) {
        const span = placeOf(repeated);
        const earlier = describePlace(seen.get(keyOf(repeated)) ?? span, span);
        scope.lowering.findings.push(repetition(repeated, span, earlier));
        continue;
      }
      for (const one of own) seen.set(keyOf(one), placeOf(one));
      members.push(member);
    }
  }
  return members;
}

function fieldNamedAfterGeneric(name: string, span: Span, { inMessage }: Scope): Finding {
  const use = textOf(span);
  const remedy = `For the whole body, write \`body ${use}\`; for its fields, \`...${use}\`. If a field is meant, give it a label.`;
  return slip(
    span,
    `This is a field called \`${name}\`.`,
    remedy,
    inMessage ? [replacing(span, `body ${use}`)] : [],
  );
}

export function lowerMembers(expression: Expression, scope: Scope): readonly Member[] {
  const { findings, declarations } = scope.lowering;
  const { span } = expression;
  switch (expression.kind) {
    case "name": {
      const name = scope.lowering.writtenName(expression);
      if (/^(patch|partial) *</.test(textOf(span))) findings.push(fieldNamedAfterGeneric(name, span, scope));
      if (!isReserved(name)) return [field(name, valueOf(expression, scope), span, scope)];
      const remedy =
        name === "null" ? "Write a nullable field as `name: ( x | null )`." : `Write \`name: ${name}\`.`;
      findings.push(
        finding("unnamed-field", span, `\`${name}\` is a type, so it gives no field name.`, { remedy }),
      );
      return [];
    }
    case "label": {
      const value = withOuterNotes(valueOf(expression.inner, scope), declarations.fieldNotes.get(expression));
      const { label, quoted } = expression;
      return [
        quoted
          ? { kind: "field", name: label, value, span, declaredIn: scope.rule }
          : field(label, value, span, scope),
      ];
    }
    case "literal": {
      const written = textOf(span);
      const remedy = `To send it, name its field: \`type: ${written}\`; or mark the choice that uses this rule \`(* @structural discriminated_oneof type *)\`.`;
      const message = `${written} has no field name, so it is not part of the JSON.`;
      findings.push(
        finding("unnamed-literal", span, message, { remedy, fixes: [replacing(span, `type: ${written}`)] }),
      );
      return [];
    }
    case "list":
      return [field(listName(expression, scope), valueOf(expression, scope), span, scope)];
    case "application":
      return [field(expression.name, valueOf(expression, scope), span, scope)];
    case "placed":
      return placedMembers(expression, scope);
    case "spread":
      return spreadMembers(expression, scope);
    case "group":
      return lowerMembers(expression.inner, scope);
    case "optional":
      return optional(lowerMembers(expression.inner, scope), span);
    case "choice":
      return inlineChoice(expression, scope);
    case "sequence":
      return sequenceMembers(expression.items, scope);
  }
}

export function recordOf(expression: Expression, scope: Scope): RecordType {
  return withRest(
    lowerMembers(expression, scope.inMessage ? { ...scope, inMessage: false } : scope),
    expression.span,
    scope,
  );
}
