import { finding } from "../../findings/finding.js";
import { describePlace, textOf, type Span } from "../../findings/source.js";
import { MAX_NESTING } from "../../json/limits.js";
import { isReserved } from "../built-ins.js";
import { fieldsOf } from "../fields.js";
import type { Field, InlineBranch, Member, RecordType, Type } from "../model.js";
import { inCase, plural } from "../spelling.js";
import { branchesOf, ungroup, type Expression, type List, type Spread } from "../syntax/tree.js";
import type { Scope } from "./context.js";
import { valueOf, withOuterNotes } from "./values.js";

function field(written: string, value: Type, span: Span, scope: Scope): Field {
  return { kind: "field", name: inCase(written, scope.fieldCase), written, value, span };
}

function listName({ inner }: List): string {
  const item = ungroup(inner);
  return item.kind === "name" && !isReserved(item.name) ? plural(item.name) : "items";
}

function respell(members: readonly Member[], scope: Scope): Member[] {
  return members.map((member) => {
    if (member.kind === "optional") return { ...member, members: respell(member.members, scope) };
    if (member.kind === "field") {
      return member.written === undefined ? member : field(member.written, member.value, member.span, scope);
    }
    const branches = member.branches.map((branch) => ({
      ...branch,
      members: respell(branch.members, scope),
    }));
    return { ...member, branches };
  });
}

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
  return type.kind === "record" ? [type.members] : [];
}

function spreadMembers({ name, span }: Spread, scope: Scope): readonly Member[] {
  const { shapes, rules, inlined, findings, declarations } = scope.lowering;
  const shape = shapes.get(name);
  const target = shape?.rule ?? name;
  const type = rules.get(target)?.type;
  inlined.add(name);
  if (type?.kind === "record") {
    const { size, depth } = measure(type.members);
    if (depth > MAX_NESTING) {
      findings.push(finding("input-limit", span, `This spread nests members more than ${MAX_NESTING} deep.`));
    } else if (scope.lowering.mayCopy(size, span)) {
      return scope.ownCase ? respell(type.members, scope) : type.members;
    }
  } else if (!type && shape?.kind === "record") {
    const remedy = `Make \`${name}\` a field here, or spread a record that does not contain this one.`;
    findings.push(finding("endless-rule", span, `\`...${name}\` spreads a record into itself.`, { remedy }));
  } else if (declarations.definitions.get(target)?.body ?? isReserved(name)) {
    const remedy = `Write \`${name}\` without the dots to make it a field.`;
    findings.push(
      finding("syntax", span, `\`...${name}\` needs a record, and \`${name}\` is none.`, { remedy }),
    );
  }
  return [];
}

function inlineChoice(choice: Expression, scope: Scope): readonly Member[] {
  const branches = branchesOf(choice).map((branch): InlineBranch => {
    const notes = branch.kind === "sequence" ? scope.lowering.declarations.fieldNotes.get(branch) : undefined;
    return { members: membersOf(branch, scope), description: notes?.description, span: branch.span };
  });
  // A branch of bare literals has no field, so all that is left of it is that the others are optional.
  const sendable = branches.filter(({ members }) => members.length > 0);
  const { span } = choice;
  const members: readonly Member[] =
    sendable.length > 1
      ? [{ kind: "inline-choice", branches: sendable, span }]
      : (sendable[0]?.members ?? []);
  return sendable.length < branches.length ? optional(members, span) : members;
}

function optional(members: readonly Member[], span: Span): Member[] {
  return members.length > 0 ? [{ kind: "optional", members, span }] : [];
}

function sequenceMembers(items: readonly Expression[], scope: Scope): Member[] {
  const members: Member[] = [];
  const seen = new Map<string, Span>();
  for (const item of items) {
    const placeOf = ({ span }: Field): Span => (item.kind === "spread" ? item.span : span);
    for (const member of membersOf(item, scope)) {
      const own = fieldsOf([member]);
      const repeated = own.find(({ name }) => seen.has(name));
      if (repeated) {
        const span = placeOf(repeated);
        const earlier = describePlace(seen.get(repeated.name) ?? span, span);
        const message = `This record already has a field \`${repeated.name}\`, at ${earlier}.`;
        scope.lowering.findings.push(finding("duplicate-field", span, message));
        continue;
      }
      for (const one of own) seen.set(one.name, placeOf(one));
      members.push(member);
    }
  }
  return members;
}

function membersOf(expression: Expression, scope: Scope): readonly Member[] {
  const { findings, declarations } = scope.lowering;
  const { span } = expression;
  switch (expression.kind) {
    case "name": {
      const { name } = expression;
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
      return [quoted ? { kind: "field", name: label, value, span } : field(label, value, span, scope)];
    }
    case "literal": {
      const written = textOf(span);
      const remedy = `To send it, name its field: \`type: ${written}\`; or mark the choice that uses this rule \`(* @structural discriminated_oneof type *)\`.`;
      const message = `${written} has no field name, so it is not part of the JSON.`;
      findings.push(finding("unnamed-literal", span, message, { remedy }));
      return [];
    }
    case "list":
      return [field(listName(expression), valueOf(expression, scope), span, scope)];
    case "spread":
      return spreadMembers(expression, scope);
    case "group":
      return membersOf(expression.inner, scope);
    case "optional":
      return optional(membersOf(expression.inner, scope), span);
    case "choice":
      return inlineChoice(expression, scope);
    case "sequence":
      return sequenceMembers(expression.items, scope);
  }
}

export function recordOf(expression: Expression, scope: Scope): RecordType {
  const members = membersOf(expression, scope);
  return { kind: "record", members, closed: scope.closed, conditions: [], span: expression.span };
}
