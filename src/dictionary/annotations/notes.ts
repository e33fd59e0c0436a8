import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { isObject } from "../../json/json.js";
import type { Annotation } from "../comments/content.js";
import { MEDIA_TYPE } from "../lowering/places.js";
import type { Hint, Notes, Written } from "../model.js";
import type { FieldCase } from "../spelling.js";
import { addConstraints } from "./constraints.js";
import { addExtension } from "./extensions.js";
import { habitBehind } from "./habits.js";
import { addExternalDocs } from "./links.js";
import { badAnnotation, notJson, suggest } from "./refuse.js";
import { withSample } from "./samples.js";
import { addMapping, addRoles, type RuleShape } from "./shapes.js";
import { addStyle } from "./style.js";
import { ANNOTATION_NAMES, isExtension, mayStandOn } from "./table.js";
import { readJson, readJsonOrText, unquote } from "./values.js";

export const HINT_KINDS: readonly Hint["kind"][] = ["static", "random_int", "faker", "aba_routing_number"];

const LOOSE_SPELLINGS = ["type", "null", "ref"];

/** The annotations that only a whole rule can have. */
export interface RuleTraits extends RuleShape {
  closed?: Span;
  fieldCase?: Written<FieldCase>;
  reserved?: boolean;
  /** Keeps a rule a message even if an edition hides all its members that have a place, such as `query`. */
  isMessage?: boolean;
  /** The name that `@name` gives the rule's component. */
  componentName?: Written<string>;
}

type Reader<Target> = (target: Target, annotation: Annotation, findings: Finding[]) => void;

const HINT_FORMS = "Write `static VALUE`, `random_int LOW HIGH`, `faker METHOD` or `aba_routing_number`.";

function readHint({ text, span }: Annotation): Hint | undefined {
  const [, kind, rest = ""] = /^(\S+)\s*(.*)$/s.exec(text) ?? [];
  if (kind === "static" && rest !== "") return { kind, text: rest, span };
  if (kind === "faker" && /^[\w.]+$/.test(rest)) return { kind, method: rest, span };
  if (kind === "aba_routing_number" && rest === "") return { kind, span };
  const [, low, high] = (/^(-?\d{1,15}) +(-?\d{1,15})$/.exec(rest) ?? []).map(Number);
  if (kind === "random_int" && low !== undefined && high !== undefined && low <= high)
    return { kind, low, high, span };
  return undefined;
}

function setHint(notes: Notes, hint: Hint, findings: Finding[]): void {
  if (!notes.hint) notes.hint = hint;
  else
    findings.push(
      badAnnotation(hint.span, "This is a second `@hint` or `@example`.", "Keep one of the two."),
    );
}

const NOTE_READERS: Record<string, Reader<Notes>> = {
  doc(notes, { text, span }, findings) {
    if (text === "")
      findings.push(badAnnotation(span, "`@doc` has no text.", "Write the description after it."));
    notes.hasDoc = true;
    const earlier = notes.description;
    notes.description = earlier ? { ...earlier, value: `${earlier.value}\n${text}` } : { value: text, span };
  },
  constraint(notes, { text, span }, findings) {
    addConstraints(notes, text, span, findings);
  },
  hint(notes, annotation, findings) {
    const { span, text } = annotation;
    const hint = readHint(annotation);
    const remedy = 'Write the value after `static`; an empty text is `""`.';
    if (hint) setHint(notes, hint, findings);
    else if (text === "static")
      findings.push(
        finding("unknown-annotation", span, "This hint has no value, and is ignored.", { remedy }),
      );
    else findings.push(badAnnotation(span, `\`${text}\` is not a hint.`, HINT_FORMS));
  },
  example(notes, annotation, findings) {
    const value = readJsonOrText(annotation.text);
    if (value === undefined) findings.push(notJson(annotation));
    else setHint(notes, { kind: "example", value, span: annotation.span }, findings);
  },
  title(notes, { text, span }, findings) {
    if (text === "")
      findings.push(badAnnotation(span, "`@title` has no text.", "Write it on the same line."));
    else if (notes.title)
      findings.push(badAnnotation(span, "This is a second `@title`.", "Keep one of the two."));
    else notes.title = { value: unquote(text) ?? text, span };
  },
  style(notes, annotation, findings) {
    const fault = addStyle(notes, annotation);
    if (fault) findings.push(fault);
  },
  contentType(notes, { text, span }, findings) {
    const types = (unquote(text) ?? text).split(",").map((type) => type.trim());
    if (!types.every((type) => MEDIA_TYPE.test(type)))
      findings.push(
        badAnnotation(
          span,
          `\`${text}\` is not a list of media types.`,
          "Write it as `@contentType image/png, image/jpeg`.",
        ),
      );
    else if (notes.contentType)
      findings.push(
        badAnnotation(
          span,
          "This is a second `@contentType`.",
          "List the types in one, with commas between.",
        ),
      );
    else notes.contentType = { value: types.join(", "), span };
  },
  sample(notes, annotation, findings) {
    const samples = withSample(notes.samples ?? [], annotation);
    if (Array.isArray(samples)) notes.samples = samples;
    else findings.push(samples);
  },
  externalDocs(notes, annotation, findings) {
    findings.push(...[addExternalDocs(notes, annotation) ?? []].flat());
  },
  xml(notes, { text, span }, findings) {
    const value = readJson(text);
    if (!isObject(value))
      findings.push(badAnnotation(span, "`@xml` takes an object.", 'Write it as `@xml {"name": "Pet"}`.'));
    else if (notes.xml)
      findings.push(badAnnotation(span, "This is a second `@xml`.", "Keep one of the two."));
    else notes.xml = { value, span };
  },
  loose(notes, { text, span }, findings) {
    for (const word of text.split(/[\s,]+/)) {
      if (LOOSE_SPELLINGS.includes(word)) notes.loose = { ...notes.loose, [word]: span };
      else
        findings.push(
          badAnnotation(span, `\`${word}\` is no loose spelling.`, suggest(word, LOOSE_SPELLINGS, span)),
        );
    }
  },
  deprecated(notes, { span }) {
    notes.deprecated = span;
  },
};

