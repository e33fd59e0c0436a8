import { memo } from "../../json/collections.js";
import { MAX_NESTING } from "../../json/limits.js";
import { dependencyOrder } from "../dependency-order.js";
import { fieldNames } from "../fields.js";
import type { ChoiceType, InlineChoice } from "../model.js";
import { forEachPair, type BranchFields } from "./branch-pairs.js";
import { fieldsOfLeaf, Overlap, type Certainty } from "./overlap.js";
import { isNull, type Leaf, type Types } from "./types.js";

/** Whether the branches of a choice overlap. */
export interface BranchOverlap {
  /** True if no value belongs to two branches. */
  readonly exclusive: boolean;
  /** Two branches, by index, that surely share a value. */
  readonly ambiguous?: readonly [number, number];
}

export interface ChoicePlan extends BranchOverlap {
  /**
   * Set if branches overlap: the flattened branches, each of which must refuse the fields that only others
   * declare.
   */
  readonly guarded?: readonly Leaf[];
}

function declaredByBoth(a: BranchFields, b: BranchFields): (field: string) => boolean {
  return (field) => a.declared.has(field) && b.declared.has(field);
}

function ordered(a: number, b: number): [number, number] {
  return a < b ? [a, b] : [b, a];
}

/** Works out, once for each choice, whether its branches overlap. */
export class Choices {
  readonly #overlap: Overlap;
  readonly #plans = new Map<ChoiceType, ChoicePlan>();
  readonly #overlaps = new Map<InlineChoice, BranchOverlap>();
  readonly #closesLoop = new Set<ChoiceType>();
  readonly #depths = new Map<ChoiceType, number>();

  constructor(private readonly types: Types) {
    this.#overlap = new Overlap(types);
  }

  planOf(choice: ChoiceType): ChoicePlan {
    return memo(this.#plans, choice, () => this.plan(choice));
  }

  overlapOf(choice: InlineChoice): BranchOverlap {
    return memo(this.#overlaps, choice, () => this.compareInline(choice));
  }

  /** How many choices stand directly inside each other here. Past `MAX_NESTING` they are not compared. */
  depthOf(choice: ChoiceType): number {
    const depths = this.#depths;
    for (const next of dependencyOrder([choice], (outer) =>
      depths.has(outer) ? [] : this.choicesIn(outer),
    )) {
      if (depths.has(next)) continue;
      const inner = this.choicesIn(next).map((one) => depths.get(one));
      if (inner.includes(undefined)) this.#closesLoop.add(next);
      depths.set(next, 1 + inner.reduce((most: number, depth) => Math.max(most, depth ?? 0), 0));
    }
    return depths.get(choice) ?? 1;
  }

  /**
   * Whether a choice leads back to itself, as in `a = b | c ; b = a | d ;`, where a validator would loop for
   * ever.
   */
  closesLoop(choice: ChoiceType): boolean {
    this.depthOf(choice);
    return this.#closesLoop.has(choice);
  }

  private choicesIn({ branches }: ChoiceType): ChoiceType[] {
    return branches.map((branch) => this.types.resolve(branch).base).filter((base) => base.kind === "choice");
  }

  private plan(choice: ChoiceType): ChoicePlan {
    if (choice.discriminator) return { exclusive: true };
    if (choice.keyword && !this.closesLoop(choice)) return { exclusive: choice.keyword === "oneOf" };
    if (this.depthOf(choice) > MAX_NESTING) return { exclusive: false };
    // Branches count as overlapping if one has `@loose type`: with no `type`, it accepts the others' values
    // too.
    if (!this.closesLoop(choice) && this.types.leavesOf(choice).some(({ base }) => base.notes?.loose?.type))
      return { exclusive: false };
    const declaredBy = this.types.declaredAmong(
      choice.branches.flatMap((branch) => this.types.leavesOf(branch)),
    );
    const candidates = choice.branches.flatMap((branch, index) =>
      this.types.leavesOf(branch).map((leaf) => ({
        index,
        leaf,
        declared: declaredBy(leaf),
        members: fieldsOfLeaf(leaf)?.members ?? [],
      })),
    );
    let overlaps = this.closesLoop(choice);
    let shared: Certainty = "no";
    let ambiguous: [number, number] | undefined;
    forEachPair(this.types, candidates, (a, b) => {
      const areOneBranch =
        a.leaf.whole !== undefined && a.leaf.whole === b.leaf.whole && !this.closesLoop(choice);
      if (
        ambiguous ||
        areOneBranch ||
        this.#overlap.ofLeaves(a.leaf, b.leaf, (field) => a.declared.has(field)) === "no"
      )
        return;
      const verdict = this.#overlap.ofLeaves(a.leaf, b.leaf, declaredByBoth(a, b));
      if (verdict !== "no") shared = verdict;
      if (a.index === b.index) return;
      overlaps = true;
      const nullAgain = [a, b].some(
        ({ leaf, index }) => isNull(leaf) && leaf.type === choice.branches[index],
      );
      if (verdict === "yes" && !nullAgain) ambiguous = ordered(a.index, b.index);
    });
    if (!overlaps) return { exclusive: true };
    // The choice's own limits stay on its schema, so they are not copied to the flattened branches.
    return {
      exclusive: shared === "no",
      ambiguous,
      guarded: this.types.leavesOf({ ...choice, notes: undefined }),
    };
  }

  private compareInline({ branches }: InlineChoice): BranchOverlap {
    const candidates = branches.map(({ members }, index) => {
      return { index, members, declared: fieldNames(members), closed: false, conditions: [] };
    });
    let exclusive = true;
    let ambiguous: [number, number] | undefined;
    forEachPair(this.types, candidates, (a, b) => {
      const verdict = ambiguous ? "no" : this.#overlap.ofRecords(a, b, declaredByBoth(a, b));
      if (verdict !== "no") exclusive = false;
      if (verdict === "yes") ambiguous = ordered(a.index, b.index);
    });
    return { exclusive, ambiguous };
  }
}
