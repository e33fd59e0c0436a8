import { memo } from "../../json/collections.js";
import { canonical, getOwn, isContainer, setOwn, type Json, type JsonObject } from "../../json/json.js";
import type { Direction } from "../../schema/direction.js";
import { overall, withinLimits, type Limits } from "../../schema/limits.js";
import { sampleNumber } from "../../schema/sampling/numbers.js";
import { RealisticValues, type ExampleRecord } from "../../schema/sampling/realistic.js";
import { sampleString } from "../../schema/sampling/strings.js";
import { fieldNames, fieldsOf } from "../fields.js";
import { describes, goesOtherWay, leafDescribes } from "../meaning/describes.js";
import { heightOf, heightOfMembers, type Heights } from "../meaning/heights.js";
import { branchName, isNull, type Leaf, type Types } from "../meaning/types.js";
import type { Enum, Hint, InlineChoice, ListType, Member, RecordType, Scalar, Type } from "../model.js";
import { makeFieldsAgree } from "./agreement.js";
import { branchesThatGo, partThatGoes } from "./direction.js";
import type { Hints } from "./hints.js";
import { mend } from "./mend.js";
import { valuesUnderStatus } from "./statuses.js";
import { setTag, withTag, type Tag } from "./tags.js";
import { pickVariant, SHOWN_LEVEL, type Variants } from "./variants.js";

export interface SamplerTools {
  readonly types: Types;
  readonly heights: Heights;
  readonly hints: Hints;
  readonly variants: Variants;
  readonly tags: ReadonlyMap<Type, readonly Tag[]>;
}

/** A branch that an example shows. */
export interface Shown {
  /** An id that tells this branch from the same branch under another field. */
  readonly id: string;
  readonly name: string;
  /** What an example's summary calls the branch. */
  readonly label: string;
  /** The body's field that holds the branch, which a cross-field rule may yet remove. */
  readonly field?: string;
}

export interface Order {
  readonly direction: Direction;
  readonly variant: number;
  /** Which of several exclusive fields to keep. */
  readonly turn: number;
  /** The nesting depth from which records have only required fields. The body's own fields are at 1. */
  readonly leanFrom: number;
  /** The body's own optional fields stay until the example has this many values, despite `leanFrom`. */
  readonly room?: number;
  /** The HTTP status, if the example is of an error. */
  readonly status?: number;
}

/** Where in the example a value goes. */
interface Place {
  readonly fields: readonly string[];
  readonly name: string;
  readonly owner?: ExampleRecord;
  readonly level: number;
  readonly variant: number;
  /** The index of a list's item, so that each item gets another value. */
  readonly nth: number;
  readonly lean: boolean;
  /**
   * The hint of an enclosing list. `null` turns hints and realistic values off, where they would repeat a
   * value.
   */
  readonly hint?: Hint | null;
  /** The enclosing records and lists, by which recursion is noticed. */
  readonly open: readonly Type[];
}

/**
 * The deepest level at which a field is fitted to an error's status. A record adds 1 and a list a half, so
 * `status` in `{"errors": [{"status": 404}]}` is at 2.5.
 */
const ERROR_LEVEL = 2.5;
const LEAN_LEVEL = 6;
const LEAN_SIZE = 200;
const DEEPEST_LEVEL = 40;
const LARGEST = 50_000;

function lowest<T>(options: readonly T[], height: (option: T) => number): T {
  return options.reduce((best, option) => (height(option) < height(best) ? option : best));
}

/** The members' fields that the value has, joined with `+` for an example's summary. */
function fieldsShown(members: readonly Member[], value: Json | undefined): string {
  return [...fieldNames(members)].filter((name) => getOwn(value, name) !== undefined).join(" + ");
}

/** Makes one example. */
export class ExampleMaker {
  readonly shown: Shown[] = [];
  /**
   * Whether the example may hold a `readOnly` or `writeOnly` field that its direction hides. Few do, and the
   * search is slow.
   */
  mayHoldHidden = false;
  /** The nesting depth of the deepest optional field that the example has. */
  deepestOptional = 0;
  #addresses = 0;
  readonly #realistic = new RealisticValues();
  /** How often each field has had a hinted value, so that the next gets another. */
  readonly #hinted = new Map<string, number>();
  readonly #allowed = new Map<Leaf, readonly Json[]>();
  #size = 0;

