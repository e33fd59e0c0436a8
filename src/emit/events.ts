// An event's `data` is text: "Special Considerations for Server-Sent Events" in OpenAPI 3.2.
import { slip } from "../dictionary/checks/slips/slip.js";
import { mapFields, standingAlone } from "../dictionary/fields.js";
import type { Field, Type } from "../dictionary/model.js";
import { overall } from "../schema/limits.js";
import type { Context } from "./context.js";

function holdsJson({ dictionary: { types } }: Context, { name, value }: Field): boolean {
  const isText = (base: Type): boolean =>
    base.kind === "enum"
      ? base.values.every((entry) => typeof entry.value === "string")
      : base.kind === "scalar" && (base.type === "string" || base.type === "any");
  return name === "data" && !types.leavesOf(value).every(({ base }) => isText(base));
}

/** The list of events, in which each `data` that is no string is a string that holds that JSON. */
export function withDataAsText(context: Context, list: Type): Type {
  const { types, language } = context.dictionary;
  const { base, limits, hint } = types.resolve(list);
  const data =
    base.kind === "list" ? types.fieldsIn(base.item).filter((field) => holdsJson(context, field)) : [];
  if (base.kind !== "list" || data.length === 0) return list;
  if (language === 1 || hint) {
    const remedy = hint
      ? "Remove the stream's example, and it is published as a string that holds this JSON."
      : "Set `language: 2` in the config to publish it as a string that holds this JSON, or write `data: string`.";
    for (const { span } of data)
      context.findings.push(slip(span, "In OpenAPI 3.2 an event's `data` is always a string.", remedy));
    return list;
  }
  const asText = (field: Field): Field =>
    data.includes(field)
      ? { ...field, value: { kind: "scalar", type: "string", content: field.value, span: field.span } }
      : field;
  const events = types.leavesOf(base.item).map(({ base: event, type }): Type => {
    if (event.kind !== "record") return type;
    const notes = event.notes && { ...event.notes, hint: undefined };
    return { ...standingAlone(event), notes, members: mapFields(event.members, asText) };
  });
  for (const type of [list, base.item]) if (type.kind === "reference") context.inlined.add(type.rule);
  const item: Type =
    events.length === 1 ? (events[0] as Type) : { kind: "choice", branches: events, span: base.item.span };
  return { ...base, item, notes: { ...list.notes, limits: overall(limits) } };
}
