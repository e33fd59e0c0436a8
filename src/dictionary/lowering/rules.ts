import { finding } from "../../findings/finding.js";
import { replacing } from "../../findings/fix.js";
import { textOf } from "../../findings/source.js";
import { badAnnotation } from "../annotations/refuse.js";
import { BUILT_INS } from "../built-ins.js";
import type { Definition } from "../comments/attach.js";
import { dependencyOrder } from "../dependency-order.js";
import { typesInMessage, walkTypes } from "../fields.js";
import { rulesNamedBy, type Message, type Rule, type Type } from "../model.js";
import { singulars } from "../spelling.js";
import { branchesOf, spreadOf, ungroup, walk, type Expression } from "../syntax/tree.js";
import { choiceOf, copyOfMapping, shapedChoice } from "./choices.js";
import { fillComponentNames } from "./component-names.js";
import type { Lowering, Scope } from "./context.js";
import { childRecord, childrenAmong, heirsOf } from "./inheritance.js";
import { lowerMembers } from "./members.js";
import { lowerMessage, messagesAmong } from "./messages.js";
import { applyRoles } from "./roles.js";
import { findShapes, shapeOf } from "./shapes.js";
import { anything, valueOf, withOuterNotes } from "./values.js";

/**
 * Applies `@closed` and `@case` on an alias or a choice to the records that it names, by spreading them.
 *   a = b | c  becomes  a = ...b | ...c
 */
function withOwnRecords(definition: Definition, lowering: Lowering): Definition {
  const { body, traits } = definition;
  const alias = body && ungroup(body);
  if (alias?.kind === "name" && lowering.messages.has(alias.name))
    return { ...definition, body: spreadOf(alias) };
  if (lowering.messages.has(definition.name)) return definition;
  if (!body || traits.roles || traits.mapping || !(traits.closed ?? traits.fieldCase)) return definition;
  const items = branchesOf(body).map((branch): Expression => {
    const { kind, rule = "" } = shapeOf(branch, lowering);
    const target = lowering.declarations.definitions.get(rule)?.body;
    if (branch.kind !== "name" || kind !== "record" || !target || ungroup(target).kind === "choice")
      return branch;
    const spread = spreadOf(branch);
    const notes = lowering.declarations.fieldNotes.get(branch);
    if (notes) lowering.declarations.fieldNotes.set(spread, notes);
    return spread;
  });
  return {
    ...definition,
    body: alias?.kind !== "choice" ? items[0] : { kind: "choice", items, span: body.span },
  };
}

function listOfItself({ name, body }: Definition, lowering: Lowering): Type | undefined {
  const list = body && ungroup(body);
  const item = list?.kind === "list" ? ungroup(list.inner) : undefined;
  if (list?.kind !== "list" || item?.kind !== "name" || item.name !== name) return undefined;
  const guesses = singulars(name);
  const known = guesses.find((guess) => lowering.declarations.definitions.has(guess) || BUILT_INS.has(guess));
  const meant = known ?? guesses[0] ?? "item";
  const remedy = `Did you mean \`${name} = { ${meant} }\`${known ? "" : `, with a rule \`${meant}\``}?`;
  const message = `\`${name}\` is a list of itself, so it is emitted as an array of anything.`;
  lowering.findings.push(
    finding("list-of-itself", item.span, message, { remedy, fixes: [replacing(item.span, meant)] }),
  );
  return { kind: "list", item: anything(item.span), min: list.min, max: list.max, span: list.span };
}

function scopeOf(definition: Definition, lowering: Lowering): Scope {
  const traits = definition.writtenIn ?? definition.traits;
  return {
    rule: definition.name,
    closedAt: traits.closed,
    lowering,
    closed: traits.closed !== undefined || lowering.options.closed === true,
    fieldCase: traits.fieldCase?.value ?? lowering.options.fieldCase,
    ownCase: traits.fieldCase !== undefined,
  };
}

function bodyType(definition: Definition, lowering: Lowering): Type {
  const { body, traits } = definition;
  if (!body) return anything(definition.span);
  const scope = scopeOf(definition, lowering);
  const { discriminator } = traits;
  if (discriminator) {
    return {
      kind: "choice",
      branches: branchesOf(body).map((branch) => valueOf(branch, scope)),
      discriminator,
      span: body.span,
    };
  }
  if (traits.roles?.named_wrapper_oneof) return choiceOf(body, scope, "named");
  if ((traits.bare ?? traits.keyword ?? traits.mapping) && ungroup(body).kind === "choice")
    return withOuterNotes(shapedChoice(body, scope, traits), lowering.declarations.fieldNotes.get(body));
  if (traits.closed && textOf(ungroup(body).span) === "object")
    return { kind: "record", members: [], closed: true, conditions: [], span: body.span };
  const type = traits.allOf
    ? childRecord(body, traits.allOf, scope)
    : (listOfItself(definition, lowering) ?? valueOf(body, scope));

  if (!traits.mapping) return type;
  if (type.kind === "record") {
    const mapping = copyOfMapping(traits.mapping);
    lowering.parents.set(mapping, definition.name);
    return { ...type, mapping };
  }
  const message = "`@discriminator` is for a choice, or for the parent of `all_of` records.";
  lowering.findings.push(badAnnotation(traits.mapping.span, message, "Move it to such a rule."));
  return type;
}

