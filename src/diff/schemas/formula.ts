/** The simplest formula: the field is present and, if `values` are given, holds one of them. */
export interface Atom {
  readonly field: string;
  readonly values?: ReadonlySet<string>;
}

interface Compound {
  readonly op: "all" | "any" | "one" | "not";
  readonly of: readonly Formula[];
}

/** A logical statement about an object's fields, such as "`a` is present only if `b` is". */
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

/** The formula that says that the field is absent, or holds one of these values. */
export function absentOr(field: string, values: Iterable<string>): Formula {
  const allowed = new Set(values);
  return any([not({ field }), allowed.size > 0 && { field, values: allowed }]);
}

/** Replaces each atom of a formula, and simplifies the result. */
export function substitute(formula: Formula, replace: (atom: Atom) => Formula): Formula {
  if (typeof formula === "boolean") return formula;
  if ("field" in formula) return replace(formula);
  const of = formula.of.map((inner) => substitute(inner, replace));
  if (formula.op === "not") return not(all(of));
  return formula.op === "one" ? one(of) : join(formula.op, of);
}

/** Splits a formula into statements that must all hold: `not(a or b)` gives `not a` and `not b`. */
export function conjuncts(formula: Formula): Formula[] {
  if (formula === true) return [];
  if (formula === false || "field" in formula) return [formula];
  if (formula.op === "all") return formula.of.flatMap(conjuncts);
  const denied = not(formula);
  const deniesEach = typeof denied === "object" && "op" in denied && denied.op === "any";
  return deniesEach ? denied.of.map(not).flatMap(conjuncts) : [formula];
}

/** The atoms of a formula. With `affirmed` true, those that stand negated are left out. */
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
