import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { appendTo } from "../../json/collections.js";
import { badAnnotation } from "../annotations/refuse.js";
import { slip } from "../checks/slips/slip.js";
import type { Definition } from "../comments/attach.js";
import { fieldsOf, mayBeEmpty } from "../fields.js";
import type { Body, Field, Member, Message, ParameterPlace, RecordType, Type } from "../model.js";
import { childrenOf, isPlace, ungroup, type Expression, type MessagePlace } from "../syntax/tree.js";
import type { Lowering, Scope } from "./context.js";
import { withRest } from "./derived.js";
import { optional } from "./members.js";
import { badMessage, PLAIN_BODY } from "./places.js";

const HOLDS_MEMBERS = new Set<Expression["kind"]>(["sequence", "choice", "group", "optional"]);

/** A rule's own members, in whichever groups and branches they stand. */
function ownMembers(node: Expression): Expression[] {
  return HOLDS_MEMBERS.has(node.kind) ? childrenOf(node).flatMap(ownMembers) : [node];
}

/** The rules that are messages: those with a member such as `query x`, and those that spread or alias one. */
export function messagesAmong(rules: Iterable<Definition>): Set<string> {
  const messages = new Set<string>();
  const users = new Map<string, string[]>();
  for (const { name, body, traits } of rules) {
    if (traits.isMessage) messages.add(name);
    for (const member of body ? ownMembers(body) : []) {
      if (member.kind === "placed") messages.add(name);
      const isAlias = member.kind === "name" && member === ungroup(body as Expression);
      if (isAlias || (member.kind === "spread" && member.arguments.length === 0))
        appendTo(users, member.name, name);
    }
  }
  for (const name of messages) for (const user of users.get(name) ?? []) messages.add(user);
  return messages;
}

/** The members in one place, such as `query`. What is left of a choice that spans places is optional. */
function within(place: MessagePlace | undefined, members: readonly Member[]): Member[] {
  return members.flatMap((member): Member[] => {
    if (member.kind === "field") return member.place?.value === place ? [member] : [];
    if (member.kind === "optional") return optional(within(place, member.members), member.span);
    const branches = member.branches
      .map((branch) => ({ ...branch, members: within(place, branch.members) }))
      .filter((branch) => branch.members.length > 0);
    const left = branches.length > 1 ? [{ ...member, branches }] : [...(branches[0]?.members ?? [])];
    return branches.length < member.branches.length ? optional(left, member.span) : left;
  });
}

/**
 * The span of the first choice or all-or-none group whose members are in different places, such as query and
 * body.
 */
function tieBetweenPlaces(members: readonly Member[]): Span | undefined {
  for (const member of members) {
    // A field with no place such as `query` counts as body. If there is a `body` too, another check reports
    // that.
    if (new Set(fieldsOf([member]).map(({ place }) => place?.value ?? "body")).size < 2) continue;
    const tie =
      member.kind === "optional" && mayBeEmpty(member.members)
        ? tieBetweenPlaces(member.members)
        : member.span;
    if (tie) return tie;
  }
  return undefined;
}

function bodiesOf(fields: readonly Field[]): Body[] {
  return fields.map(({ name, value, span, declaredIn }) => ({
    declaredIn,
    mediaType: name === PLAIN_BODY ? undefined : name,
    type: value,
    span,
  }));
}

function optionalPathParameter(path: RecordType | undefined): Finding | undefined {
  const [field] = fieldsOf(path?.members.filter(({ kind }) => kind !== "field") ?? []);
  return (
    field &&
    badMessage(
      field.place?.span ?? field.span,
      `The path parameter \`${field.name}\` cannot be optional.`,
      "Take it out of `[ ]` or the choice, or state a second endpoint without it.",
    )
  );
}

function idleAnnotation({ name, notes, traits }: Definition): Finding | undefined {
  const { limitSpans = {}, hint, deprecated, title, style } = notes;
  const ofShape = traits.bare ?? traits.allOf ?? traits.keyword?.span ?? traits.mapping?.span;
  const [span = hint?.span ?? deprecated ?? title?.span ?? style?.span ?? ofShape] = Object.values({
    ...limitSpans,
    ...traits.roles,
  });
  return (
    span &&
    badAnnotation(
      span,
      `\`${name}\` is a message, so it has no schema for this to apply to.`,
      "Put the comment beside the member that it is meant for, before the `;`.",
    )
  );
}

/**
 * Notes `body: photo` in a message, where the colon makes `body` a field's name although the place was
 * probably meant.
 */
function placeAsLabel(members: readonly Member[], { shapes }: Lowering): Finding | undefined {
  const holdsFields = (type: Type): boolean =>
    type.kind === "reference" ? shapes.get(type.rule)?.kind === "record" : type.kind === "record";
  const field = fieldsOf(members).find(({ written = "", place, value, span }) => {
    const isWhole = holdsFields(value) || (value.kind === "scalar" && value.format === "binary");
    return !place && isPlace(written) && isWhole && span.start < value.span.start;
  });
  if (!field) return undefined;
  const remedy = `For the place, write \`${field.written} ${field.written === "body" ? "x" : "...x"}\`. If a field is meant, quote its name.`;
  return slip(
    field.span,
    `With a colon, \`${field.written}\` is the name of a field, and not a place.`,
    remedy,
  );
}

/** Sorts a message's members into path, query, header, cookie and body. */
export function lowerMessage(definition: Definition, members: readonly Member[], scope: Scope): Message {
  const { name, nameSpan, notes, body } = definition;
  const span = body?.span ?? nameSpan;
  const parameters = new Map<ParameterPlace, RecordType>();
  for (const { place } of fieldsOf(members)) {
    if (!place || place.value === "body" || parameters.has(place.value)) continue;
    parameters.set(place.value, {
      kind: "record",
      members: within(place.value, members),
      closed: false,
      conditions: [],
      span,
    });
  }
  const tie = tieBetweenPlaces(members);
  const faults = [
    optionalPathParameter(parameters.get("path")) ??
      (tie &&
        finding(
          "query-constraint",
          tie,
          "Parameters and bodies cannot depend on each other, so this is not enforced.",
        )),
    idleAnnotation(definition),
    placeAsLabel(members, scope.lowering),
  ];
  for (const fault of faults) if (fault) scope.lowering.findings.push(fault);
  const unplaced = within(undefined, members);
  const bodies = within("body", members);
  return {
    name,
    span: nameSpan,
    notes,
    parameters,
    fields: unplaced.length > 0 ? withRest(unplaced, span, scope) : undefined,
    bodies: bodiesOf(fieldsOf(bodies)),
    requiresBody: !mayBeEmpty(bodies),
    componentName: scope.lowering.componentNames.get(name),
  };
}