function checkTraitsApply({ name, body, traits }: Definition, type: Type, lowering: Lowering): void {
  const span = traits.closed ?? traits.fieldCase?.span;
  if (!span || !body || traits.discriminator) return;
  const records: Type[] = [];
  walkTypes(
    type,
    (inner) => inner.kind === "record" && (inner.members.length > 0 || !inner.rest) && records.push(inner),
  );
  const outOfReach = (type.kind === "choice" ? type.branches : []).some(
    (branch) => branch.kind === "reference" && lowering.shapes.get(branch.rule)?.kind === "choice",
  );
  if (records.length > 0 && !outOfReach) return;
  const message = outOfReach
    ? `This does not reach the choices that \`${name}\` names.`
    : `\`${name}\` has no fields of its own.`;
  lowering.findings.push(
    badAnnotation(span, message, "Move the annotation to the rules that list the fields."),
  );
}

function spreadTargets(
  { body }: Definition,
  all: ReadonlyMap<string, Definition>,
  lowering: Lowering,
): Definition[] {
  const targets: Definition[] = [];
  if (!body) return targets;
  walk(body, (node) => {
    const [copied = node] = node.kind === "application" && node.name !== "map" ? node.arguments : [];
    const isCopy = copied.kind === "spread" ? copied.arguments.length === 0 : copied !== node;
    const target = isCopy && "name" in copied && all.get(lowering.shapes.get(copied.name)?.rule ?? "");
    if (!target) return;
    const heirs = node.kind === "application" && node.name === "patch" ? heirsOf(target.name, lowering) : [];
    targets.push(target, ...heirs.flatMap((heir) => all.get(heir) ?? []));
  });
  return targets;
}

/** Removes the rules and messages that were added for uses of generics, if nothing refers to them. */
export function dropUnusedInstances(
  rules: Map<string, Rule>,
  messages: Map<string, Message>,
  { declarations }: Lowering,
): void {
  const { definitions, endpoints, defaults } = declarations;
  const used = new Set([...definitions.values()].flatMap(({ name, isDerived }) => (isDerived ? [] : name)));
  if (used.size === definitions.size) return;
  for (const endpoint of [...endpoints, ...defaults])
    for (const rule of rulesNamedBy(endpoint)) used.add(rule);
  for (const name of used) {
    const [message, rule] = [messages.get(name), rules.get(name)];
    for (const type of message ? typesInMessage(message) : rule ? [rule.type] : [])
      walkTypes(type, (inner) => inner.kind === "reference" && used.add(inner.rule));
  }
  for (const lowered of [rules, messages])
    for (const name of lowered.keys()) if (!used.has(name)) lowered.delete(name);
}

/** Turns each rule into a type, and each message into its parameters and bodies, in the order written. */
export function lowerRules(lowering: Lowering): { rules: Map<string, Rule>; messages: Map<string, Message> } {
  fillComponentNames(lowering);
  for (const name of messagesAmong(lowering.declarations.definitions.values()))
    lowering.messages.set(name, undefined);
  applyRoles(lowering);
  findShapes(lowering);
  lowering.children = childrenAmong(
    lowering.declarations.definitions.values(),
    (name) => lowering.shapes.get(name)?.rule ?? name,
  );
  const { definitions } = lowering.declarations;
  const all = new Map(
    [...definitions].map(([name, definition]) => [name, withOwnRecords(definition, lowering)]),
  );
  const messages = new Map<string, Message>();
  for (const definition of dependencyOrder(all.values(), (user) => spreadTargets(user, all, lowering))) {
    const { name, nameSpan, notes, body } = definition;
    if (body && lowering.messages.has(name)) {
      const scope = { ...scopeOf(definition, lowering), inMessage: true };
      const members = lowerMembers(body, scope);
      lowering.messages.set(name, members);
      messages.set(name, lowerMessage(definition, members, scope));
      continue;
    }
    const type = bodyType(definition, lowering);
    checkTraitsApply(definition, type, lowering);
    lowering.rules.set(name, {
      name,
      span: nameSpan,
      type: withOuterNotes(type, notes),
      componentName: lowering.componentNames.get(name),
    });
  }

  const inOrder = <T>(lowered: ReadonlyMap<string, T>): Map<string, T> =>
    new Map(
      [...all.keys()].filter((name) => lowered.has(name)).map((name) => [name, lowered.get(name) as T]),
    );
  return { rules: inOrder(lowering.rules), messages: inOrder(messages) };
}