  constructor(
    private readonly tools: SamplerTools,
    private readonly order: Order,
  ) {}

  /** How many values have been tried. */
  get size(): number {
    return this.#size;
  }

  /** Makes a value of the type or, given `leaf`, of that branch. */
  sample(type: Type, name: string, leaf?: Leaf): Json | undefined {
    const { variant } = this.order;
    // Every key is set from the start, because V8 copies objects of one shape much faster.
    const place = {
      fields: [],
      name,
      owner: undefined,
      level: 0,
      variant,
      nth: 0,
      lean: false,
      hint: undefined,
      open: [],
    };
    return leaf ? this.ofLeaf(leaf, place) : this.ofType(type, place);
  }

  /**
   * Makes a value of a type. If a `oneOf` refuses it because two branches accept it, each branch is tried in
   * turn, with and without its optional fields.
   */
  private ofType(type: Type, place: Place): Json | undefined {
    const { types, variants } = this.tools;
    const shown = this.shown.length;
    const value = this.ofAnyBranch(type, place);
    const leaves = variants.leavesOf(type);
    if (
      !leaves.some(({ family }) => family?.keyword === "oneOf") ||
      value === undefined ||
      describes(types, type, value)
    )
      return value;
    this.shown.length = shown;
    for (const lean of [false, true]) {
      for (const leaf of leaves) {
        const other = this.ofLeaf(leaf, { ...place, lean, level: Math.max(place.level, SHOWN_LEVEL) });
        if (other !== undefined && describes(types, type, other)) return other;
      }
    }
    return undefined;
  }

