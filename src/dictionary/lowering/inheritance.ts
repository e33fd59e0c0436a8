// `@structural all_of`: a record whose spreads are written as references, so that generators make a subclass.
//   dog = ...pet + breed  becomes  allOf: [{ $ref: pet }, { properties: { breed: … } }]
import type { Span } from "../../findings/source.js";
import { appendTo } from "../../json/collections.js";
import { badAnnotation } from "../annotations/refuse.js";
import type { Definition } from "../comments/attach.js";
import { fieldNames, fieldsOf, mayBeEmpty } from "../fields.js";
import type { Field, Member, RuleReference, Type } from "../model.js";
import { membersOfBranch, ungroup, type Expression, type Spread } from "../syntax/tree.js";
import { Lowering, type Scope } from "./context.js";
import { isRest, withRest } from "./derived.js";
import { lowerMembers, optional, sequenceMembers } from "./members.js";

/** Why `allOf` cannot express a spread, and the remedy, or undefined if it can. */
function spreadFault(
  { name, omissions, arguments: given }: Spread,
  { lowering }: Scope,
  members: readonly Member[],
): [string, string] | undefined {
  const parent = lowering.rules.get(lowering.shapes.get(name)?.rule ?? name)?.type;
  if (omissions.length > 0)
    return ["`allOf` cannot leave out a field of a parent.", "Spread a rule that lacks the field."];
  if (given.length > 0 || members.some(isRest))
    return ["A map in `allOf` would limit the fields of the other parts too.", "Spread no map here."];
  if (parent?.kind !== "record") return undefined;
  if (parent.closed)
    return [
      `\`${name}\` is closed, so in \`allOf\` it would refuse this record's own fields.`,
      "Open the parent.",
    ];
  const isRespelt = [...fieldNames(members)].join() !== [...fieldNames(parent.members)].join();
  return isRespelt
    ? ["`allOf` cannot respell the fields of a parent.", "Give the parent the same `@case`."]
    : undefined;
}

/** The field that a member is, required or optional. Undefined for a group or a choice. */
function loneField(member: Member): Field | undefined {
  const [only, other] = member.kind === "optional" ? member.members : [member];
  return only?.kind === "field" && !other ? only : undefined;
}

/** Merges the fields that a child declares again: both types hold, and either can make one required. */
function narrowed(
  all: readonly Member[],
  refuse: (span: Span, message: string, remedy: string) => void,
): Member[] {
  const members: Member[] = [];
  const places = new Map<string, number>();
  for (const member of all) {
    const repeated = fieldsOf([member]).find(({ name }) => places.has(name));
    const at = places.get(repeated?.name ?? "") ?? members.length;
    const earlier = repeated && members[at];
    const [above, own] = [earlier && loneField(earlier), loneField(member)];
    if (!earlier) {
      for (const name of fieldNames([member])) places.set(name, members.length);
      members.push(member);
    } else if (above && own) {
      const inherited = [
        ...new Set([...(above.inherited ?? []), above.value, ...(own.inherited ?? [])]),
      ].filter((type) => type !== own.value);
      const field = { ...own, inherited: inherited.length > 0 ? inherited : undefined };
      members[at] = mayBeEmpty([earlier, member]) ? (optional([field], member.span)[0] as Member) : field;
    } else if (earlier !== member) {
      refuse(
        repeated.span,
        `\`${repeated.name}\` is part of a group or a choice, so it cannot be narrowed.`,
        "Declare it once.",
      );
    }
  }
  return members;
}

export function childRecord(body: Expression, role: Span, scope: Scope): Type {
  const refuse = (span: Span, message: string, remedy: string): void =>
    void scope.lowering.findings.push(badAnnotation(span, message, `${remedy} Or remove \`all_of\`.`));
  const items = membersOfBranch(ungroup(body));
  const spreads = items.filter((item) => item.kind === "spread");
  const others = items.filter((item) => item.kind !== "spread");
  const inherited = spreads.flatMap((spread) => {
    const members = lowerMembers(spread, scope);
    const fault = spreadFault(spread, scope, members);
    if (fault) refuse(spread.span, ...fault);
    return fault ? [] : members;
  });
  if (spreads.length === 0)
    refuse(
      role,
      "`all_of` is for a record that spreads others.",
      "Spread its parent, outside any brackets: `...parent + a`.",
    );
  if (scope.closed)
    refuse(role, "A closed record in `allOf` would refuse the fields of its parents.", "Open this record.");
  const own = sequenceMembers(others, scope);

  const parents = spreads.flatMap(({ name, span }): RuleReference[] =>
    scope.lowering.shapes.has(name) && !scope.lowering.messages.has(name)
      ? [{ kind: "reference", rule: name, span }]
      : [],
  );
  return {
    ...withRest(narrowed([...inherited, ...own], refuse), body.span, scope),
    inheritance: { parents, own },
  };
}

/** For each rule, the `all_of` records that spread it. `ruleBehind` may look through aliases. */
export function childrenAmong(
  rules: Iterable<Definition>,
  ruleBehind: (name: string) => string,
): Map<string, string[]> {
  const children = new Map<string, string[]>();
  for (const { name, body, traits } of rules)
    for (const item of body && traits.allOf ? membersOfBranch(ungroup(body)) : [])
      if (item.kind === "spread") appendTo(children, ruleBehind(item.name), name);
  return children;
}

export function descendants(parent: string, children: ReadonlyMap<string, readonly string[]>): string[] {
  const found = new Set(children.get(parent));
  for (const name of found) for (const child of children.get(name) ?? []) found.add(child);
  return [...found];
}

/**
 * The descendants of a parent with `@discriminator`, found by name since `patch` needs them before they have
 * types.
 */
export function heirsOf(parent: string, { declarations, children }: Lowering): string[] {
  return declarations.definitions.get(parent)?.traits.mapping ? descendants(parent, children) : [];
}
