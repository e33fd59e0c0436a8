// Matches many `given`s in one walk of a document, with an automaton whose states are made as they are met.
import { appendTo, memo } from "../../json/collections.js";
import { isContainer, type Json, type JsonContainer, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { queryWithEngine, type OnMatch } from "./engines.js";
import { picksOneName, stepsOf, type Step, type Steps } from "./steps.js";

export interface Query {
  readonly given: string;
  readonly onMatch: OnMatch;
  /** Called once if the `given` throws. */
  readonly onError: (error: unknown) => void;
  /** Whether it is enough to search a `$ref`'s target at one of its uses. */
  readonly isOncePerPart: boolean;
}

/** Whether a node is an inlined `$ref` target whose findings all go to where the target is written. */
export type IsShared = (node: JsonContainer, path: Path) => boolean;

/** A query, and the step of its JSONPath that must match next. */
interface Position {
  readonly id: number;
  readonly query: Query & Steps;
  readonly step: Step;
  readonly next: Position | undefined;
}

/** A state of the automaton: the steps that may match a node's children, by name or otherwise. */
class State {
  readonly named = new Map<string, Position[]>();
  readonly unnamed: Position[] = [];
  /** The inlined `$ref` targets that have been searched in this state already. */
  readonly searched = new Set<JsonContainer>();
  readonly #with = new Map<Position, State>();
  #deep: State | undefined;
  #forRepeats: State | undefined;

  constructor(
    readonly positions: readonly Position[],
    private readonly states: Map<string, State>,
  ) {
    for (const position of positions) {
      const { names } = position.step;
      if (names) for (const name of new Set(names.map(String))) appendTo(this.named, name, position);
      else this.unnamed.push(position);
    }
  }

  /** The state for a child that no step matches: only the deep (`..`) steps go on. */
  get deep(): State {
    return (this.#deep ??= this.#of(this.positions.filter(({ step }) => step.isDeep)));
  }

  get forRepeats(): State {
    return (this.#forRepeats ??= this.#of(this.positions.filter(({ query }) => !query.isOncePerPart)));
  }

  with(position: Position): State {
    return (
      this.#with.get(position) ??
      memo(this.#with, position, () =>
        this.#of([...new Set([...this.positions, position])].sort((a, b) => a.id - b.id)),
      )
    );
  }

  #of(positions: readonly Position[]): State {
    return memo(this.states, positions.map(({ id }) => id).join(), () => new State(positions, this.states));
  }
}

/** Follows keys down from a node and reports the match. As in nimma, `length` of an array is found too. */
function follow(from: Json, path: Path, names: Path, { onMatch, wantsKey }: Query & Steps): void {
  let node: Json | undefined = from;
  for (const name of names) node = isContainer(node) ? (node as JsonObject)[name] : undefined;
  const whole = [...path, ...names];
  if (node !== undefined) onMatch(wantsKey ? (whole.at(-1) ?? null) : node, whole);
}

class Walk {
  readonly #path: (string | number)[] = [];
  readonly #failed = new Set<Query>();

  constructor(private readonly isShared: IsShared | undefined) {}

  search(node: JsonContainer, given: State): void {
    let state = given;
    if (state !== state.forRepeats && this.isShared?.(node, this.#path)) {
      if (state.searched.has(node)) state = state.forRepeats;
      else state.searched.add(node);
    }
    if (state.positions.length === 0) return;
    if (Array.isArray(node)) {
      for (let index = 0; index < node.length; index++) this.#visit(node, index, node[index] ?? null, state);
    } else for (const key of Object.keys(node)) this.#visit(node, key, node[key] ?? null, state);
  }

  #visit(parent: JsonContainer, key: string | number, value: Json, state: State): void {
    let next = state.deep;
    this.#path.push(key);
    const named = state.named.get(typeof key === "string" ? key : String(key));
    if (named) for (const position of named) next = this.#advance(position, parent, value, next);
    for (const position of state.unnamed) {
      if (this.#passes(position, key, value)) next = this.#advance(position, parent, value, next);
    }
    if (isContainer(value)) this.search(value, next);
    this.#path.pop();
  }

  #passes({ step: { filter }, query }: Position, key: string | number, value: Json): unknown {
    try {
      return !filter || filter(value, key);
    } catch (error) {
      if (!this.#failed.has(query)) query.onError(error);
      this.#failed.add(query);
      return false;
    }
  }

  #advance({ query, next }: Position, parent: JsonContainer, value: Json, state: State): State {
    if (next) return state.with(next);
    if (query.fromParent) follow(parent, this.#path.slice(0, -1), query.fromParent, query);
    else query.onMatch(query.wantsKey ? (this.#path.at(-1) ?? null) : value, this.#path);
    return state;
  }
}

/** Whether a query visits a `$ref`'s target a bounded number of times, however many `$ref`s name it. */
export function isBounded({ given, isOncePerPart }: Pick<Query, "given" | "isOncePerPart">): boolean {
  return isOncePerPart && stepsOf(given) !== undefined;
}

/**
 * Runs all queries on a document. Those that name one part, or need Spectral's engines, run first; the others
 * share one walk.
 */
export function runQueries(root: JsonObject, queries: readonly Query[], isShared?: IsShared): void {
  let id = 0;
  const firsts: Position[] = [];
  for (const each of queries) {
    const parsed = stepsOf(each.given);
    if (!parsed) {
      try {
        queryWithEngine(root, each.given, each.onMatch);
      } catch (error) {
        each.onError(error);
      }
      continue;
    }
    const query = { ...each, ...parsed };
    const { steps } = query;
    if (steps.every(picksOneName) && !query.fromParent) {
      const names = steps.map((step) => step.names[0]);
      follow(root, [], names, query);
      continue;
    }
    const first = steps.reduceRight<Position | undefined>(
      (next, step) => ({ id: id++, query, step, next }),
      undefined,
    );
    if (first) firsts.push(first);
  }
  new Walk(isShared).search(root, new State(firsts, new Map()));
}