  private ofAnyBranch(type: Type, place: Place): Json | undefined {
    const { types, variants, heights } = this.tools;
    if (place.level > DEEPEST_LEVEL || ++this.#size > LARGEST) return undefined;
    const leaves = variants.leavesOf(type);
    if (leaves.length === 1)
      return this.ofChild(leaves[0] as Leaf, place) ?? this.ofLeaf(leaves[0] as Leaf, place);
    if (place.level < SHOWN_LEVEL) {
      const shown = variants.shownLeaves(type);
      const orNull = (value: Json | undefined): Json | undefined =>
        value === undefined && shown.length < leaves.length ? null : value;
      if (shown.length === 1)
        return orNull(this.ofChild(shown[0] as Leaf, place) ?? this.ofLeaf(shown[0] as Leaf, place));
      const membersOf = ({ base }: Leaf): readonly Member[] => (base.kind === "record" ? base.members : []);
      const [leaf, variant] = pickVariant(
        branchesThatGo(types, shown, membersOf, this.order.direction),
        (one) => variants.ofLeaf(one, place.level),
        place.variant + place.nth,
      );
      const at = this.shown.length;
      const value = this.ofLeaf(leaf, { ...place, variant });
      const name =
        (leaf.type.kind === "record" && fieldsShown(leaf.type.members, value)) || branchName(leaf.type);
      const id = `${place.fields.join("/")} ${place.level} ${leaf.type.span.start} ${branchName(leaf.type)}`;
      // A scalar or a list is labelled with its field's name, since `With date-time` would not say which
      // field is meant.
      const isUnnamed = leaf.type.kind === "scalar" || leaf.type.kind === "list";
      const label = isUnnamed ? `${place.name} as ${name === "string" ? "text" : name}` : name;
      if (value !== undefined) this.shown.splice(at, 0, { id, name: label, label, field: place.fields[0] });
      return value;
    }
    const filled = leaves.filter((leaf) => !isNull(leaf));
    const simplest = lowest(leaves, (leaf) => heightOf(leaf.type, heights));
    const inTurn = filled[(this.order.variant + place.nth) % filled.length] ?? simplest;
    const value = place.lean && place.nth === 0 ? undefined : this.ofLeaf(inTurn, place);
    return value === undefined ? this.ofLeaf(simplest, place) : value;
  }

  private ofLeaf(leaf: Leaf, place: Place): Json | undefined {
    const value = this.ofUntagged(leaf, place);
    return leaf.family ? withTag(value, leaf.family, leaf, this.tools.types) : value;
  }

  /**
   * Makes the example of a `@discriminator`'s parent from one of its children. It is not used for a branch,
   * where the child's fields might be another branch's.
   */
  private ofChild(parent: Leaf, place: Place): Json | undefined {
    const { types } = this.tools;
    const mapping = parent.base.kind === "record" && !parent.hint ? parent.base.mapping : undefined;
    const pair = mapping?.tags[(this.order.variant + place.nth) % mapping.tags.length];
    const [child] = pair ? types.leavesOf(types.typeOf(pair.rule)) : [];
    if (child?.base.kind !== "record" || child.base === parent.base || place.open.includes(child.base))
      return undefined;
    return this.ofRecord(child.base, child, place);
  }

  private underStatus(leaf: Leaf, { name, level }: Place): Json | undefined {
    const { status } = this.order;
    if (status === undefined || level > ERROR_LEVEL) return undefined;
    const listed = leaf.base.kind === "enum" ? leaf.base.values.map(({ value }) => value) : undefined;
    return valuesUnderStatus(status, name, listed).find((value) =>
      leafDescribes(this.tools.types, leaf, value),
    );
  }

  private ofUntagged(leaf: Leaf, place: Place): Json | undefined {
    const { base, limits } = leaf;
    const hint = place.hint === null ? undefined : (place.hint ?? leaf.hint);
    const hinted = hint && this.ofHint(hint, leaf, place.name);
    this.mayHoldHidden ||= isContainer(hinted);
    if (hinted !== undefined) return hinted;
    if (base.kind === "record") return this.ofRecord(base, leaf, place);
    if (base.kind === "list") return this.ofList(base, leaf, { ...place, hint: hint ?? place.hint });
    const suited = place.nth === 0 ? this.underStatus(leaf, place) : undefined;
    if (suited !== undefined) return suited;
    const preset = place.nth === 0 ? overall(limits).default : undefined;
    if (preset !== undefined && leafDescribes(this.tools.types, leaf, preset)) return preset;
    return base.kind === "enum" ? this.ofEnum(base, leaf, place) : this.ofScalar(base, leaf, place);
  }

  private ofHint(hint: Hint, leaf: Leaf, name: string): Json | undefined {
    const count = this.#hinted.get(name) ?? 0;
    const value = this.tools.hints.valueFor(hint, leaf, `${name} ${count}`);
    if (value !== undefined) this.#hinted.set(name, count + 1);
    return value;
  }

  private ofEnum({ values }: Enum, leaf: Leaf, { nth }: Place): Json | undefined {
    if (leaf.limits.length === 0) return values[nth % values.length]?.value;
    const allowed = memo(this.#allowed, leaf, () =>
      values.map(({ value }) => value).filter((value) => withinLimits(value, leaf.limits)),
    );
    return allowed[nth % allowed.length];
  }

  private ofScalar({ type }: Scalar, { limits, rule }: Leaf, place: Place): Json | undefined {
    const { name, owner, nth } = place;
    if (type === "null") return null;
    if (type === "boolean") return nth % 2 === 0;
    if (type === "object") {
      const { minProperties = 0 } = overall(limits);
      if (minProperties === 0) return nth === 0 ? {} : { example: nth };
      return minProperties > LARGEST
        ? undefined
        : Object.fromEntries(Array.from({ length: minProperties }, (_, at) => [`key${at + 1}`, nth + 1]));
    }
    const isNumber = type === "integer" || type === "number";
    const subject = { names: rule === undefined || rule === name ? [name] : [name, rule], owner, nth };
    const realistic =
      place.hint === null ? undefined : this.#realistic.valueFor(isNumber ? type : "string", limits, subject);
    return (
      realistic ??
      (isNumber ? sampleNumber(limits, type === "integer", nth) : sampleString(limits, name, nth))
    );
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
      const sent =
        uniqueItems && canonical(partThatGoes(this.tools.types, list.item, value, this.order.direction));
      if (sent && seen.size === seen.add(sent).size) repeats += 1;
      else items.push(value);
    }
    return items.length >= minItems ? items : undefined;
  }

