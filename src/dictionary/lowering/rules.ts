import { finding } from "../../findings/finding.js";
import { badAnnotation } from "../annotations/refuse.js";
import { BUILT_INS } from "../built-ins.js";
import type { Definition } from "../comments/attach.js";
import { dependencyOrder } from "../dependency-order.js";
import { walkTypes } from "../fields.js";
import type { Rule, Type } from "../model.js";
import { singulars } from "../spelling.js";
import { branchesOf, ungroup, walk, type Expression } from "../syntax/tree.js";
import { choiceOf } from "./choices.js";
import type { Lowering, Scope } from "./context.js";
import { applyRoles } from "./roles.js";
import { findShapes, shapeOf } from "./shapes.js";
import { anything, valueOf, withOuterNotes } from "./values.js";

/** `@closed` and `@case` on an alias or a choice reach the records that it names, through copies of them. */
function withOwnRecords(definition: Definition, lowering: Lowering): Definition {
  const { body, traits } = definition;
  if (!body || traits.roles || !(traits.closed ?? traits.fieldCase)) return definition;
  const items = branchesOf(body).map((branch): Expression => {
    const { kind, rule = "" } = shapeOf(branch, lowering);
    const target = lowering.declarations.definitions.get(rule)?.body;
    if (branch.kind !== "name" || kind !== "record" || !target || ungroup(target).kind === "choice")
      return branch;
    const spread: Expression = { ...branch, kind: "spread" };
    const notes = lowering.declarations.fieldNotes.get(branch);
    if (notes) lowering.declarations.fieldNotes.set(spread, notes);
    return spread;
  });
  return { ...definition, body: items.length === 1 ? items[0] : { kind: "choice", items, span: body.span } };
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
  lowering.findings.push(finding("list-of-itself", item.span, message, { remedy }));
  return { kind: "list", item: anything(item.span), min: list.min, max: list.max, span: list.span };
}

function bodyType(definition: Definition, lowering: Lowering): Type {
  const { body, traits } = definition;
  if (!body) return anything(definition.span);
  const scope: Scope = {
    lowering,
    closed: traits.closed !== undefined || lowering.options.closed === true,
    fieldCase: traits.fieldCase?.value ?? lowering.options.fieldCase,
    ownCase: traits.fieldCase !== undefined,
  };
  const { discriminator } = traits;
  if (discriminator) {
    return {
      kind: "choice",
      branches: branchesOf(body).map((branch) => valueOf(branch, scope)),
      discriminator,
      span: body.span,
    };
  }
  if (traits.roles?.named_wrapper_oneof) return choiceOf(body, scope, true);
  return listOfItself(definition, lowering) ?? valueOf(body, scope);
}

function checkTraitsApply({ name, body, traits }: Definition, type: Type, lowering: Lowering): void {
  const span = traits.closed ?? traits.fieldCase?.span;
  if (!span || !body || traits.discriminator) return;
  const records: Type[] = [];
  walkTypes(type, (inner) => inner.kind === "record" && records.push(inner));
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
    const target = node.kind === "spread" && all.get(lowering.shapes.get(node.name)?.rule ?? "");
    if (target) targets.push(target);
  });
  return targets;
}

/** Gives each definition its type; the rules come in the order written. */
export function lowerRules(lowering: Lowering): Map<string, Rule> {
  applyRoles(lowering);
  findShapes(lowering);
  const { definitions } = lowering.declarations;
  const all = new Map(
    [...definitions].map(([name, definition]) => [name, withOwnRecords(definition, lowering)]),
  );
  for (const definition of dependencyOrder(all.values(), (user) => spreadTargets(user, all, lowering))) {
    const { name, nameSpan, notes } = definition;
    const type = bodyType(definition, lowering);
    checkTraitsApply(definition, type, lowering);
    lowering.rules.set(name, { name, span: nameSpan, type: withOuterNotes(type, notes) });
  }
  return new Map([...all.keys()].map((name) => [name, lowering.rules.get(name) as Rule]));
}
