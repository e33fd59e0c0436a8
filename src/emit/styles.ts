import { badAnnotation, listed } from "../dictionary/annotations/refuse.js";
import { fieldsOfLeaf } from "../dictionary/meaning/overlap.js";
import type { Notes, ParameterPlace, Style, Type } from "../dictionary/model.js";
import type { Finding } from "../findings/finding.js";
import type { JsonObject } from "../json/json.js";
import { STYLES } from "../spec/styles.js";
import { put, type Context } from "./context.js";

/** A field's own `@style` or `@contentType`, or that of the rule which it names. */
export function nearestNote<Key extends "style" | "contentType">(
  { dictionary: { types } }: Context,
  type: Type,
  key: Key,
): Notes[Key] {
  let current = type;
  while (!current.notes?.[key] && current.kind === "reference") current = types.typeOf(current.rule);
  return current.notes?.[key];
}

function misfit(
  context: Context,
  { style, flags, span }: Style,
  type: Type,
  place: ParameterPlace,
): Finding | undefined {
  const known: readonly string[] = STYLES[place];
  const allowed = known.filter((one) => one !== "cookie" || context.isOpenApi32);
  if (!allowed.includes(style)) {
    const needs = known.includes(style) ? " before OpenAPI 3.2" : "";
    return badAnnotation(
      span,
      `The style \`${style}\` does not suit a ${place}${needs}.`,
      `Use ${listed(allowed, "or")}.`,
    );
  }
  if (flags.length > 0 && place !== "query")
    return badAnnotation(span, `\`${flags[0]}\` is for a query.`, "Remove it.");
  const leaves = context.dictionary.types.leavesOf(type);
  if (style !== "deepObject" && !style.endsWith("Delimited")) return undefined;
  // `deepObject` is accepted on lists and choices too. OpenAPI defines it only for records, but APIs use it
  // for those, as in `ids[]=1`.
  if (
    leaves.some((leaf) => fieldsOfLeaf(leaf) ?? leaf.base.kind === "list") ||
    (style === "deepObject" && leaves.length > 1)
  )
    return undefined;
  return badAnnotation(
    span,
    `\`${style}\` is for a list or a record, and this is none.`,
    "Use `form`, or remove the `@style`.",
  );
}

/**
 * Adds `style` and `explode` to a parameter, a header or a form's encoding. Returns false if it has no
 * `@style`.
 */
export function putStyle(context: Context, parent: JsonObject, type: Type, place: ParameterPlace): boolean {
  const stated = nearestNote(context, type, "style");
  if (!stated) return false;
  context.idleStyles.delete(stated);
  const fault = misfit(context, stated, type, place);
  if (fault) context.findings.push(fault);
  // `deepObject` gets `explode: true`, which is not its default but is the only form that OpenAPI defines.
  const { style, explode = style === "deepObject" ? true : undefined, span } = stated;
  put(context, parent, "style", style, span);
  if (explode !== undefined) put(context, parent, "explode", explode, span);
  for (const flag of stated.flags) put(context, parent, flag, true, span);
  return true;
}

export function idleStyleFindings({ idleStyles }: Context): Finding[] {
  const remedy =
    "Put it beside a member that is in a path, a query, a header, a cookie or a form, before the rule's `;`.";
  return Array.from(idleStyles, ({ span }) =>
    badAnnotation(span, "This `@style` is on no parameter.", remedy),
  );
}