  private ofRecord(record: RecordType, { rule = "", limits }: Leaf, place: Place): JsonObject | undefined {
    const level = place.level + 1;
    const crowded = level > LEAN_LEVEL || this.#size > LEAN_SIZE || place.open.includes(record);
    const lean = level >= this.order.leanFrom || (level >= SHOWN_LEVEL && (place.lean || crowded));
    const hint = place.hint === null ? null : undefined;
    const within: Place = {
      ...place,
      level,
      lean,
      hint,
      owner: { names: [rule, place.name], fields: fieldNames(record.members) },
      open: [...place.open, record],
    };
    const sizes = overall(limits);
    const full = this.ofMembers(record.members, within);
    const isTooFull = full && full.length > (sizes.maxProperties ?? Infinity);
    const entries = isTooFull ? this.ofMembers(record.members, { ...within, lean: true }) : full;
    if (!entries || !this.addFurtherFields(entries, record, sizes, within)) return undefined;
    const value: JsonObject = {};
    for (const [name, held] of entries) setOwn(value, name, held);
    makeFieldsAgree(this.tools.types, fieldsOf(record.members), value, () => this.#addresses++);
    for (const tag of this.tools.tags.get(record) ?? []) setTag(value, tag, record, this.tools.types);
    return record.conditions.length > 0 ? mend(this.tools.types, record, value, this.order.turn) : value;
  }

  /** Gives a map one entry, or as many as `minProperties` needs. False if that cannot be done. */
  private addFurtherFields(
    entries: [string, Json][],
    { members, rest }: RecordType,
    sizes: Limits,
    place: Place,
  ): boolean {
    const { minProperties = 0, maxProperties = Infinity } = sizes;
    const wanted = Math.min(Math.max(minProperties, entries.length + (place.lean ? 0 : 1)), maxProperties);
    for (let nth = 0; rest && entries.length < wanted; nth++) {
      const key = `key${nth + 1}`;
      if (fieldNames(members).has(key)) continue;
      // A map's value counts as deeply nested, since examples need not show every branch that it may take.
      const level = Math.max(place.level, SHOWN_LEVEL);
      const value = this.ofType(rest, { ...place, level, nth: place.nth + nth });
      if (value === undefined) break;
      entries.push([key, value]);
    }
    return entries.length >= minProperties;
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
      // An optional member of the body that holds a choice is always shown, however large the example is.
      const { room } = this.order;
      const isKept =
        room !== undefined &&
        place.level < SHOWN_LEVEL &&
        (this.#size < room || this.tools.variants.ofMembers(member.members, place.level) > 1);
      const unwanted =
        (place.lean && !isKept) ||
        member.members.some(
          (one) => one.kind === "field" && goesOtherWay(this.tools.types, one, this.order.direction),
        );
      if (!unwanted) this.deepestOptional = Math.max(this.deepestOptional, place.level);
      return (unwanted ? undefined : this.ofMembers(member.members, place)) ?? [];
    }
    this.mayHoldHidden ||= goesOtherWay(this.tools.types, member, this.order.direction);
    const { name } = member;
    const fields = place.level < SHOWN_LEVEL ? [...place.fields, name] : place.fields;
    // An `all_of` child that only makes a field required types it `any`, so the parent's type is sampled.
    const isAny = member.value.kind === "scalar" && member.value.type === "any";
    const value = this.ofType((isAny && member.inherited?.at(-1)) || member.value, {
      ...place,
      name,
      fields,
    });
    return value === undefined ? undefined : [[name, value]];
  }

  private ofInlineChoice({ branches, span }: InlineChoice, place: Place): [string, Json][] | undefined {
    const { types, variants, heights } = this.tools;
    if (place.level >= SHOWN_LEVEL) {
      const simplest = lowest(branches, ({ members }) => heightOfMembers(members, heights));
      const inTurn = branches[(this.order.variant + place.nth) % branches.length] ?? simplest;
      return (
        (place.lean ? undefined : this.ofMembers(inTurn.members, place)) ??
        this.ofMembers(simplest.members, place)
      );
    }
    const [branch, variant] = pickVariant(
      branchesThatGo(types, branches, ({ members }) => members, this.order.direction),
      ({ members }) => variants.ofMembers(members, place.level),
      place.variant,
    );
    const at = this.shown.length;
    const entries = this.ofMembers(branch.members, { ...place, variant });
    const id = `${place.fields.join("/")} ${span.start} ${branch.span.start}`;
    const name = fieldsShown(branch.members, Object.fromEntries(entries ?? []));
    if (name)
      this.shown.splice(at, 0, { id, name, label: name, field: place.fields[0] ?? entries?.[0]?.[0] });
    return entries;
  }
}
