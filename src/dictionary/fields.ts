import { groupBy, memo } from "../json/collections.js";
import type { Field, InlineChoice, Member, Message, Notes, RecordType, Type } from "./model.js";

/** Every field that the members may have; a name repeats if several branches declare it. */
export function fieldsOf(members: readonly Member[], fields: Field[] = []): Field[] {
  for (const member of members) {
    if (member.kind === "field") fields.push(member);
    else if (member.kind === "optional") fieldsOf(member.members, fields);
    else for (const branch of member.branches) fieldsOf(branch.members, fields);
  }
  return fields;
}

/** Copies members, with each field replaced, also within groups and choices. */
export function mapFields(members: readonly Member[], replace: (field: Field) => Field): Member[] {
  return members.map((member) => {
    if (member.kind === "field") return replace(member);
    if (member.kind === "optional") return { ...member, members: mapFields(member.members, replace) };
    const branches = member.branches.map((branch) => ({
      ...branch,
      members: mapFields(branch.members, replace),
    }));
    return { ...member, branches };
  });
}

const nameCache = new WeakMap<object, ReadonlySet<string>>();

export function fieldNames(of: readonly Member[] | InlineChoice): ReadonlySet<string> {
  return memo(nameCache, of, () => new Set(fieldsOf("kind" in of ? [of] : of).map(({ name }) => name)));
}

/** The fields that every value has. */
export function requiredNames(members: readonly Member[]): string[] {
  return members.flatMap((member) => {
    if (member.kind !== "inline-choice") return member.kind === "field" ? [member.name] : [];
    const [first = [], ...others] = member.branches.map((branch) => requiredNames(branch.members));
    return first.filter((name) => others.every((names) => names.includes(name)));
  });
}

/** Whether a value may have none of these members' fields. */
export function mayBeEmpty(members: readonly Member[]): boolean {
  return members.every(
    (member) =>
      member.kind === "optional" ||
      (member.kind === "inline-choice" && member.branches.some((branch) => mayBeEmpty(branch.members))),
  );
}

/** A copy of a record without its `all_of` parents and its discriminator. */
export function standingAlone(record: RecordType): RecordType {
  return { ...record, inheritance: undefined, mapping: undefined };
}

/** Whether a field has this name, as it is written or as it is sent. Comments may use either. */
export function isCalled(field: Field, name: string): boolean {
  return field.name === name || field.written === name;
}

/** Visits a type and all written within it, without following references. */
export function walkTypes(type: Type, visit: (type: Type) => void): void {
  visit(type);
  if (type.kind === "list") walkTypes(type.item, visit);
  if (type.kind === "choice") for (const branch of type.branches) walkTypes(branch, visit);
  if (type.kind === "record") for (const field of fieldsOf(type.members)) walkTypes(field.value, visit);
  if (type.kind === "record") type.inheritance?.parents.forEach(visit);
  if (type.kind === "record" && type.rest) walkTypes(type.rest, visit);
}

/** The types that are written directly in a message. */
export function typesInMessage({ parameters, fields, bodies }: Message): Type[] {
  return [...parameters.values(), ...(fields ? [fields] : []), ...bodies.map(({ type }) => type)];
}

/** Whether a choice or an inline choice is written anywhere within the type. */
export function holdsChoice(type: Type): boolean {
  const chooses = (member: Member): boolean =>
    member.kind === "inline-choice" || (member.kind === "optional" && member.members.some(chooses));
  let found = false;
  walkTypes(type, (inner) => {
    found ||= inner.kind === "choice" || (inner.kind === "record" && inner.members.some(chooses));
  });
  return found;
}

const COMMENTARY = new Set([
  "span",
  "limitSpans",
  "description",
  "hint",
  "deprecated",
  "written",
  "declaredIn",
]);

/** A text that is the same for types that are written alike, whatever their comments say. */
function signature(type: Type): string {
  return JSON.stringify(type, (key, value: unknown) => {
    if (key === "notes") return (value as Notes | undefined)?.limits;
    if (typeof value === "bigint") return { digits: String(value) };
    return COMMENTARY.has(key) ? undefined : value;
  });
}

/** For each field name, one declaration of each of its types: the first with a comment, else the first. */
export function declarationsByName(members: readonly Member[]): Map<string, [Field, ...Field[]]> {
  const byName = groupBy(fieldsOf(members), ({ name }) => name);
  for (const [name, fields] of byName) {
    if (fields.length === 1) continue;
    const alike = groupBy(fields, ({ value }) => signature(value));
    const distinct = Array.from(alike.values(), (same) => same.find(({ value }) => value.notes) ?? same[0]);
    byName.set(name, distinct as [Field, ...Field[]]);
  }
  return byName;
}
