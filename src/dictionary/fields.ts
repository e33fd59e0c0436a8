import type { Field, InlineChoice, Member, Type } from "./model.js";

/** Every field that the members may have; a name repeats if several branches declare it. */
export function fieldsOf(members: readonly Member[]): Field[] {
  return members.flatMap((member) => (member.kind === "field" ? member : fieldsOf(innerMembers(member))));
}

function innerMembers(member: Exclude<Member, Field>): readonly Member[] {
  return member.kind === "optional" ? member.members : member.branches.flatMap(({ members }) => members);
}

const nameCache = new WeakMap<object, ReadonlySet<string>>();

export function fieldNames(of: readonly Member[] | InlineChoice): ReadonlySet<string> {
  let names = nameCache.get(of);
  if (!names) {
    names = new Set(fieldsOf("kind" in of ? [of] : of).map(({ name }) => name));
    nameCache.set(of, names);
  }
  return names;
}

/** The fields that every value has. */
export function requiredNames(members: readonly Member[]): string[] {
  return members.flatMap((member) => {
    if (member.kind !== "inline-choice") return member.kind === "field" ? [member.name] : [];
    const [first = [], ...others] = member.branches.map((branch) => requiredNames(branch.members));
    return first.filter((name) => others.every((names) => names.includes(name)));
  });
}

/** Whether the members are content with none of their fields. */
export function mayBeEmpty(members: readonly Member[]): boolean {
  return members.every(
    (member) =>
      member.kind === "optional" ||
      (member.kind === "inline-choice" && member.branches.some((branch) => mayBeEmpty(branch.members))),
  );
}

/** Comments may name a field as it is written or as it is sent. */
export function isCalled(field: Field, name: string): boolean {
  return field.name === name || field.written === name;
}

/** Visits a type and all written within it, without following references. */
export function walkTypes(type: Type, visit: (type: Type) => void): void {
  visit(type);
  if (type.kind === "list") walkTypes(type.item, visit);
  if (type.kind === "choice") for (const branch of type.branches) walkTypes(branch, visit);
  if (type.kind === "record") for (const field of fieldsOf(type.members)) walkTypes(field.value, visit);
}