const TRAIT_READERS: Record<string, Reader<RuleTraits>> = {
  closed(traits, { text, span }, findings) {
    if (text === "") traits.closed = span;
    else
      findings.push(
        badAnnotation(span, "`@closed` takes no text.", "Give each annotation a line of its own."),
      );
  },
  case(traits, { text, span }, findings) {
    if (text === "snake" || text === "camel") traits.fieldCase = { value: text, span };
    else
      findings.push(
        badAnnotation(span, `\`${text}\` is not a case.`, "Write `@case snake` or `@case camel`."),
      );
  },
  reserved(traits) {
    traits.reserved = true;
  },
  structural: addRoles,
  discriminator(traits, annotation, findings) {
    findings.push(...[addMapping(traits, annotation) ?? []].flat());
  },
  name(traits, { text, span }, findings) {
    const value = unquote(text) ?? text;
    if (value === text ? !/^(?:[\w.-]|\{[^{}\s]+\})+$/.test(value) : value === "")
      findings.push(
        badAnnotation(
          span,
          `\`${text}\` cannot name a component.`,
          "Use ASCII letters, digits, `.`, `_` and `-`. For a schema's title, write `@title`.",
        ),
      );
    else if (traits.componentName)
      findings.push(badAnnotation(span, "This is a second `@name`.", "Keep one of the two."));
    else traits.componentName = { value, span };
  },
};

function misplaced(annotation: Annotation): Finding {
  const { name, span } = annotation;
  if (mayStandOn(name, "rule")) {
    const remedy = "Move it above the rule, or after the rule's `;`.";
    return badAnnotation(span, `\`@${name}\` belongs to a rule, not to a field.`, remedy);
  }
  if (name === "defaults")
    return badAnnotation(
      span,
      "`@defaults` does not start a comment of its own.",
      "Give it one, between rules.",
    );
  if (mayStandOn(name, "endpoint")) {
    const remedy =
      "Put it between an `Endpoint:` line and its rule. To describe a rule or a field, use `@doc`.";
    return badAnnotation(span, `\`@${name}\` follows no \`Endpoint:\` or \`Webhook:\` line.`, remedy);
  }
  const advice =
    habitBehind(annotation) ??
    suggest(
      `@${name}`,
      ANNOTATION_NAMES.map((word) => `@${word}`),
      span,
      `If it is prose, start the line with another word. To publish it as an extension, write \`@x-${name}\`.`,
    );
  return finding("unknown-annotation", span, `\`@${name}\` is not an annotation, and is ignored.`, advice);
}

/** Records an annotation of a field or, given `traits` too, of a rule. */
export function annotate(
  annotation: Annotation,
  findings: Finding[],
  notes: Notes,
  traits?: RuleTraits,
): void {
  const { name } = annotation;
  if (!mayStandOn(name, traits ? "rule" : "field")) findings.push(misplaced(annotation));
  else if (isExtension(name)) findings.push(...[addExtension(notes, annotation) ?? []].flat());
  else if (Object.hasOwn(NOTE_READERS, name)) NOTE_READERS[name]?.(notes, annotation, findings);
  else if (traits) TRAIT_READERS[name]?.(traits, annotation, findings);
}

/** Reports an annotation that has nothing after it to belong to. */
export function ownerless(annotation: Annotation, missing: "rule" | "field"): Finding {
  const { name, span } = annotation;
  if (!mayStandOn(name, missing)) return misplaced(annotation);
  const remedy = `Put it above its ${missing}, or after it on the same line.`;
  return badAnnotation(span, `No ${missing} follows this \`@${name}\`.`, remedy);
}
