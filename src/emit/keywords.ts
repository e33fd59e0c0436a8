import type { Type } from "../dictionary/model.js";
import type { Span } from "../findings/source.js";
import type { JsonObject } from "../json/json.js";
import { tighten, type Limits } from "../schema/limits.js";
import { translate } from "../schema/translate.js";
import { put, putExtensions, putExternalDocs, putWritten, type Context } from "./context.js";

/** Wraps a `$ref` in `allOf` for 3.0, which ignores its siblings, so that keywords can be added beside it. */
export function extensible(context: Context, schema: JsonObject, span: Span): JsonObject {
  if (schema.$ref === undefined || context.dialect.allowsRefSiblings) return schema;
  return context.origins.mark({ allOf: [schema] }, span);
}

export function putLimits(
  context: Context,
  schema: JsonObject,
  limits: Limits,
  spanOf: (key: keyof Limits) => Span,
): void {
  // The tighter of each two limits is written, since a list's own bounds are on its schema already.
  const joined = tighten(schema as Limits, limits);
  for (const key of Object.keys(limits) as (keyof Limits)[]) {
    const value = joined[key];
    const isImplied = value === Infinity || (key === "minItems" && value === 0);
    if (value !== undefined && !isImplied)
      put(context, schema, key, context.origins.copy(value), spanOf(key));
  }
  const { version, origins } = context;
  if (limits.exclusiveMinimum === undefined && limits.exclusiveMaximum === undefined) return;
  translate(schema, {}, { version, origins, origin: origins.root });
}

/**
 * Adds to a schema what comments and annotations say about its type. `name` is that of the type's rule or
 * field.
 */
export function withNotes(context: Context, bare: JsonObject, type: Type, name: string): JsonObject {
  const { description, limits, limitSpans, hint, deprecated, title, extensions, externalDocs, xml, loose } =
    type.notes ?? {};
  if (!(description ?? limits ?? hint ?? deprecated ?? title ?? extensions ?? externalDocs ?? xml))
    return bare;
  let schema = loose?.ref ? bare : extensible(context, bare, type.span);
  // The description goes first, where a reader of a long schema sees it.
  if (description) schema = context.origins.mark({ description: "", ...schema }, type.span);
  putWritten(context, schema, "description", description);
  putWritten(context, schema, "title", title);
  if (limits) putLimits(context, schema, limits, (key) => limitSpans?.[key] ?? type.span);
  if (deprecated) put(context, schema, "deprecated", true, deprecated);
  const example = context.dictionary.examples.hinted(type, name);
  // An `@example` or other hint counts as published even if the schema gets no example, as it steers those of
  // bodies.
  if (hint) context.unpublished.delete(hint.span);
  if (hint && example !== undefined) put(context, schema, ...context.dialect.example(example), hint.span);
  putExternalDocs(context, schema, externalDocs);
  if (xml) put(context, schema, "xml", context.origins.copy(xml.value), xml.span);
  putExtensions(context, schema, extensions);
  return schema;
}
