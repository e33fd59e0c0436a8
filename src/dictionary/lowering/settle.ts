// Rewrites the types of the fields that `partial<r>` and `patch<r>` have copied. That needs the rules which
// they name, and so waits until every rule has a type. In `patch<r>`:
//   [ note: string ] + home: address  becomes  [ note: ( string | null ) ] + [ home: patchOfAddress ]
import { capitalised } from "../../findings/wording.js";
import { memo } from "../../json/collections.js";
import { MAX_NESTING } from "../../json/limits.js";
import { uniqueNamer } from "../../json/names.js";
import { addLimits } from "../../schema/limits.js";
import { slip } from "../checks/slips/slip.js";
import { fieldsOf } from "../fields.js";
import { hasPrimitive } from "../meaning/describes.js";
import { isNull, Types, type Leaf } from "../meaning/types.js";
import type { Notes, RecordType, Rule, Type } from "../model.js";
import type { Lowering, Unsettled } from "./context.js";
import { isRest, patchedBy, patchMembers, restMember } from "./derived.js";
import { anything, withOuterNotes } from "./values.js";

function withoutKeys(type: Type, ...keys: ("default" | "minProperties" | "maxProperties")[]): Type {
  if (!keys.some((key) => type.notes?.limits?.[key] !== undefined)) return type;
  const limits = { ...type.notes?.limits };
  for (const key of keys) Reflect.deleteProperty(limits, key);
  return { ...type, notes: { ...type.notes, limits: Object.keys(limits).length > 0 ? limits : undefined } };
}

/** A field's comments that describe it, such as its description, without those that limit its values. */
function commentaryOf({ notes }: Type): Notes | undefined {
  const { description, hasDoc, title, deprecated, extensions, limits } = notes ?? {};
  const flags = limits?.writeOnly ? { limits: { writeOnly: true }, limitSpans: notes?.limitSpans } : {};
  return notes && { description, hasDoc, title, deprecated, extensions, ...flags };
}

class Settler {
  /** The rule that holds the patch of each set of records. */
  readonly #patchRules = new Map<string, string>();
  readonly #ids = new Map<Type, number>();
  readonly #freshName: (wanted: string) => string;

