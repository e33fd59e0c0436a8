// Turns the members that start with `path`, `query`, `header`, `cookie` or `body` into fields.
import { finding, type Finding } from "../../findings/finding.js";
import { textOf, type Span } from "../../findings/source.js";
import { isReserved } from "../built-ins.js";
import { slip } from "../checks/slips/slip.js";
import type { Declarations } from "../declarations.js";
import { fieldsOf, mapFields } from "../fields.js";
import type { Field, Member } from "../model.js";
import type { Expression, Name, Placed, Spread } from "../syntax/tree.js";
import type { Lowering, Scope } from "./context.js";
import { isRest } from "./derived.js";
import { lowerMembers } from "./members.js";
import { valueOf, withOuterNotes } from "./values.js";

/** The name of a `body` member that states no media type. */
export const PLAIN_BODY = "body";

const TOKEN = String.raw`[\w!#$%&'*+.^\x60|~-]+`;
export const HEADER_NAME = new RegExp(`^${TOKEN}$`);
export const MEDIA_TYPE = new RegExp(`^${TOKEN}/${TOKEN}( *;.+)?$`);

export function badMessage(span: Span, message: string, remedy: string): Finding {
  return finding("bad-message", span, message, { remedy });
}

export function messageAsValue(use: Name | Spread, lowering: Lowering): Finding {
  const name = lowering.substitutions.has(use) ? textOf(lowering.chosenAt(use)) : use.name;
  return badMessage(
    lowering.chosenAt(use),
    `\`${name}\` has members with places, so it is a message and no JSON value.`,
    `Use it as a request or a response, or spread it among another message's members: \`...${name}\`.`,
  );
}

/** Turns a `body` member into a field whose name is its media type. */
function bodyField(placed: Placed, scope: Scope): Field {
  const { inner, span } = placed;
  const { findings, declarations } = scope.lowering;
  const label = inner.kind === "label" ? inner : undefined;
  if (label && !MEDIA_TYPE.test(label.label)) {
    const remedy = `Write a media type, as in \`body "text/csv": x\`. For a field of the body, leave out the word \`body\`.`;
    findings.push(badMessage(label.span, `\`${label.label}\` is not a media type.`, remedy));
  }
  const value = [label, placed].reduce(
    (type, node) => withOuterNotes(type, node && declarations.fieldNotes.get(node)),
    valueOf(label?.inner ?? inner, scope),
  );
  return {
    kind: "field",
    name: label?.label ?? PLAIN_BODY,
    value,
    span,
    place: { value: "body", span },
    declaredIn: scope.rule,
  };
}

function parameterFault({ place, inner, span }: Placed, fields: readonly Field[]): Finding | undefined {
  if (fields.some(isRest)) {
    return badMessage(
      span,
      "Each parameter has a name, so a map cannot be spread among them.",
      "Make the map one parameter: `query filter: map<x>`.",
    );
  }
  const misnamed =
    place === "header" || place === "cookie" ? fields.find(({ name }) => !HEADER_NAME.test(name)) : undefined;
  if (!misnamed) return undefined;
  const at = inner.kind === "spread" ? span : misnamed.span;
  return badMessage(
    at,
    `HTTP allows no ${place} named \`${misnamed.name}\`.`,
    "Use ASCII letters, digits and `-`.",
  );
}

/** Notes `header footer` where `header` is a rule too, so that a `+` may be missing. */
function noteMissingPlus({ place, inner, span }: Placed, { declarations, findings }: Lowering): void {
  if (inner.kind === "label" || !declarations.definitions.has(place)) return;
  const message = `\`${place}\` is read as a place here, though it is also the name of a rule.`;
  const remedy = `For the field \`${place}\`, put \`+\` after it. If the place is meant, give the member a label.`;
  findings.push(slip(span, message, remedy));
}

/** Whether a member is `body none`, which makes a message of nothing but its comment. */
export function isNoBody(node: Expression, { definitions }: Pick<Declarations, "definitions">): boolean {
  return (
    node.kind === "placed" &&
    node.place === "body" &&
    textOf(node.inner.span) === "none" &&
    !definitions.has("none")
  );
}

export function placedMembers(placed: Placed, scope: Scope): readonly Member[] {
  const { place, inner, span } = placed;
  const { lowering } = scope;
  const refuse = (fault: Finding): [] => (lowering.findings.push(fault), []);
  if (!scope.inMessage) {
    const remedy = `Move it among the rule's own members. For a field called \`${place}\`, write \`${place}: x\` or \`${place} + x\`.`;
    return refuse(
      badMessage(
        span,
        `\`${place}\` is a place, and this member stands inside a value or another place.`,
        remedy,
      ),
    );
  }
  noteMissingPlus(placed, lowering);
  if (isNoBody(placed, lowering.declarations)) return [];
  if (place === "body") return [bodyField(placed, scope)];
  if (inner.kind === "literal" || (inner.kind === "name" && isReserved(lowering.writtenName(inner)))) {
    const remedy = `Write \`${place} ${inner.kind === "literal" ? `${textOf(inner.span)}: string` : `name: ${inner.name}`}\`.`;
    return refuse(badMessage(span, "A parameter needs both a name and a type.", remedy));
  }
  const members = mapFields(lowerMembers(inner, { ...scope, inMessage: false }), (field) => {
    const spelling = place === "header" && { name: field.written ?? field.name, written: undefined };
    return { ...field, ...spelling, place: { value: place, span } };
  });
  const fault = parameterFault(placed, fieldsOf(members));
  return fault ? refuse(fault) : members;
}
