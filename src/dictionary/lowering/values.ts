import type { Span } from "../../findings/source.js";
import { tighten } from "../../schema/limits.js";
import { BUILT_INS } from "../built-ins.js";
import type { Notes, Scalar, Type } from "../model.js";
import type { Expression } from "../syntax/tree.js";
import { shapedChoice } from "./choices.js";
import type { Scope } from "./context.js";
import { mapOf, recordMadeFrom } from "./derived.js";
import { recordOf } from "./members.js";
import { messageAsValue } from "./places.js";

/** The type `any`, as a stand-in for something faulty, so that later checks can go on. */
export function anything(span: Span): Scalar {
  return { kind: "scalar", type: "any", span };
}

/** Merges the descriptions and annotations of two types. The outer ones win, but all limits hold. */
export function joinNotes(inner: Notes, outer: Notes): Notes {
  return {
    hasDoc: outer.description ? outer.hasDoc : inner.hasDoc,
    description: outer.description ?? inner.description,
    limits:
      inner.limits && outer.limits ? tighten(inner.limits, outer.limits) : (outer.limits ?? inner.limits),
    limitSpans: { ...inner.limitSpans, ...outer.limitSpans },
    defaultDigits: outer.limits?.default === undefined ? inner.defaultDigits : outer.defaultDigits,
    hint: outer.hint ?? inner.hint,
    deprecated: outer.deprecated ?? inner.deprecated,
    title: outer.title ?? inner.title,
    extensions: (inner.extensions ?? outer.extensions) && { ...inner.extensions, ...outer.extensions },
    style: outer.style ?? inner.style,
    contentType: outer.contentType ?? inner.contentType,
    samples: outer.samples ?? inner.samples,
    xml: outer.xml ?? inner.xml,
    loose: (inner.loose ?? outer.loose) && { ...inner.loose, ...outer.loose },
    externalDocs: outer.externalDocs ?? inner.externalDocs,
  };
}

export function withOuterNotes(type: Type, outer: Notes | undefined): Type {
  if (!outer || !Object.values(outer).some((said) => typeof said === "object" && said !== outer.shape))
    return type;
  return { ...type, notes: type.notes ? joinNotes(type.notes, outer) : outer };
}

function scalarOf(name: string, span: Span): Scalar {
  // An undefined name counts as a string, for a config that lowers `undefined-rule` from an error.
  const { type = "string", format } = BUILT_INS.get(name) ?? {};
  return { kind: "scalar", type, format, span };
}

function bareValueOf(expression: Expression, scope: Scope): Type {
  const { span } = expression;
  switch (expression.kind) {
    case "name":
      if (scope.lowering.messages.has(expression.name)) {
        scope.lowering.findings.push(messageAsValue(expression, scope.lowering));
        return anything(span);
      }
      if (scope.lowering.declarations.definitions.has(expression.name)) {
        return { kind: "reference", rule: expression.name, span };
      }

      return scalarOf(expression.name, span);
    case "literal":
      return { kind: "enum", values: [{ value: expression.value, span }], span };
    case "list":
      return {
        kind: "list",
        item: valueOf(expression.inner, scope),
        min: expression.min,
        max: expression.max,
        span,
      };
    case "group":
      return valueOf(expression.inner, scope);
    case "application":
      return expression.name === "map" ? mapOf(expression, scope) : recordMadeFrom(expression, scope);
    case "choice":
      return shapedChoice(expression, scope, scope.lowering.declarations.fieldNotes.get(expression)?.shape);
    default:
      return recordOf(expression, scope);
  }
}

/** The type of an expression that stands for a value: a rule's body, a label's term, an item, a branch. */
export function valueOf(expression: Expression, scope: Scope): Type {
  const type = bareValueOf(expression, scope);
  // A label's comments belong to its field, so they are not added to the record that the label makes.
  if (expression.kind === "label" || expression.kind === "placed") return type;
  const { fieldNotes, definitions, remarks } = scope.lowering.declarations;
  const notes = fieldNotes.get(expression);
  // A field's prose is dropped if the field's rule has a `@doc`, which the prose would otherwise hide.
  const hidesDoc =
    type.kind === "reference" && notes && !notes.hasDoc && definitions.get(type.rule)?.notes.hasDoc;
  if (hidesDoc && notes.description) remarks.delete(notes.description.span);
  return withOuterNotes(type, hidesDoc ? { ...notes, description: undefined } : notes);
}
