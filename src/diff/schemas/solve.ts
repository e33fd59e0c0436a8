import { atomsOf, substitute, type Atom, type Formula } from "./formula.js";

/** A field is absent (`false`), holds this value (a string), or holds one that no formula names (`true`). */
type FieldState = boolean | string;
export type Case = ReadonlyMap<string, FieldState>;

/** How many atoms one search may look at, and how many fields it may settle, before it gives up. */
const MOST_STEPS = 2_000_000;
const MOST_FIELDS = 2_000;

function holds({ values }: Atom, state: FieldState): boolean {
  return values ? typeof state === "string" && values.has(state) : state !== false;
}

/** The states of one field that are worth trying: one for each distinct outcome of its atoms. */
function distinctStates(atoms: readonly Atom[]): FieldState[] {
  const byOutcome = new Map<string, FieldState>();
  const named = new Set(atoms.flatMap(({ values }) => [...(values ?? [])]));
  for (const state of [false, ...named, true]) {
    const outcome = atoms.map((atom) => Number(holds(atom, state))).join("");
    if (!byOutcome.has(outcome)) byOutcome.set(outcome, state);
  }
  return [...byOutcome.values()];
}

/** Finds field states that make the formula true whatever the other fields are. Undefined if none do. */
export function solve(formula: Formula): Case | "too-hard" | undefined {
  const chosen = new Map<string, FieldState>();
  let steps = 0;
  let gaveUp = false;
  const search = (rest: Formula): boolean => {
    const atoms = atomsOf(rest);
    const field = atoms[0]?.field;
    if (field === undefined) return rest === true;
    for (const state of distinctStates(atoms.filter((atom) => atom.field === field))) {
      steps += atoms.length;
      gaveUp ||= steps > MOST_STEPS || chosen.size > MOST_FIELDS;
      if (gaveUp) return false;
      chosen.set(field, state);
      if (search(substitute(rest, (atom) => (atom.field === field ? holds(atom, state) : atom)))) return true;
    }
    chosen.delete(field);
    return false;
  };
  if (search(formula)) return chosen;
  return gaveUp ? "too-hard" : undefined;
}
