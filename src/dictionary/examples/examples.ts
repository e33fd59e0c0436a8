import { isObject, type Json } from "../../json/json.js";
import { uniqueNamer } from "../../json/names.js";
import type { Direction } from "../../schema/direction.js";
import { describes } from "../meaning/describes.js";
import type { Heights } from "../meaning/heights.js";
import type { Leaf, Types } from "../meaning/types.js";
import type { ChoiceType, Exclusion, Type } from "../model.js";
import { inCase } from "../spelling.js";
import { partThatGoes } from "./direction.js";
import type { Hints } from "./hints.js";
import { ExampleMaker, type Order, type SamplerTools } from "./sampler.js";
import { contradicts, errorStatusOf } from "./statuses.js";
import { captioner, type Caption } from "./summaries.js";
import { tagsOfRecords, withTag } from "./tags.js";
import { SHOWN_LEVEL, Variants } from "./variants.js";

export interface Example extends Caption {
  readonly name: string;
  readonly value: Json;
}

export interface ExampleSet {
  readonly examples: readonly Example[];
  /** False if some branch, or the whole body, has no example. */
  readonly complete: boolean;
}

/** Whether an example is for a request or a response. `status` is the response's key, such as `404`. */
export interface ExamplePlace {
  readonly direction: Direction;
  readonly status?: string;
}

/** The most values in a readable example. A larger one loses optional fields, the deepest first. */
const MODEST_SIZE = 80;
const MOST_VARIANTS = 1000;
/** The most values tried for one body. Without a limit, a thousand large examples would take minutes. */
const MOST_VALUES = 500_000;
const LONGEST_NAME = 60;
const MOST_TRIES = 8;

/** Makes examples that are valid, and the same in every build. */
export class Examples {
  readonly #tools: SamplerTools;
  /** The example tools that count `null` as a branch too, for checking that each branch can be sent. */
  readonly #toolsWithNull: SamplerTools;
  /** The examples made so far for each rule, since many operations answer with the same one. */
  readonly #ofRules = new Map<string | undefined, ExampleSet>();

  constructor(types: Types, heights: Heights, hints: Hints) {
    this.#tools = { types, heights, hints, variants: new Variants(types), tags: tagsOfRecords(types) };
    this.#toolsWithNull = { ...this.#tools, variants: new Variants(types, true) };
  }

