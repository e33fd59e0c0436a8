import { setOwn, type Json, type JsonObject } from "../../json/json.js";
import { fieldNames, fieldsOf, requiredNames } from "../fields.js";
import { breaks, recordDescribes } from "../meaning/describes.js";
import type { Types } from "../meaning/types.js";
import type { Combination, Condition, Member, RecordType } from "../model.js";

const MOST_STEPS = 300;

/** The fields to remove together with this one, because an optional group is all or nothing. */
function leavingWith(name: string, members: readonly Member[]): string[] {
  return members.flatMap((member): string[] => {
    if (member.kind === "field") return member.name === name ? [name] : [];
    if (member.kind === "inline-choice")
      return member.branches.flatMap((branch) => leavingWith(name, branch.members));
    const inner = leavingWith(name, member.members);
    const isFreeInside = member.members.some(
      (one) => one.kind === "optional" && fieldNames(one.members).has(name),
    );
    const takesGroup = inner.length > 0 && (!isFreeInside || requiredNames(member.members).includes(name));
    return takesGroup ? [...fieldNames(member.members)] : inner;
  });
}

function without(value: JsonObject, names: readonly string[], record: RecordType): JsonObject {
  const leaving = new Set(names.flatMap((name) => leavingWith(name, record.members)));
  return Object.fromEntries(Object.entries(value).filter(([name]) => !leaving.has(name)));
}

function withField(value: JsonObject, name: string, held: Json): JsonObject {
  const changed = { ...value };
  setOwn(changed, name, held);
  return changed;
}

function otherValues({ when, is }: Combination, record: RecordType, types: Types): Json[] {
  const leaves = fieldsOf(record.members).flatMap((field) =>
    field.name === when ? types.leavesOf(field.value) : [],
  );
  const listed = leaves.flatMap(({ base }) =>
    base.kind === "enum" ? base.values.map(({ value }) => value) : [],
  );
  const near =
    typeof is === "number" ? [is + 1, is - 1] : [typeof is === "boolean" ? !is : `other-${String(is)}`];
  return (listed.length > 0 ? listed : near).filter((value) => value !== is);
}

/**
 * Changes a record's example until it obeys `@mutual_exclusion` and `@valid_combinations`. `turn` says which
 * of several exclusive fields to keep, so that each example can show another.
 */
export function mend(
  types: Types,
  record: RecordType,
  start: JsonObject,
  turn: number,
): JsonObject | undefined {
  function* edits(
    broken: Condition,
    value: JsonObject,
    changed: ReadonlySet<string>,
  ): Generator<[JsonObject, string]> {
    if (broken.kind === "exclusion") {
      const present = broken.fields.filter((name) => Object.hasOwn(value, name));
      for (let offset = 0; offset < present.length; offset++) {
        yield [without(value, present.toSpliced((turn + offset) % present.length, 1), record), ""];
      }
      return;
    }
    const { when, then } = broken;
    if (!changed.has(then)) for (const held of broken.allowed) yield [withField(value, then, held), then];
    if (!changed.has(when))
      for (const held of otherValues(broken, record, types)) yield [withField(value, when, held), when];
    for (const name of [then, when]) yield [without(value, [name], record), ""];
  }

  let steps = 0;
  function search(value: JsonObject, changed: ReadonlySet<string>): JsonObject | undefined {
    const broken = record.conditions.find((condition) => breaks(condition, value));
    if (!broken) return recordDescribes(types, record, value) ? value : undefined;
    for (const [edited, name] of edits(broken, value, changed)) {
      const mended = steps++ < MOST_STEPS ? search(edited, new Set(changed).add(name)) : undefined;
      if (mended) return mended;
    }
    return undefined;
  }
  return search(start, new Set());
}
