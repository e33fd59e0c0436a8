import type { Finding } from "../../../findings/finding.js";
import { respelling } from "../../../findings/fix.js";
import { nearest } from "../../../findings/nearest.js";
import { getOwn, isContainer, type Json } from "../../../json/json.js";
import { fieldsOf } from "../../fields.js";
import { describingLeaf } from "../../meaning/describes.js";
import { Types } from "../../meaning/types.js";
import type { Type, Written } from "../../model.js";
import { slip } from "./slip.js";

/** Notes each unknown field in a written example whose name is nearly that of a field that it lacks. */
export function misspeltFields(types: Types, type: Type, { value, span }: Written<Json>): Finding[] {
  if (!isContainer(value)) return [];
  const [only, other] = types.leavesOf(type);
  const base = (other ? describingLeaf(types, type, value) : only)?.base;
  if (Array.isArray(value))
    return base?.kind === "list"
      ? value.flatMap((item) => misspeltFields(types, base.item, { value: item, span }))
      : [];
  if (base?.kind !== "record") return [];
  const tagged = base.mapping?.tags.find(
    ({ tag }) => tag === String(getOwn(value, base.mapping?.field ?? "")),
  );
  const fields = tagged ? types.fieldsIn(types.typeOf(tagged.rule)) : fieldsOf(base.members);
  const absent = fields.map(({ name }) => name).filter((name) => !Object.hasOwn(value, name));
  return Object.entries(value).flatMap(([key, held]) => {
    const inner = fields.find(({ name }) => name === key)?.value ?? base.rest;
    if (inner) return misspeltFields(types, inner, { value: held, span });
    const meant = nearest(key, absent);
    if (meant === undefined) return [];
    const message = `This example has \`${key}\`, which its record does not declare.`;
    return slip(span, message, `Did you mean \`${meant}\`?`, respelling(span, `"${key}"`, `"${meant}"`));
  });
}