  /** The example that a type's own `@hint` or `@example` gives, if it is valid. */
  hinted(type: Type, name: string): Json | undefined {
    const hint = type.notes?.hint;
    const leaf = hint && this.#tools.hints.branchFor(hint, type);
    const order: Order = { direction: "request", variant: 0, turn: 0, leanFrom: Infinity };
    const value = leaf && new ExampleMaker(this.#tools, order).sample(type, name, leaf);
    return value !== undefined && describes(this.#tools.types, type, value) ? value : undefined;
  }

  /** Examples that between them show every branch of each choice among the body's own fields. */
  ofBody(type: Type, name: string, place: ExamplePlace): ExampleSet {
    const [{ direction }, status] = [place, errorStatusOf(place.status)];
    const key = type.kind === "reference" && !type.notes ? `${direction} ${status} ${type.rule}` : undefined;
    const examples = this.#ofRules.get(key) ?? this.make(type, name, direction, status);
    if (key) this.#ofRules.set(key, examples);
    return examples;
  }

  /** One value of the type that keeps even its required `readOnly` and `writeOnly` fields. */
  whole(type: Type, name: string, { direction, status }: ExamplePlace): Json | undefined {
    return this.attempt(
      type,
      name,
      { direction, status: errorStatusOf(status), variant: 0, turn: 0 },
      { values: 0 },
    )?.value;
  }

  /** Yields a few values of one branch: with and without optional fields, and for each inner branch. */
  *triesOf(leaf: Leaf, choice: ChoiceType): Generator<Json> {
    const variants = Math.min(this.#toolsWithNull.variants.ofLeaf(leaf, 0), MOST_TRIES);
    for (let at = 0; at < 2 * variants; at++) {
      const order: Order = {
        direction: "request",
        variant: at >> 1,
        turn: at >> 1,
        leanFrom: at % 2 === 0 ? SHOWN_LEVEL : 0,
      };
      const sampled = new ExampleMaker(this.#toolsWithNull, order).sample(leaf.type, "", leaf);
      const value = withTag(sampled, choice, leaf, this.#tools.types);
      if (value !== undefined) yield value;
    }
  }

  private make(type: Type, name: string, direction: Direction, status?: number): ExampleSet {
    const needed = this.#tools.variants.ofType(type, 0);
    const count = Math.min(needed, MOST_VARIANTS);
    const exclusions = this.exclusionsOf(type);
    const rounds = exclusions.reduce((most, { fields }) => Math.max(most, fields.length), 1);
    const examples: Example[] = [];
    const seen = new Set<string>();
    const made = new Set<number>();
    const uniqueName = uniqueNamer();
    const caption = captioner();
    const spent = { values: 0 };
    let ofOtherStatus: Example | undefined;
    for (let index = 0; index < count * rounds && spent.values < MOST_VALUES; index++) {
      const variant = index % count;
      const order = { direction, status, variant, turn: variant + Math.floor(index / count) };
      const result = this.attempt(type, name, order, spent);
      if (!result) continue;
      made.add(variant);
      const { maker } = result;
      const value = maker.mayHoldHidden
        ? partThatGoes(this.#tools.types, type, result.value, direction)
        : result.value;
      if (status !== undefined && contradicts(value, status)) {
        ofOtherStatus ??= { name: "default", value };
        continue;
      }
      const has = (field: string | undefined): boolean =>
        field === undefined || !isObject(value) || Object.hasOwn(value, field);
      const kept = exclusions.flatMap(({ fields }) =>
        fields.map((field) => ({ id: field, name: field, label: field, field })),
      );
      const shown = [...maker.shown, ...kept].filter(({ field }) => has(field));
      const news = shown.filter(({ id }) => seen.size < seen.add(id).size);
      if (examples.length > 0 && news.length === 0) continue;
      const key = inCase(news[0]?.name ?? "", "camel").slice(0, LONGEST_NAME) || "default";
      const labels = [...news, ...shown].map(({ label }) => label);
      examples.push({ name: uniqueName(key), ...caption(labels), value });
    }
    if (examples.length === 0 && ofOtherStatus) examples.push(ofOtherStatus);
    return { examples, complete: made.size === needed };
  }

  /** Makes the fullest valid example of a modest size or, failing that, the leanest valid one. */
  private attempt(
    type: Type,
    name: string,
    order: Omit<Order, "leanFrom">,
    spent: { values: number },
  ): { value: Json; maker: ExampleMaker } | undefined {
    let best: { value: Json; maker: ExampleMaker } | undefined;
    for (let leanFrom = Infinity; leanFrom >= 1;) {
      const maker = new ExampleMaker(this.#tools, {
        ...order,
        leanFrom,
        room: leanFrom === 1 ? MODEST_SIZE : undefined,
      });
      const value = maker.sample(type, name);
      spent.values += maker.size;
      const isValid = value !== undefined && describes(this.#tools.types, type, value);
      if (isValid) best = { value, maker };
      if (isValid && maker.size <= MODEST_SIZE) break;
      // For a large example, only the shallow nesting depths are tried, since each depth multiplies its size.
      const deepest = Math.min(
        Math.floor(maker.deepestOptional),
        maker.size > 2 * MODEST_SIZE ? SHOWN_LEVEL + 1 : Infinity,
      );
      leanFrom = Math.min(leanFrom - 1, isValid ? deepest : SHOWN_LEVEL);
    }
    return best;
  }

  private exclusionsOf(type: Type): Exclusion[] {
    const conditions = this.#tools.types
      .leavesOf(type)
      .flatMap(({ base }) => (base.kind === "record" ? base.conditions : []));
    return conditions.filter((condition) => condition.kind === "exclusion");
  }
}
