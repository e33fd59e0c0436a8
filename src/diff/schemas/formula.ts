/** The field is there and, if `values` are given, holds one of them. */
export interface Atom {
  readonly field: string;
  readonly values?: ReadonlySet<string>;
}

interface Compound {
  readonly op: "all" | "any" | "one" | "not";
  readonly of: readonly Formula[];
}

/** A statement about an object's fields: what guards, groups, inline choices and cross-field rules say. */
export type Formula = boolean | Atom | Compound;

export function not(formula: Formula): Formula {
  if (typeof formula === "boolean") return !formula;
  return "op" in formula && formula.op === "not" ? (formula.of[0] as Formula) : { op: "not", of: [formula] };
}

function join(op: "all" | "any", formulas: readonly Formula[]): Formula {
  const decisive = op === "any";
  if (formulas.includes(decisive)) return decisive;
  const of = formulas.filter((formula) => formula !== !decisive);
  return of.length > 1 ? { op, of } : (of[0] ?? !decisive);
}

export function all(formulas: readonly Formula[]): Formula {
  return join("all", formulas);
}

export function any(formulas: readonly Formula[]): Formula {
  return join("any", formulas);
}

export function one(formulas: readonly Formula[]): Formula {
  const of = formulas.filter((formula) => typeof formula !== "boolean");
  const holding = formulas.filter((formula) => formula === true).length;
  if (holding > 0) return holding === 1 && not(any(of));
  return of.length > 1 ? { op: "one", of } : (of[0] ?? false);
}

/** The field is absent, or holds one of these values. */
export function absentOr(field: string, values: Iterable<string>): Formula {
  const allowed = new Set(values);
  return any([not({ field }), allowed.size > 0 && { field, values: allowed }]);
}

/** The formula with each atom replaced, and whatever that settles worked out. */
export function substitute(formula: Formula, replace: (atom: Atom) => Formula): Formula {
  if (typeof formula === "boolean") return formula;
  if ("field" in formula) return replace(formula);
  const of = formula.of.map((inner) => substitute(inner, replace));
  if (formula.op === "not") return not(all(of));
  return formula.op === "one" ? one(of) : join(formula.op, of);
}

/** The statements that must all hold for this one to. */
export function conjuncts(formula: Formula): Formula[] {
  if (formula === true) return [];
  if (formula === false || "field" in formula) return [formula];
  if (formula.op === "all") return formula.of.flatMap(conjuncts);
  const denied = not(formula);
  const deniesEach = typeof denied === "object" && "op" in denied && denied.op === "any";
  return deniesEach ? denied.of.map(not).flatMap(conjuncts) : [formula];
}

/** Its atoms. With `affirmed`, only those that it can ask for, and not those that it only rules out. */
export function atomsOf(formula: Formula, affirmed?: boolean): Atom[] {
  if (typeof formula === "boolean") return [];
  if ("field" in formula) return affirmed === false ? [] : [formula];
  const inner = formula.op === "not" && affirmed !== undefined ? !affirmed : affirmed;
  return formula.of.flatMap((each) => atomsOf(each, inner));
}

/** A text that is the same for formulas that differ only in order. */
export function textOfFormula(formula: Formula): string {
  if (typeof formula === "boolean") return String(formula);
  if ("field" in formula)
    return JSON.stringify([formula.field, formula.values && [...formula.values].sort()]);
  return `${formula.op}(${formula.of.map(textOfFormula).sort().join()})`;
}
