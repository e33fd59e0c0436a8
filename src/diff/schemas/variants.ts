import type { Json } from "../../json/json.js";
import { conditionsOf, isConditionChoice } from "./conditions.js";
import { KINDS, leaveNoRoom, type Kind } from "./limits.js";
import { hasKeywords, kindOf, type SchemaChoice, type Schema } from "./schema.js";

/** The most variants (combinations of branches) into which a schema is split. */
const MOST_VARIANTS = 5_000;
const MOST_STEPS = 1_000_000;

/** The branch that a variant takes in a choice, and those that it took on the way there. */
export interface Pick {
  readonly owner: Schema;
  readonly choice: SchemaChoice;
  readonly branch: Schema;
  readonly outer: Pick | undefined;
  /** How many of the variant's parts come before those of this branch. */
  readonly partsBefore: number;
}

/**
 * One way to meet a schema: a branch of each `oneOf` and `anyOf`. A choice that only says which fields may
 * stand together is not split.
 */
export interface Variant {
  /** The schemas whose own keywords all apply. */
  readonly parts: readonly Schema[];
  readonly pick: Pick | undefined;
  /** The schema that stands for the variant: its innermost branch, or else the schema that was split. */
  readonly site: Schema;
  readonly kinds: readonly Kind[];
  /**
   * The values that the variant lists, by canonical JSON. A limit or a competing branch may still refuse
   * some.
   */
  readonly values: ReadonlyMap<string, Json> | undefined;
}

interface Draft {
  readonly parts: Set<Schema>;
  readonly unread: Schema[];
  readonly undecided: { readonly owner: Schema; readonly choice: SchemaChoice }[];
  readonly pick: Pick | undefined;
}

export function picksOf({ pick }: { readonly pick: Pick | undefined }): Pick[] {
  const picks: Pick[] = [];
  for (let next = pick; next; next = next.outer) picks.push(next);
  return picks;
}

/**
 * Splits a schema into variants, so that every value that it accepts meets one. Undefined if there are too
 * many. Each conditional would double the number, so only those in `opened` are split.
 */
export function expand(schema: Schema, opened?: ReadonlySet<SchemaChoice>): Variant[] | undefined {
  const variants: Variant[] = [];
  const drafts: Draft[] = [{ parts: new Set(), unread: [schema], undecided: [], pick: undefined }];
  let steps = 0;
  for (let draft = drafts.pop(); draft; draft = drafts.pop()) {
    gather(draft, opened);
    const { parts, undecided, pick } = draft;
    const next = undecided.pop();
    const variant = next ? undefined : finish([...parts], pick, pick?.branch ?? schema);
    if (variant && variant.kinds.length > 0) variants.push(variant);
    const branches = next ? branchesLeft(next.choice, draft) : [];
    if (!branches) drafts.push(draft);
    for (const branch of branches?.toReversed() ?? []) {
      steps += 1 + parts.size + undecided.length;
      if (!next || steps > MOST_STEPS) return undefined;
      const inner = { ...next, branch, outer: pick, partsBefore: parts.size };
      drafts.push({ parts: new Set(parts), unread: [branch], undecided: [...undecided], pick: inner });
    }
    if (variants.length > MOST_VARIANTS) return undefined;
  }
  return variants;
}

/**
 * The branches of a choice that a variant can still take. A child inherits its parent's choice among all
 * subtypes, of which only the child and its descendants are left. Undefined if the choice is to be skipped.
 */
function branchesLeft(
  { branches, lineages, tag }: SchemaChoice,
  draft: Draft,
): readonly Schema[] | undefined {
  const known = [...new Set(lineages?.flat())].filter((subtype) => draft.parts.has(subtype));
  if (known.length === 0) return branches;
  if (picksOf(draft).some(({ choice }) => choice.tag === tag && !choice.lineages)) return undefined;
  const left = branches.filter((_, index) => known.every((subtype) => lineages?.[index]?.includes(subtype)));
  return left.length > 0 ? left : undefined;
}

function gather({ parts, unread, undecided }: Draft, opened?: ReadonlySet<SchemaChoice>): void {
  const seen = new Set<Schema>();
  for (let alias = unread.pop(); alias; alias = unread.pop()) {
    const schema = alias.side.resolve(alias);
    if (seen.has(schema) || parts.has(schema)) continue;
    seen.add(schema);
    const whole = schema.choices.filter((choice) => choice.conditional ?? isConditionChoice(choice));
    if (hasKeywords(schema) || whole.length > 0 || schema.isInFamily) parts.add(schema);
    for (const choice of schema.choices) {
      if (!whole.includes(choice) || opened?.has(choice)) undecided.push({ owner: schema, choice });
    }
    for (const entry of schema.all.toReversed()) unread.push(entry);
  }
}

function finish(parts: readonly Schema[], pick: Pick | undefined, site: Schema): Variant {
  const [first, ...others] = parts.flatMap(({ values }) => values ?? []);
  const listed = first && [...first].filter(([text]) => others.every((values) => values.has(text)));
  const listedKinds = listed && new Set(listed.map(([, value]) => kindOf(value)));
  const limits = [
    ...new Map(parts.flatMap((part) => part.limits).map((limit) => [limit.text, limit])).values(),
  ];
  const kinds = KINDS.filter(
    (kind) =>
      (listedKinds?.has(kind) ?? true) &&
      parts.every((part) => part.kinds?.includes(kind) ?? true) &&
      parts.every((part) => conditionsOf(part, kind).every(({ formula }) => formula !== false)) &&
      !leaveNoRoom(limits, kind),
  );
  const values = listed && new Map(listed.filter(([, value]) => kinds.includes(kindOf(value))));
  return { parts, pick, site, kinds, values };
}

/** Whether a variant is one case of a conditional, such as the `then` of an `if`. */
export function isCase({ pick }: Variant): boolean {
  return pick?.choice.conditional !== undefined;
}

/** Whether a variant takes a different branch of the same `oneOf` as the given pick. */
export function excludes(variant: Variant, { choice, branch }: Pick): boolean {
  return (
    choice.keyword === "oneOf" &&
    picksOf(variant).some((own) => own.choice === choice && own.branch !== branch)
  );
}
