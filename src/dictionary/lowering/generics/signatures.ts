import { finding, type Finding } from "../../../findings/finding.js";
import { appendTo, memo } from "../../../json/collections.js";
import { isReserved } from "../../built-ins.js";
import type { Definition } from "../../comments/attach.js";
import { dependencyOrder } from "../../dependency-order.js";
import { ungroup, walk, type Expression, type Name } from "../../syntax/tree.js";

export type Generic = Definition & { readonly parameters: readonly Name[] };

export function isGeneric(definition: Definition | undefined): definition is Generic {
  return definition?.parameters !== undefined;
}

/** A generic's name with its parameters, such as `page<item>`. */
export function signatureOf({ name, parameters }: Generic): string {
  return `${name}<${parameters.map((parameter) => parameter.name).join(", ")}>`;
}

/** A cache for `namesIn`, since each edition asks about the same trees. */
const NAMES = new WeakMap<Expression, ReadonlySet<string>>();

/** The names that an expression uses, at any depth. */
export function namesIn(expression: Expression): ReadonlySet<string> {
  return memo(NAMES, expression, () => {
    const names = new Set<string>();
    walk(expression, (node) => "name" in node && names.add(node.name));
    return names;
  });
}

function parameterFault({ parameters }: Generic): Finding | undefined {
  const seen = new Set<string>();
  const bad = parameters.find(({ name }) => isReserved(name) || seen.size === seen.add(name).size);
  if (!bad) return undefined;
  const message = `\`${bad.name}\` is ${isReserved(bad.name) ? "a reserved type" : "a parameter already"}.`;
  return finding("bad-generic", bad.span, message, {
    remedy: "Give the parameter a name of its own, such as `item`.",
  });
}

/**
 * A parameter of one generic that is passed in an argument to a parameter of another generic, or of the same
 * one.
 */
interface Flow {
  readonly generic: Generic;
  readonly from: Name;
  readonly to: Name;
  readonly argument: Expression;
}

function flowsOf(generic: Generic, generics: ReadonlyMap<string, Generic>): Flow[] {
  const flows: Flow[] = [];
  if (!generic.body) return flows;
  walk(generic.body, (node) => {
    if (!("arguments" in node)) return;
    node.arguments.forEach((argument, index) => {
      const to = generics.get(node.name)?.parameters[index];
      const used = namesIn(argument);
      for (const from of generic.parameters)
        if (to && used.has(from.name)) flows.push({ generic, from, to, argument });
    });
  });
  return flows;
}

/**
 * The arguments that wrap a generic's parameter and lead back to it, and so grow without end. Cycles are
 * found as in Kosaraju's algorithm.
 */
function growingFlows(flows: readonly Flow[]): Flow[] {
  const next = new Map<Name, Name[]>();
  const previous = new Map<Name, Name[]>();
  for (const { from, to } of flows) {
    appendTo(next, from, to);
    appendTo(previous, to, from);
  }
  const cycleOf = new Map<Name, Name>();
  const unplacedBefore = (name: Name): Name[] =>
    (previous.get(name) ?? []).filter((one) => !cycleOf.has(one));
  for (const root of dependencyOrder(next.keys(), (name) => next.get(name) ?? []).reverse()) {
    if (cycleOf.has(root)) continue;
    for (const name of dependencyOrder([root], unplacedBefore)) memo(cycleOf, name, () => root);
  }
  return flows.filter(
    ({ from, to, argument }) => cycleOf.get(from) === cycleOf.get(to) && ungroup(argument).kind !== "name",
  );
}

/** The generics that cannot be expanded, each with its finding. */
export function unusableGenerics(generics: ReadonlyMap<string, Generic>): Map<Generic, Finding> {
  const faults = new Map<Generic, Finding>();
  for (const generic of generics.values()) {
    const fault = parameterFault(generic);
    if (fault) faults.set(generic, fault);
  }
  const flows = [...generics.values()].flatMap((generic) => flowsOf(generic, generics));
  for (const { generic, from, argument } of growingFlows(flows)) {
    const message = `\`${signatureOf(generic)}\` would expand without end: this argument grows each time round.`;
    const remedy = `Hand \`${from.name}\` on as it is.`;
    memo(faults, generic, () => finding("endless-rule", argument.span, message, { remedy }));
  }
  return faults;
}
