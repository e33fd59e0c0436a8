import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import type { Declarations } from "../declarations.js";
import type { EnumValue, Field, Language, Mapping, Member, Rule, Type, Written } from "../model.js";
import type { FieldCase } from "../spelling.js";
import type { Expression, Name } from "../syntax/tree.js";

/** What kind of type a name has, which decides how it is sent as a branch. `x | null` has the kind of `x`. */
export interface BranchKind {
  readonly kind: "record" | "choice" | "enum" | "plain" | "null";
  /** The rule that the name comes to through its aliases. */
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

/** What decides how the branches of choices are sent. */
export type Forms = Pick<Lowering, "shapes" | "wrapping">;

/** How a name that stands for a parameter or a use of a generic was written. */
export interface Substitution {
  /** The parameter's or the generic's name, which is that of its field. */
  readonly written: string;
  /** Where the argument was given, which is the line to mend if it is of the wrong kind. */
  readonly span: Span;
}

/** How `partial` or `patch` is still to rewrite a copied field's type. `use` is where the generic is used. */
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
  /** Rules whose content went into others, which may leave them without a reference. */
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
  /** Every message, with its members once it is lowered. */
  readonly messages = new Map<string, readonly Member[] | undefined>();
  /** The types of the fields that `partial` and `patch` have copied, to be rewritten once every rule has its type. */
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

  /**
   * The span at which the user chose the rule that a node names, which for a parameter is that of the
   * argument.
   */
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

/** The settings of the rule being lowered, which hold for the records written within it too. */
export interface Scope {
  readonly lowering: Lowering;
  readonly rule: string;
  readonly closed: boolean;
  /** The rule's own `@closed`. */
  readonly closedAt?: Span;
  /** Whether the members being lowered are a message's own, and so may have places. */
  readonly inMessage?: boolean;
  readonly fieldCase?: FieldCase;
  /** Whether the rule has a `@case` of its own, which then respells spread fields too. */
  readonly ownCase: boolean;
}
