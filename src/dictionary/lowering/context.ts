import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import type { Declarations } from "../declarations.js";
import type { EnumValue, Field, Language, Mapping, Member, Rule, Type, Written } from "../model.js";
import type { FieldCase } from "../spelling.js";
import type { Expression, Name } from "../syntax/tree.js";

/** What kind of type a name has, which decides how it is sent as a branch. `x | null` has the kind of `x`. */
export interface BranchKind {
  readonly kind: "record" | "choice" | "enum" | "plain" | "null";
  /** The rule at the end of the name's chain of aliases. */
  readonly rule?: string;
  readonly values?: readonly EnumValue[];
}

export interface LoweringOptions {
  readonly language?: Language;
  readonly closed?: boolean;
  readonly fieldCase?: FieldCase;
  /**
   * For an edition: how the whole dictionary sends its branches. Hiding one must not change how the others
   * are sent.
   */
  readonly wholeForms?: Forms;
}

/** What decides whether a choice's branch is sent bare or as `{"name": value}`. */
export type Forms = Pick<Lowering, "shapes" | "wrapping">;

/** What the user wrote where a generic's parameter, or a use of a generic, was replaced by a rule's name. */
export interface Substitution {
  /** The parameter's or the generic's name, which is that of its field. */
  readonly written: string;
  /** Where the generic's argument was given. An argument of the wrong kind is reported there. */
  readonly span: Span;
}

/** A pending rewrite of a copied field's type by `partial` or `patch`. `use` is the generic's span. */
export type Unsettled =
  | { readonly generic: "partial"; readonly of: Field; readonly use: Span }
  | { readonly generic: "patch"; readonly of: readonly Field[]; readonly isRemovable: boolean };

/**
 * The most fields and values that spreads, generics and joined enums may copy, or a few lines could take
 * gigabytes.
 */
const MOST_COPIES = 1_000_000;

/** The state shared by the steps that turn syntax trees into types, which is called lowering. */
export class Lowering {
  readonly shapes = new Map<string, BranchKind>();
  readonly rules = new Map<string, Rule>();
  /** Rules whose content was copied into other rules, so that nothing may refer to them any more. */
  readonly inlined = new Set<string>();
  /** What `@name` calls each rule, with a generic's pattern filled in. */
  readonly componentNames = new Map<string, Written<string>>();
  /** For each rule, the `all_of` records that spread it. */
  children = new Map<string, string[]>();
  /** The choices whose names are sent as keys, each identified by its rule and its offset. */
  readonly wrapping = new Set<string>();
  /** The rule of each parent's `@discriminator`. */
  readonly parents = new Map<Mapping, string>();
  readonly substitutions = new Map<Expression, Substitution>();
  /** Every message, with its members once those have been turned into types. */
  readonly messages = new Map<string, readonly Member[] | undefined>();
  /** The field types that `partial` and `patch` have copied, to be rewritten once all rules have types. */
  readonly unsettled = new Map<Type, Unsettled>();
  #copies = 0;

  constructor(
    readonly declarations: Declarations,
    readonly options: LoweringOptions,
    readonly findings: Finding[],
  ) {}

  /** The name that the user wrote, where a generic has put another in its place. */
  writtenName(node: Name): string {
    return this.substitutions.get(node)?.written ?? node.name;
  }

  /** Where the user named a node's rule: at the node or, for a generic's parameter, at the argument. */
  chosenAt(node: Expression): Span {
    return this.substitutions.get(node)?.span ?? node.span;
  }

  get isPastLimit(): boolean {
    return this.#copies > MOST_COPIES;
  }

  /** Whether there is room for `count` more copied fields or values; the first refusal is reported. */
  mayCopy(count: number, span: Span): boolean {
    if (this.isPastLimit) return false;
    this.#copies += count;
    if (this.#copies <= MOST_COPIES) return true;
    const message =
      "Spreads, generics and joined enums have copied more than a million fields and values by here.";
    this.findings.push(
      finding("input-limit", span, message, { remedy: "Nest records instead of spreading them." }),
    );
    return false;
  }
}

/** The settings of the rule that is being turned into a type. They hold for the records within it too. */
export interface Scope {
  readonly lowering: Lowering;
  readonly rule: string;
  readonly closed: boolean;
  /** The rule's own `@closed`. */
  readonly closedAt?: Span;
  /** Whether these are a message's own members, and so may have places such as `query`. */
  readonly inMessage?: boolean;
  readonly fieldCase?: FieldCase;
  /** Whether the rule has a `@case` of its own, which then respells spread fields too. */
  readonly ownCase: boolean;
}
