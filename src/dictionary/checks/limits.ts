import type { Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { canonical, type Json } from "../../json/json.js";
import {
  countsAreEmpty,
  lengthsAreEmpty,
  overall,
  rangeIsEmpty,
  withinLimits,
  type Limits,
} from "../../schema/limits.js";
import { noticingUndecided, slowPattern } from "../../schema/patterns.js";
import { badAnnotation } from "../annotations/refuse.js";
import { requiredNames } from "../fields.js";
import { describes } from "../meaning/describes.js";
import type { Leaf, Types } from "../meaning/types.js";
import type { Type } from "../model.js";

type Kind = "number" | "string" | "list" | "map";

const APPLIES_TO: { [Key in keyof Limits]?: readonly Kind[] } = {
  minimum: ["number"],
  maximum: ["number"],
  exclusiveMinimum: ["number"],
  exclusiveMaximum: ["number"],
  multipleOf: ["number"],
  minLength: ["string"],
  maxLength: ["string"],
  pattern: ["string"],
  format: ["string", "number"],
  minItems: ["list"],
  maxItems: ["list"],
  uniqueItems: ["list"],
  minProperties: ["map"],
  maxProperties: ["map"],
};

function canBe({ base }: Leaf, kind: Kind): boolean {
  if (kind === "map")
    return base.kind === "record"
      ? base.rest !== undefined
      : base.kind === "scalar" && ["object", "any"].includes(base.type);
  if (base.kind === "enum")
    return base.values.some(({ value }) => (typeof value).replace("bigint", "number") === kind);
  if (base.kind !== "scalar") return base.kind === kind;
  return base.type === "any" || base.type === kind || (base.type === "integer" && kind === "number");
}

function hasNoValue({ base, limits }: Leaf): boolean {
  if (base.kind === "enum") return !base.values.some(({ value }) => withinLimits(value, limits));
  const bounds = overall(limits);
  const { minProperties = 0, maxProperties = Infinity } = bounds;
  if (base.kind === "record")
    return Math.max(minProperties, requiredNames(base.members).length) > maxProperties;
  if (base.kind === "scalar" && base.type === "object") return minProperties > maxProperties;
  if (base.kind !== "scalar") return base.kind === "list" && countsAreEmpty(bounds);
  if (base.type === "string") return lengthsAreEmpty(bounds);
  return (base.type === "integer" || base.type === "number") && rangeIsEmpty(bounds, base.type === "integer");
}

const ON_WHOLE_RULE = "After the `;` a comment is about the whole rule. For a field, put it before the `;`.";

/**
 * Checks a `default` against its type, and reads it as that type: `default=1.10` on a string is the text
 * `1.10`.
 */
function checkDefault(type: Type, limits: Limits, types: Types, span: Span): Finding[] {
  const written = limits.default;
  if (written === undefined) return [];
  const readings: Json[] =
    typeof written === "object" ? [written] : [written, type.notes?.defaultDigits ?? String(written)];
  const reading = readings.find((value) => describes(types, type, value));
  if (reading === undefined) {
    const isForField = type.kind === "record" && typeof written !== "object";
    const remedy = isForField ? ON_WHOLE_RULE : "Give a value that has the right type and keeps the limits.";
    return [badAnnotation(span, `The default ${canonical(written)} is not a valid value here.`, remedy)];
  }
  limits.default = reading;
  return [];
}

export function checkLimits(type: Type, types: Types): Finding[] {
  const { limits, limitSpans = {} } = type.notes ?? {};
  if (!limits) return [];
  const leaves = types.leavesOf(type);
  const misfits = (Object.keys(limits) as (keyof Limits)[]).flatMap((key) => {
    const kinds = APPLIES_TO[key];
    if (!kinds || kinds.some((kind) => leaves.some((leaf) => canBe(leaf, kind)))) return [];
    const remedy = leaves.some(({ base }) => base.kind === "list")
      ? "To limit the items of a list, give them a rule and annotate that."
      : "Use a limit that suits the type, or move this one to the field that it is meant for.";
    return badAnnotation(
      limitSpans[key] ?? type.span,
      `\`${key}\` is for a ${kinds.join(" or a ")}, and this is none.`,
      type.kind === "record" ? ON_WHOLE_RULE : remedy,
    );
  });
  if (misfits.length > 0) return misfits;
  const span = Object.values(limitSpans).at(-1) ?? type.span;
  if (leaves.some(hasNoValue)) {
    return [
      badAnnotation(span, "No value keeps all the limits that hold here.", "Widen or remove one of them."),
    ];
  }
  if (limits.readOnly && limits.writeOnly) {
    return [badAnnotation(span, "Nothing is both `readOnly` and `writeOnly`.", "Keep one of the two.")];
  }
  return checkDefault(type, limits, types, limitSpans.default ?? span);
}

/** Runs a check of written values, and adds a finding at each pattern that took too long on one of them. */
export function withSlowPatterns(all: Iterable<Type>, check: () => Finding[]): Finding[] {
  const [findings, undecided] = noticingUndecided(check);
  for (const [pattern, text] of undecided) {
    const span = [...all].find(({ notes }) => notes?.limits?.pattern === pattern)?.notes?.limitSpans?.pattern;
    if (span) findings.push(slowPattern(span, pattern, text));
  }
  return findings;
}
