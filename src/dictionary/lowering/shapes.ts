import { withinLimits } from "../../schema/limits.js";
import type { Definition } from "../comments/attach.js";
import { dependencyOrder } from "../dependency-order.js";
import type { EnumValue } from "../model.js";
import { branchesOf, type Expression } from "../syntax/tree.js";
import type { Lowering, BranchKind } from "./context.js";

export function shapeOf(expression: Expression, lowering: Lowering): BranchKind {
  const { shapes, declarations } = lowering;
  if (expression.kind === "list") return { kind: "plain" };
  if (expression.kind === "literal") {
    const description = declarations.fieldNotes.get(expression)?.description;
    return { kind: "enum", values: [{ value: expression.value, span: expression.span, description }] };
  }
  if (expression.kind !== "name") return { kind: "record" };
  // A rule whose kind is not known yet is part of a cycle of choices, and so counts as a choice.
  if (declarations.definitions.has(expression.name)) return shapes.get(expression.name) ?? { kind: "choice" };
  return { kind: expression.name === "null" ? "null" : "plain" };
}

/** The values of branches that are literals, names of enums, or `null`; each value once. */
export function joinValues(branches: readonly Expression[], lowering: Lowering): EnumValue[] {
  const joined = new Map<unknown, EnumValue>();
  for (const branch of branches) {
    const limits = lowering.declarations.fieldNotes.get(branch)?.limits;
    const { values = [{ value: null, span: branch.span }] } = shapeOf(branch, lowering);
    if (branch.kind === "name" && !lowering.mayCopy(values.length, branch.span)) break;
    for (const entry of values) {
      if (!joined.has(entry.value) && (!limits || withinLimits(entry.value, [limits])))
        joined.set(entry.value, entry);
    }
  }
  return [...joined.values()];
}

function shapeOfBody({ name, body, traits }: Definition, lowering: Lowering): BranchKind {
  if (!body) return { kind: "plain", rule: name };
  if (lowering.messages.has(name)) return { kind: "record", rule: name };
  const branches = branchesOf(body);
  const [only] = branches;
  if (only && branches.length === 1) {
    const shape = shapeOf(only, lowering);
    return only.kind === "name" && shape.rule !== undefined
      ? shape
      : { kind: shape.kind, rule: name, values: shape.values };
  }
  const kinds = branches.map((branch) => shapeOf(branch, lowering).kind).filter((kind) => kind !== "null");
  if (traits.roles ?? traits.keyword ?? traits.mapping) return { kind: "choice", rule: name };
  if (kinds.length === 0) return { kind: "null", rule: name };
  if (kinds.every((kind) => kind === "enum")) {
    return { kind: "enum", rule: name, values: joinValues(branches, lowering) };
  }
  return { kind: kinds.length === 1 ? (kinds[0] ?? "choice") : "choice", rule: name };
}

/** The rules that a rule's body names, as an alias or as the branches of a choice. */
function headsOf({ body }: Definition, lowering: Lowering): Definition[] {
  const { definitions } = lowering.declarations;
  return (body ? branchesOf(body) : [])
    .map((branch) => (branch.kind === "name" ? definitions.get(branch.name) : undefined))
    .filter((head) => head !== undefined);
}

export function findShapes(lowering: Lowering): void {
  const definitions = lowering.declarations.definitions.values();
  for (const definition of dependencyOrder(definitions, (user) => headsOf(user, lowering))) {
    const own = shapeOfBody(definition, lowering);
    const whole = lowering.options.wholeForms?.shapes.get(definition.name);
    const shape = whole && whole.kind !== own.kind ? { kind: whole.kind, rule: definition.name } : own;
    const { limits } = definition.notes;
    const values = limits && shape.values?.filter(({ value }) => withinLimits(value, [limits]));
    lowering.shapes.set(definition.name, values ? { ...shape, values } : shape);
  }
}
