import { canonical, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { HIDDEN_BY } from "../../schema/direction.js";
import { overall, withinLimits } from "../../schema/limits.js";
import { sampleNumber } from "../../schema/sampling/numbers.js";
import { sampleString } from "../../schema/sampling/strings.js";
import { fieldNames } from "../fields.js";
import { leafDescribes } from "../meaning/describes.js";
import { heightOf, heightOfMembers, type Heights } from "../meaning/heights.js";
import { branchName, isNull, type Leaf, type Types } from "../meaning/types.js";
import type { Field, Hint, InlineChoice, ListType, Member, RecordType, Type } from "../model.js";
import type { Hints } from "./hints.js";
import { mend } from "./mend.js";
import { pickVariant, SHOWN_LEVEL, type Variants } from "./variants.js";

export interface SamplerTools {
  readonly types: Types;
  readonly heights: Heights;
  readonly hints: Hints;
  readonly variants: Variants;
}

/** A branch that an example shows. */
export interface Shown {
  /** Tells it from the same branch under another field. */
  readonly id: string;
  readonly name: string;
  /** The body's field that shows it, which a cross-field rule may yet remove. */
  readonly field?: string;
}

export interface Order {
  readonly direction: "request" | "response";
  readonly variant: number;
  /** Which of several exclusive fields to keep. */
  readonly turn: number;
  /** Only what is required, below the body's own fields. */
  readonly lean: boolean;
}

/** Where in the example a value goes. */
interface Place {
  readonly fields: readonly string[];
  readonly name: string;
  readonly level: number;
  readonly variant: number;
  /** Asks for another value than the first, for the items of a list. */
  readonly nth: number;
  readonly lean: boolean;
  /** From a list around it; `null` turns hints off, where they would repeat a value. */
  readonly hint?: Hint | null;
  /** The records and lists around it: meeting one again is recursion. */
  readonly open: readonly Type[];
}

const LEAN_LEVEL = 6;
const LEAN_SIZE = 200;
const DEEPEST_LEVEL = 40;
const LARGEST = 50_000;

function lowest<T>(options: readonly T[], height: (option: T) => number): T {
  return options.reduce((best, option) => (height(option) < height(best) ? option : best));
}

/** Makes one example. */
export class ExampleMaker {
  readonly shown: Shown[] = [];
  #size = 0;

  constructor(
    private readonly tools: SamplerTools,
    private readonly order: Order,
  ) {}

  /** Given `leaf`, a value of that branch. */
  sample(type: Type, name: string, leaf?: Leaf): Json | undefined {
    const { variant } = this.order;
    const place = { fields: [], name, level: 0, variant, nth: 0, lean: false, hint: undefined, open: [] };
    return leaf ? this.ofLeaf(leaf, place) : this.ofType(type, place);
  }

  private ofType(type: Type, place: Place): Json | undefined {
    const { variants, heights } = this.tools;
    if (place.level > DEEPEST_LEVEL || ++this.#size > LARGEST) return undefined;
    const leaves = variants.leavesOf(type);
    if (leaves.length === 1) return this.ofLeaf(leaves[0] as Leaf, place);
    if (place.level < SHOWN_LEVEL) {
      const [leaf, variant] = pickVariant(
        leaves,
        (one) => variants.ofLeaf(one, place.level),
        place.variant + place.nth,
      );
      const name = branchName(leaf.type);
      const id = `${place.fields.join("/")} ${place.level} ${leaf.type.span.start} ${name}`;
      this.shown.push({ id, name: isNull(leaf) ? `${place.name} null` : name, field: place.fields[0] });
      return this.ofLeaf(leaf, { ...place, variant });
    }
    const filled = leaves.filter((leaf) => !isNull(leaf));
    const simplest = lowest(leaves, (leaf) => heightOf(leaf.type, heights));
    const inTurn = filled[(this.order.variant + place.nth) % filled.length] ?? simplest;
    const value = place.lean && place.nth === 0 ? undefined : this.ofLeaf(inTurn, place);
    return value === undefined ? this.ofLeaf(simplest, place) : value;
  }

  private ofLeaf(leaf: Leaf, place: Place): Json | undefined {
    const { base, limits } = leaf;
    const hint = place.hint === null ? undefined : (place.hint ?? leaf.hint);
    const hinted = hint && this.tools.hints.valueFor(hint, leaf, `${place.name} ${place.nth}`);
    if (hinted !== undefined) return hinted;
    if (base.kind === "record") return this.ofRecord(base, place);
    if (base.kind === "list") return this.ofList(base, leaf, { ...place, hint: hint ?? place.hint });
    const preset = place.nth === 0 ? overall(limits).default : undefined;
    if (preset !== undefined && leafDescribes(this.tools.types, leaf, preset)) return preset;
    if (base.kind === "enum") {
      const values =
        limits.length === 0 ? base.values : base.values.filter(({ value }) => withinLimits(value, limits));
      return values[place.nth % values.length]?.value;
    }
    if (base.type === "integer" || base.type === "number")
      return sampleNumber(limits, base.type === "integer", place.nth);
    if (base.type === "boolean") return place.nth % 2 === 0;
    if (base.type === "object") return place.nth === 0 ? {} : { example: place.nth };
    return base.type === "null" ? null : sampleString(limits, place.name, place.nth);
  }

  private ofList(list: ListType, { limits }: Leaf, place: Place): Json[] | undefined {
    const { minItems = 0, maxItems = Infinity, uniqueItems } = overall(limits);
    const level = place.level + 0.5;
    const lean = place.lean || level > LEAN_LEVEL || (level >= SHOWN_LEVEL && place.open.includes(list));
    const open = [...place.open, list];
    const wanted = Math.min(Math.max(minItems, lean && level >= SHOWN_LEVEL ? 0 : 1), maxItems);
    const items: Json[] = [];
    const seen = new Set<string>();
    for (let nth = 0, repeats = 0; items.length < wanted && repeats < wanted + 20; nth++) {
      const inner = {
        ...place,
        level,
        lean,
        open,
        nth: place.nth + nth,
        hint: repeats > 0 ? null : place.hint,
      };
      const value = this.ofType(list.item, inner);
      if (value === undefined) break;
      if (uniqueItems && seen.size === seen.add(canonical(value)).size) repeats += 1;
      else items.push(value);
    }
    return items.length >= minItems ? items : undefined;
  }

  private ofRecord(record: RecordType, place: Place): JsonObject | undefined {
    const level = place.level + 1;
    const crowded = level > LEAN_LEVEL || this.#size > LEAN_SIZE || place.open.includes(record);
    const lean = level >= SHOWN_LEVEL && (place.lean || crowded || this.order.lean);
    const hint = place.hint === null ? null : undefined;
    const entries = this.ofMembers(record.members, {
      ...place,
      level,
      lean,
      hint,
      open: [...place.open, record],
    });
    if (!entries) return undefined;
    const value: JsonObject = {};
    for (const [name, held] of entries) setOwn(value, name, held);
    return record.conditions.length > 0 ? mend(this.tools.types, record, value, this.order.turn) : value;
  }

  private ofMembers(members: readonly Member[], place: Place): [string, Json][] | undefined {
    const entries: [string, Json][] = [];
    for (const member of members) {
      const own = this.ofMember(member, place);
      if (!own) return undefined;
      for (const entry of own) entries.push(entry);
    }
    return entries;
  }

  private ofMember(member: Member, place: Place): [string, Json][] | undefined {
    if (member.kind === "inline-choice") return this.ofInlineChoice(member, place);
    if (member.kind === "optional") {
      const unwanted =
        place.lean || member.members.some((one) => one.kind === "field" && this.goesOtherWay(one));
      return (unwanted ? undefined : this.ofMembers(member.members, place)) ?? [];
    }
    const { name } = member;
    const fields = place.level < SHOWN_LEVEL ? [...place.fields, name] : place.fields;
    const value = this.ofType(member.value, { ...place, name, fields });
    return value === undefined ? undefined : [[name, value]];
  }

  private ofInlineChoice({ branches, span }: InlineChoice, place: Place): [string, Json][] | undefined {
    const { variants, heights } = this.tools;
    if (place.level >= SHOWN_LEVEL) {
      const simplest = lowest(branches, ({ members }) => heightOfMembers(members, heights));
      const inTurn = branches[(this.order.variant + place.nth) % branches.length] ?? simplest;
      return (
        (place.lean ? undefined : this.ofMembers(inTurn.members, place)) ??
        this.ofMembers(simplest.members, place)
      );
    }
    const [branch, variant] = pickVariant(
      branches,
      ({ members }) => variants.ofMembers(members, place.level),
      place.variant,
    );
    const names = [...fieldNames(branch.members)];
    const id = `${place.fields.join("/")} ${span.start} ${branch.span.start}`;
    this.shown.push({ id, name: names.join(" + "), field: place.fields[0] ?? names[0] });
    return this.ofMembers(branch.members, { ...place, variant });
  }

  private goesOtherWay({ value }: Field): boolean {
    return overall(this.tools.types.resolve(value).limits)[HIDDEN_BY[this.order.direction]] === true;
  }
}
