import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { BLOCK_NAMES, type Annotation } from "../comments/content.js";
import type { Hint, Notes, Written } from "../model.js";
import type { FieldCase } from "../spelling.js";
import { addConstraints } from "./constraints.js";
import { OPERATION_ANNOTATIONS } from "./endpoint.js";
import { badAnnotation, suggest } from "./refuse.js";
import { unquote } from "./values.js";

const ROLES = [
  "single_field_wrapper",
  "named_wrapper_oneof",
  "transparent_oneof_grouping",
  "discriminated_oneof",
] as const;

/** The annotations that only a whole rule can have. */
export interface RuleTraits {
  closed?: Span;
  fieldCase?: Written<FieldCase>;
  reserved?: boolean;
  roles?: { [Role in (typeof ROLES)[number]]?: Span };
  discriminator?: Written<string>;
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
    if (!hint) findings.push(badAnnotation(span, `\`${text}\` is not a hint.`, HINT_FORMS));
    else if (notes.hint)
      findings.push(badAnnotation(span, "This is a second `@hint`.", "Keep one of the two."));
    else notes.hint = hint;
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
  structural(traits, { text, span }, findings) {
    const words = text.split(/[\s,]+/).values();
    for (const word of words) {
      const role = ROLES.find((known) => known === word);
      const field = role === "discriminated_oneof" ? (words.next().value ?? "") : undefined;
      if (!role) {
        findings.push(badAnnotation(span, `\`${word}\` is not a structural role.`, suggest(word, ROLES)));
      } else if (field === "") {
        findings.push(badAnnotation(span, `\`${role}\` names no field.`, `Write \`${role} FIELD\`.`));
      } else {
        traits.roles = { ...traits.roles, [role]: span };
        if (field) traits.discriminator = { value: unquote(field) ?? field, span };
      }
    }
  },
};

function misplaced({ name, span }: Annotation): Finding {
  if (Object.hasOwn(TRAIT_READERS, name)) {
    const remedy = "Move it above the rule, or after the rule's `;`.";
    return badAnnotation(span, `\`@${name}\` belongs to a rule, not to a field.`, remedy);
  }
  if (OPERATION_ANNOTATIONS.includes(name)) {
    const remedy =
      "Put it between an `Endpoint:` line and its rule. To describe a rule or a field, use `@doc`.";
    return badAnnotation(span, `\`@${name}\` follows no \`Endpoint:\` or \`Webhook:\` line.`, remedy);
  }
  const known = [
    ...Object.keys({ ...NOTE_READERS, ...TRAIT_READERS }),
    ...OPERATION_ANNOTATIONS,
    ...BLOCK_NAMES,
  ];
  const remedy = suggest(
    `@${name}`,
    known.map((word) => `@${word}`),
    /^(example|sample)s?$/.test(name)
      ? "Write an example as `@hint static VALUE`."
      : "Write a limit as `@constraint key=value`. If it is prose, start the line with another word.",
  );
  return finding("unknown-annotation", span, `\`@${name}\` is not an annotation, and is ignored.`, {
    remedy,
  });
}

/** Adds an annotation to a field's notes or, given `traits` too, to a rule's. */
export function annotate(
  annotation: Annotation,
  findings: Finding[],
  notes: Notes,
  traits?: RuleTraits,
): void {
  const { name } = annotation;
  if (Object.hasOwn(NOTE_READERS, name)) NOTE_READERS[name]?.(notes, annotation, findings);
  else if (traits && Object.hasOwn(TRAIT_READERS, name)) TRAIT_READERS[name]?.(traits, annotation, findings);
  else findings.push(misplaced(annotation));
}

/** Reports an annotation that has nothing after it to belong to. */
export function ownerless(annotation: Annotation, missing: "rule" | "field"): Finding {
  const { name, span } = annotation;
  if (!Object.hasOwn(NOTE_READERS, name) && !(missing === "rule" && Object.hasOwn(TRAIT_READERS, name))) {
    return misplaced(annotation);
  }
  const remedy = `Put it above its ${missing}, or after it on the same line.`;
  return badAnnotation(span, `No ${missing} follows this \`@${name}\`.`, remedy);
}
