// Takes the hidden members and branches out of syntax trees, before anything is made from them.
//   user = name + [ ssn (* @audience internal *) ]  becomes  user = name
import { textOf, type Span } from "../../findings/source.js";
import type { Notes } from "../model.js";
import { childrenOf, mapChildren, type Expression, type Name } from "../syntax/tree.js";

/**
 * Where a node stands: as a `value` (a body, a label's term, an item or an argument), in a choice, or in a
 * record.
 */
type Position = "value" | "branch" | "member";

/** The hidden parts that have been removed from one syntax tree. */
export interface Cuts {
  readonly members: Expression[];
  readonly branches: Expression[];
  /** The choices that have no branch left. */
  readonly emptied: Span[];
}

export interface Pruning {
  readonly isMarkedHidden: (span: Span) => boolean;
  /** The hidden rules. A member or branch that names one is removed too. */
  readonly hiddenRules: ReadonlySet<string>;
  readonly fieldNotes: Map<Expression, Notes>;
}

const MAKES_RECORD = new Set<Expression["kind"]>(["sequence", "label", "optional", "placed", "spread"]);

function emptyRecord({ span }: Expression): Expression {
  return { kind: "sequence", items: [], span };
}

class Pruner {
  readonly cuts: Cuts = { members: [], branches: [], emptied: [] };

  constructor(
    private readonly pruning: Pruning,
    private readonly parameters: readonly Name[],
  ) {}

  /**
   * Returns a node without its hidden parts, or undefined if it goes as a whole. A record stays, even if
   * empty.
   */
  prune(node: Expression, position: Position, isOptional = false): Expression | undefined {
    const { isMarkedHidden, fieldNotes } = this.pruning;
    const isRecord = position === "value" && MAKES_RECORD.has(node.kind);
    const left = isMarkedHidden(node.span) ? undefined : this.#within(node, position, isOptional);
    if (!left && position !== "value") this.cuts[position === "member" ? "members" : "branches"].push(node);
    if (!left && isRecord) this.cuts.members.push(node);
    const result = left ?? (isRecord ? emptyRecord(node) : undefined);
    const notes = left && left !== node && fieldNotes.get(node);
    if (left && notes) fieldNotes.set(left, notes);
    return result;
  }

  #within(node: Expression, position: Position, isOptional: boolean): Expression | undefined {
    const isParameter = "name" in node && this.parameters.some(({ name }) => name === node.name);
    if ("name" in node && !isParameter && this.pruning.hiddenRules.has(node.name)) return undefined;
    const children = childrenOf(node);
    const inner = positionBelow(node, position);
    const mayBeAbsent = node.kind === "optional" || (node.kind === "group" && isOptional);
    const kept = children.flatMap((child) => this.prune(child, inner, mayBeAbsent) ?? []);
    if (kept.length === children.length && kept.every((child, at) => child === children[at])) return node;
    if (!("items" in node)) {
      const rest = kept.values();
      return kept.length < children.length
        ? undefined
        : mapChildren(node, () => rest.next().value as Expression);
    }
    if (kept.some((child) => textOf(child.span) !== "null")) return { ...node, items: kept };
    // `secret | null` is a nullable `secret`, so it is hidden whole if `secret` is hidden.
    const isNullable =
      children.length === 2 &&
      kept.length === 1 &&
      !children.some(({ span }) => this.pruning.isMarkedHidden(span));
    if (node.kind === "sequence" || isOptional || isNullable) return undefined;
    this.cuts.emptied.push(node.span);
    return emptyRecord(node);
  }
}

function positionBelow({ kind }: Expression, position: Position): Position {
  if (kind === "group") return position;
  if (kind === "choice") return position === "member" ? "member" : "branch";
  return kind === "sequence" || kind === "optional" || kind === "placed" ? "member" : "value";
}

/** Removes the hidden parts from a rule's body, or from a generic's use in an annotation. */
export function pruned(
  body: Expression,
  pruning: Pruning,
  parameters: readonly Name[] = [],
): Cuts & { readonly left?: Expression } {
  const pruner = new Pruner(pruning, parameters);
  return { left: pruner.prune(body, "value"), ...pruner.cuts };
}