  constructor(
    private readonly rules: Map<string, Rule>,
    private readonly lowering: Lowering,
  ) {
    this.#freshName = uniqueNamer([...lowering.declarations.definitions.keys(), ...lowering.messages.keys()]);
    for (const { name, body, isDerived } of lowering.declarations.definitions.values()) {
      const [record] = body?.kind === "application" && body.name === "patch" ? body.arguments : [];
      if (record?.kind !== "name" || !rules.has(name) || !rules.has(record.name)) continue;
      const key = this.#keyOf(this.#leavesOf([(rules.get(record.name) as Rule).type]));
      if (!isDerived || !this.#patchRules.has(key)) this.#patchRules.set(key, name);
    }
  }

  /** Rewrites one copied type in place, since every spread of its record holds the same object. */
  settle(type: Type): Type {
    const change = this.lowering.unsettled.get(type);
    if (!change) return type;
    this.lowering.unsettled.delete(type);
    const settled = { ...(change.generic === "patch" ? this.#patched(change) : this.#partial(change)) };
    for (const key of Object.keys(type)) Reflect.deleteProperty(type, key);
    return Object.assign(type, settled);
  }

  #partial({ of: field, use }: Unsettled & { generic: "partial" }): Type {
    const value = this.settle(field.value);
    if (!this.#hasDefault(value)) return value;
    if (this.lowering.options.language === 2) return this.#withoutDefault(value);
    const message = `This keeps the default of \`${field.name}\`, so clients may send that for a field which was not to change.`;
    const remedy =
      "For a PATCH, write `patch<r>`. Or set `language: 2` in the config, with which `partial` drops defaults.";
    this.lowering.findings.push(slip(use, message, remedy));
    return value;
  }

  /** The branches of these types, from a new `Types`: the types are changing, so its cache would go stale. */
  #leavesOf(types: readonly Type[]): Leaf[] {
    const resolver = new Types(this.rules);
    return types.flatMap((type) => resolver.leavesOf(type));
  }

  #hasDefault(type: Type): boolean {
    return this.#leavesOf([type]).some(({ limits }) => limits.some((each) => each.default !== undefined));
  }

  /**
   * Applies `change` to a type. While `isLeft` says that there is more to change, it goes on into the rules
   * that the type names, which it inlines, and into its branches.
   */
  #rewrite(
    start: Type,
    isLeft: (type: Type) => boolean,
    change: (type: Type) => Type,
    seen = new Set<Type>(),
  ): Type {
    let type = change(start);
    while (isLeft(type) && type.kind === "reference") {
      const { type: target } = this.rules.get(type.rule) as Rule;
      // A rule is not inlined if its limits cannot be joined with the reference's, as with two patterns.
      const canJoin = addLimits(addLimits([], target.notes?.limits), type.notes?.limits).length < 2;
      if (!canJoin || seen.size > MAX_NESTING || seen.size === seen.add(target).size) return type;
      this.lowering.inlined.add(type.rule);
      type = change(withOuterNotes(target, type.notes));
    }
    if (!isLeft(type) || type.kind !== "choice" || type.discriminator) return type;
    const branches = type.branches.map((branch) => this.#rewrite(branch, isLeft, change, new Set(seen)));
    return { ...type, branches };
  }

  #withoutDefault(type: Type): Type {
    return this.#rewrite(
      type,
      (each) => this.#hasDefault(each),
      (each) => withoutKeys(each, "default"),
    );
  }

  #takesNull(type: Type): boolean {
    return this.#leavesOf([type]).some(
      (leaf) => hasPrimitive(leaf, null) && (leaf.base.kind === "enum" || isNull(leaf)),
    );
  }

  #withoutNull(whole: Type): Type {
    const change = (type: Type): Type => {
      if (type.kind === "enum") return { ...type, values: type.values.filter(({ value }) => value !== null) };
      const others =
        type.kind === "choice"
          ? type.branches.filter((branch) => !this.#leavesOf([branch]).every(isNull))
          : [];
      if (type.kind !== "choice" || others.length === 0) return type;
      return others.length === 1
        ? change(withOuterNotes(others[0] as Type, type.notes))
        : { ...type, branches: others };
    };
    return this.#rewrite(whole, (type) => this.#takesNull(type), change);
  }

  #orNull(type: Type): Type {
    if (this.#leavesOf([type]).some((leaf) => hasPrimitive(leaf, null))) return type;
    const { span } = type;
    if (type.kind === "enum") return { ...type, values: [...type.values, { value: null, span }] };
    const nothing: Type = { kind: "scalar", type: "null", span };
    const bare = {
      ...type,
      notes: { limits: type.notes?.limits, limitSpans: type.notes?.limitSpans, hint: type.notes?.hint },
    };
    return {
      kind: "choice",
      branches: [bare, nothing],
      notes: commentaryOf(type),
      span,
      keyword: type.kind === "choice" ? "anyOf" : undefined,
    };
  }

  /**
   * The type of a field in a patch: a record is patched in turn, and anything else is sent whole. `null`
   * means removal.
   */
  #patched({ of: fields, isRemovable }: Unsettled & { generic: "patch" }): Type {
    const types = fields.map(({ value }) => this.settle(value));
    const [first] = types as [Type];
    const leaves = this.#leavesOf(types);
    const hasRecord = leaves.some(({ base }) => base.kind === "record");
    const whole = hasRecord
      ? leaves.flatMap(({ base, type, outerLimits }) =>
          base.kind === "record" || isNull({ base })
            ? []
            : outerLimits.reduce((inner, limits) => withOuterNotes(inner, { limits }), type),
        )
      : types;
    const branches = whole.map((type) => this.#withoutNull(this.#withoutDefault(type)));
    if (hasRecord) branches.unshift(this.#patchOfRecords(leaves, types));
    const value: Type =
      branches.length > 1
        ? { kind: "choice", keyword: "anyOf", branches, span: first.span }
        : (branches[0] as Type);
    const described = hasRecord ? withOuterNotes(value, commentaryOf(first)) : value;
    return isRemovable ? this.#orNull(described) : described;
  }

  #keyOf(leaves: readonly Leaf[]): string {
    const records = patchedBy(
      leaves.map(({ base }) => base),
      this.lowering,
    );
    return records
      .map((record) => memo(this.#ids, record, () => this.#ids.size))
      .sort()
      .join();
  }

  /** The rules among these types and their branches that hold a record. */
  #rulesWithRecords(types: readonly Type[]): string[] {
    return types.flatMap((type) => {
      if (type.kind === "choice") return this.#rulesWithRecords(type.branches);
      return type.kind === "reference" && this.#leavesOf([type]).some(({ base }) => base.kind === "record")
        ? type.rule
        : [];
    });
  }

  /**
   * The patch of several records: one record with all their fields, since a patch may turn one into another.
   * For named records it is a rule, since those may be recursive.
   */
  #patchOfRecords(leaves: readonly Leaf[], written: readonly Type[]): Type {
    const records = patchedBy(
      leaves.map(({ base }) => base),
      this.lowering,
    );
    const [named] = this.#rulesWithRecords(written);
    const { span } = written[0] as Type;
    if (named === undefined) return this.#recordOf(records, span);
    const rule = memo(this.#patchRules, this.#keyOf(leaves), () => {
      const source = this.rules.get(named) as Rule;
      const name = this.#freshName(`patchOf${capitalised(source.name)}`);
      const { description } = source.type.notes ?? {};
      this.rules.set(name, {
        name,
        span: source.span,
        type: withOuterNotes(this.#recordOf(records, source.span), { description }),
      });
      return name;
    });
    return { kind: "reference", rule, span };
  }

  #recordOf(records: readonly RecordType[], span: Type["span"]): Type {
    const own = records.map(({ members, rest }) => (rest ? [...members, restMember(rest, span)] : members));
    if (!this.lowering.mayCopy(own.flat().length + 1, span)) return anything(span);
    const all = patchMembers(own, this.lowering);
    const rest = fieldsOf(all).find(isRest)?.value;
    const closed = records.every((record) => record.closed);
    return {
      kind: "record",
      members: all.filter((member) => !isRest(member)),
      rest,
      patchOf: records,
      closed,
      conditions: [],
      span,
    };
  }
}

/**
 * Rewrites the fields that `partial` and `patch` copied, adding rules for nested patches. Returns whether
 * there were any.
 */
export function settleCopies(rules: Map<string, Rule>, lowering: Lowering): boolean {
  if (lowering.unsettled.size === 0) return false;
  const settler = new Settler(rules, lowering);
  // A Map's iterator also visits the types that are added during the loop.
  for (const type of lowering.unsettled.keys()) settler.settle(type);

  return true;
}
