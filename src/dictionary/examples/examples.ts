import { isObject, type Json } from "../../json/json.js";
import { uniqueNamer } from "../../json/names.js";
import { describes } from "../meaning/describes.js";
import type { Heights } from "../meaning/heights.js";
import type { Types } from "../meaning/types.js";
import type { Exclusion, Type } from "../model.js";
import { inCase } from "../spelling.js";
import { partThatGoes } from "./direction.js";
import type { Hints } from "./hints.js";
import { ExampleMaker, type Order, type SamplerTools } from "./sampler.js";
import { captioner, type Caption } from "./summaries.js";
import { Variants } from "./variants.js";

export interface Example extends Caption {
  readonly name: string;
  readonly value: Json;
}

export interface ExampleSet {
  readonly examples: readonly Example[];
  /** False if some branch, or the whole body, has none. */
  readonly complete: boolean;
}

const MOST_VARIANTS = 1000;
/** Values tried for one body. Each example may be large, and a thousand of those would take minutes. */
const MOST_VALUES = 500_000;
const LONGEST_NAME = 60;

/** Makes examples that are valid, and the same in every build. */
export class Examples {
  readonly #tools: SamplerTools;
  /** Many operations answer with one rule. */
  readonly #ofRules = new Map<string | undefined, ExampleSet>();

  constructor(types: Types, heights: Heights, hints: Hints) {
    this.#tools = { types, heights, hints, variants: new Variants(types) };
  }

  /** What the type's own `@hint` gives. */
  hinted(type: Type, name: string): Json | undefined {
    const hint = type.notes?.hint;
    const leaf = hint && this.#tools.hints.branchFor(hint, type);
    const order: Order = { direction: "request", variant: 0, turn: 0, lean: false };
    const value = leaf && new ExampleMaker(this.#tools, order).sample(type, name, leaf);
    return value !== undefined && describes(this.#tools.types, type, value) ? value : undefined;
  }

  /** Examples that between them show every branch of each choice among the body's own fields. */
  ofBody(type: Type, name: string, direction: Order["direction"]): ExampleSet {
    const key = type.kind === "reference" && !type.notes ? `${direction} ${type.rule}` : undefined;
    const examples = this.#ofRules.get(key) ?? this.make(type, name, direction);
    if (key) this.#ofRules.set(key, examples);
    return examples;
  }

  /** One value of the type, even with those required fields that do not go this way. */
  whole(type: Type, name: string, direction: Order["direction"]): Json | undefined {
    return this.attempt(type, name, { direction, variant: 0, turn: 0 }, { values: 0 })?.value;
  }

  private make(type: Type, name: string, direction: Order["direction"]): ExampleSet {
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
    for (let index = 0; index < count * rounds && spent.values < MOST_VALUES; index++) {
      const variant = index % count;
      const order = { direction, variant, turn: variant + Math.floor(index / count) };
      const result = this.attempt(type, name, order, spent);
      if (!result) continue;
      made.add(variant);
      const { maker } = result;
      const value = maker.mayHoldHidden
        ? partThatGoes(this.#tools.types, type, result.value, direction)
        : result.value;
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
    return { examples, complete: made.size === needed };
  }

  /** A full example, or failing that a lean one. */
  private attempt(
    type: Type,
    name: string,
    order: Omit<Order, "lean">,
    spent: { values: number },
  ): { value: Json; maker: ExampleMaker } | undefined {
    for (const lean of [false, true]) {
      const sampler = new ExampleMaker(this.#tools, { ...order, lean });
      const value = sampler.sample(type, name);
      spent.values += sampler.size;
      if (value !== undefined && describes(this.#tools.types, type, value)) return { value, maker: sampler };
    }
    return undefined;
  }

  private exclusionsOf(type: Type): Exclusion[] {
    const conditions = this.#tools.types
      .leavesOf(type)
      .flatMap(({ base }) => (base.kind === "record" ? base.conditions : []));
    return conditions.filter((condition) => condition.kind === "exclusion");
  }
}
