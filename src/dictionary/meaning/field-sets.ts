import { memo } from "../../json/collections.js";
import type { Member, Type } from "../model.js";

/** One combination of fields that a record's optional groups and inline choices allow. */
export interface FieldSet {
  readonly required: readonly string[];
  /** The required fields and those that are optional on their own. */
  readonly fields: ReadonlyMap<string, Type>;
}

/** The most combinations that are listed. Twenty inline choices would make a million. */
const MOST_WAYS = 256;
const NOTHING: FieldSet = { required: [], fields: new Map() };

function waysOfMember(member: Member): readonly FieldSet[] | undefined {
  if (member.kind === "field")
    return [{ required: [member.name], fields: new Map([[member.name, member.value]]) }];
  if (member.kind === "inline-choice") {
    const ways = member.branches.map(({ members }) => fieldSetsOf(members));
    return ways.every((way) => way !== undefined) ? ways.flat() : undefined;
  }
  const ways = fieldSetsOf(member.members);
  const [only, other] = ways ?? [];
  if (only?.fields.size === 1 && !other) return [{ required: [], fields: only.fields }];
  return ways && [NOTHING, ...ways];
}

function joinSets(sets: readonly FieldSet[]): FieldSet {
  return {
    required: sets.flatMap(({ required }) => required),
    fields: new Map(sets.flatMap(({ fields }) => [...fields])),
  };
}

function listWays(members: readonly Member[]): readonly FieldSet[] | undefined {
  const fixed: FieldSet[] = [];
  let ways = [NOTHING];
  for (const member of members) {
    const options = waysOfMember(member);
    if (!options || ways.length * options.length > MOST_WAYS) return undefined;
    if (options.length === 1) fixed.push(...options);
    else ways = ways.flatMap((way) => options.map((option) => joinSets([way, option])));
  }
  return ways.map((way) => joinSets([...fixed, way]));
}

const cache = new WeakMap<readonly Member[], readonly FieldSet[] | undefined>();

/** Every combination of fields that the members allow, or undefined if there are too many. */
export function fieldSetsOf(members: readonly Member[]): readonly FieldSet[] | undefined {
  return memo(cache, members, () => listWays(members));
}
