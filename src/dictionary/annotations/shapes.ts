// Reads `@structural` and `@discriminator`, which choose the JSON shape of a choice or a record.
import type { Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import type { Annotation } from "../comments/content.js";
import type { ChoiceShape, Written } from "../model.js";
import { badAnnotation, suggest } from "./refuse.js";
import { unquote } from "./values.js";

/** The `@structural` roles that rewrite a rule's syntax tree before its type is made. */
const REWRITING_ROLES = [
  "single_field_wrapper",
  "named_wrapper_oneof",
  "transparent_oneof_grouping",
  "discriminated_oneof",
] as const;
export const STRUCTURAL_ROLES = [...REWRITING_ROLES, "bare_oneof", "any_of", "one_of", "all_of"];

export interface RuleShape extends ChoiceShape {
  roles?: { [Role in (typeof REWRITING_ROLES)[number]]?: Span };
  /** The field whose value selects the branch, from `@structural discriminated_oneof`. */
  discriminator?: Written<string>;
  allOf?: Span;
}

export function addRoles(shape: RuleShape, { text, span }: Annotation, findings: Finding[]): void {
  const words = text.split(/[\s,]+/).values();
  for (const word of words) {
    const role = REWRITING_ROLES.find((known) => known === word);
    const field = role === "discriminated_oneof" ? (words.next().value ?? "") : undefined;
    if (word === "bare_oneof") {
      shape.bare = span;
    } else if (word === "all_of") {
      shape.allOf = span;
    } else if (word === "any_of" || word === "one_of") {
      if (shape.keyword)
        findings.push(
          badAnnotation(span, "A choice is `any_of` or `one_of`, not both.", "Keep one of the two."),
        );
      shape.keyword = { value: word === "any_of" ? "anyOf" : "oneOf", span };
    } else if (!role) {
      findings.push(
        badAnnotation(span, `\`${word}\` is not a structural role.`, suggest(word, STRUCTURAL_ROLES, span)),
      );
    } else if (field === "") {
      findings.push(badAnnotation(span, `\`${role}\` names no field.`, `Write \`${role} FIELD\`.`));
    } else {
      shape.roles = { ...shape.roles, [role]: span };
      if (field) shape.discriminator = { value: unquote(field) ?? field, span };
    }
  }
}

const WORD = String.raw`"(?:[^"\\\n]|\\.)*"|[^\s,="]+`;
const PAIR = new RegExp(String.raw`(${WORD}) *= *([^\s,="]+)`, "g");

export function addMapping(shape: ChoiceShape, { text, span }: Annotation): Finding | undefined {
  const [, field, rest = ""] = new RegExp(String.raw`^(${WORD})((?:[\s,].*)?)$`, "s").exec(text) ?? [];
  if (field === undefined || /[^\s,]/.test(rest.replace(PAIR, "")) || /^\(/.test(field)) {
    const remedy =
      "Write `@discriminator FIELD [TAG=RULE …]`, such as `@discriminator kind cat=Cat dog=Dog`.";
    return badAnnotation(span, `\`${text}\` is not a field followed by pairs.`, remedy);
  }
  if (shape.mapping) return badAnnotation(span, "This is a second `@discriminator`.", "Keep one of the two.");
  const tags = Array.from(rest.matchAll(PAIR), ([, tag = "", rule = ""]) => ({
    tag: unquote(tag) ?? tag,
    rule: rule.normalize(),
  }));
  shape.mapping = { field: unquote(field) ?? field, tags, span };
  return undefined;
}

/** Reads `@structural` or `@discriminator` beside a field, for the choice that is its value or its items. */
export function addFieldShape(shape: RuleShape, annotation: Annotation, findings: Finding[]): void {
  if (annotation.name === "structural") addRoles(shape, annotation, findings);
  else findings.push(...[addMapping(shape, annotation) ?? []].flat());
  if (!(shape.roles ?? shape.allOf)) return;
  const remedy =
    "Give the value a rule of its own, and put this above that. A field takes only `bare_oneof`, `any_of` and `one_of`.";
  findings.push(badAnnotation(annotation.span, "This role belongs to a rule, not to a field.", remedy));
}
