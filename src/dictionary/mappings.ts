// Completes each `@discriminator`: which rules it tells apart, and the tag of each.
import type { Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { appendTo } from "../json/collections.js";
import { badAnnotation, suggest } from "./annotations/refuse.js";
import { readingsOf } from "./annotations/values.js";
import { isCalled } from "./fields.js";
import { Choices } from "./meaning/choices.js";
import { describes } from "./meaning/describes.js";
import { isNull, Types } from "./meaning/types.js";
import type { ChoiceType, Field, Mapping, RecordType, Rule, Type } from "./model.js";

/** For each record, the `all_of` rules that have it as a parent. */
function childrenByParent(types: Types): Map<Type, string[]> {
  const children = new Map<Type, string[]>();
  for (const { name, type } of types.rules.values())
    for (const parent of type.kind === "record" ? (type.inheritance?.parents ?? []) : [])
      appendTo(children, types.resolve(parent).base, name);
  return children;
}

/**
 * The rules that a discriminator selects among: a parent's descendants or a choice's branches. Else a
 * finding.
 */
function subtypesOf(
  owner: ChoiceType | RecordType,
  span: Span,
  types: Types,
  children: Map<Type, string[]>,
): string[] | Finding {
  if (owner.kind === "record") {
    const family = new Set(children.get(owner));
    for (const name of family) for (const child of children.get(types.typeOf(name)) ?? []) family.add(child);
    if (family.size > 0) return [...family];
    return badAnnotation(
      span,
      "No record has this one as its parent.",
      "Spread it in rules that have `@structural all_of`.",
    );
  }
  const branches = owner.branches.filter((branch) => !isNull(types.resolve(branch)));
  const names = branches.flatMap((branch) => (branch.kind === "reference" ? branch.rule : []));
  if (names.length === branches.length) return names;
  return badAnnotation(
    span,
    "A tag selects a rule, and a branch here has none.",
    "Give each branch a rule of its own.",
  );
}

/**
 * The tags of a rule that `@discriminator` gives none: its name or, if its field takes only other literals,
 * those.
 */
function ownTags(rule: string, fields: readonly Field[], types: Types): string[] {
  if (fields.every(({ value }) => describes(types, value, rule))) return [rule];
  const leaves = fields.flatMap(({ value }) => types.leavesOf(value));
  return [
    ...new Set(
      leaves.flatMap(({ base }) =>
        base.kind === "enum" ? base.values.map(({ value }) => String(value)) : [],
      ),
    ),
  ];
}

function complete(
  owner: ChoiceType | RecordType,
  mapping: Mapping,
  subtypes: readonly string[],
  types: Types,
): Finding | undefined {
  const { tags, span } = mapping;
  const own =
    owner.kind === "record"
      ? [...types.rules.values()].filter(({ type }) => type === owner).map(({ name }) => name)
      : [];
  const stranger = tags.find(({ rule }) => !subtypes.includes(rule) && !own.includes(rule))?.rule;
  if (stranger !== undefined)
    return badAnnotation(
      span,
      `\`${stranger}\` is no ${owner.kind === "record" ? "child" : "branch"} of this rule.`,
      suggest(stranger, subtypes, span),
    );
  for (const rule of [...own, ...subtypes]) {
    const fields = types.fieldsIn(types.typeOf(rule)).filter((field) => isCalled(field, mapping.field));
    const [first] = fields;
    if (!first)
      return badAnnotation(
        span,
        `\`${rule}\` has no field \`${mapping.field}\`.`,
        `Add \`${mapping.field}: string\` to it.`,
      );
    Object.assign(mapping, { field: first.name });
    if (!own.includes(rule) && !tags.some((pair) => pair.rule === rule)) {
      const found = ownTags(rule, fields, types);
      tags.push(...(found.length > 0 ? found : [rule]).map((tag) => ({ tag, rule })));
    }
    const refused = tags.find(
      (pair) =>
        pair.rule === rule &&
        !fields.some(({ value }) =>
          readingsOf(pair.tag)
            .concat(pair.tag)
            .some((reading) => describes(types, value, reading)),
        ),
    );
    if (refused)
      return badAnnotation(
        span,
        `The \`${first.name}\` of \`${rule}\` cannot be "${refused.tag}".`,
        `Add a pair such as \`TAG=${rule}\`, with a value that the field takes.`,
      );
  }
  const seen = new Set<string>();
  const twice = tags.find(({ tag }) => seen.size === seen.add(tag).size);
  return (
    twice &&
    badAnnotation(
      span,
      `Two rules have the tag "${twice.tag}".`,
      "Give each its own, in pairs such as `cat=Cat dog=Dog`.",
    )
  );
}

/**
 * Gives each `@discriminator` a tag for every rule, and picks `oneOf` or `anyOf` for its choice. Tools need
 * bare `$ref`s there, so branches that overlap get `anyOf`, and refuse no fields.
 */
export function completeMappings(all: Iterable<Type>, rules: ReadonlyMap<string, Rule>): Finding[] {
  const owners = [...all]
    .filter((type) => type.kind === "choice" || type.kind === "record")
    .filter(({ mapping }) => mapping);
  if (owners.length === 0) return [];
  const types = new Types(rules);
  const [choices, children] = [new Choices(types), childrenByParent(types)];
  return owners.flatMap((owner) => {
    const mapping = owner.mapping as Mapping;
    if (owner.kind === "choice" && !owner.keyword) {
      const { guarded, exclusive } = choices.planOf(owner);
      Object.assign(owner, { keyword: exclusive && !guarded ? "oneOf" : "anyOf" });
    }
    const subtypes = subtypesOf(owner, mapping.span, types, children);
    const fault = Array.isArray(subtypes) ? complete(owner, mapping, subtypes, types) : subtypes;
    // A faulty mapping loses its tags, because later steps look up the rule of each tag.
    if (fault) mapping.tags.length = 0;
    return fault ?? [];
  });
}
