// Compares parameters as the text that is sent: `7` is a number and a string, and a value is a list of one.
import { isContainer, type Json } from "../../json/json.js";
import { isWithin } from "../../schema/values.js";
import { fromAndTo, oldAndNew, type Both } from "../change.js";
import type { Limit } from "../schemas/limits.js";
import { opaqueIn } from "../schemas/opaque.js";
import { itemsOf } from "../schemas/overlap.js";
import type { Schema } from "../schemas/schema.js";
import { picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison, ChangeSite } from "./comparison.js";
import { kindsInWords } from "./sites.js";

/** Whether a schema accepts the value or, in a parameter, another value that has the same text. */
export function takesValue({ shapes, isText }: Comparison, schema: Schema, value: Json): boolean {
  if (shapes.accepts(schema, value)) return true;
  if (!isText || isContainer(value)) return false;
  // Every parameter accepts `null`, which is sent by leaving the parameter out.
  if (value === null) return true;
  const text = String(value);
  const number = String(Number(text)) === text && Number.isFinite(Number(text)) ? [Number(text)] : [];
  const flag = text === "true" || text === "false" ? [text === "true"] : [];
  return [text, ...number, ...flag].some((reading) => shapes.accepts(schema, reading));
}

/** Whether these are a parameter's branches, and one accepts any string of `shortest` or more characters. */
export function takesAnyText(
  { isText }: Comparison,
  variants: readonly Variant[],
  shortest: number,
): boolean {
  const isHarmless = ({ keyword, value, kinds }: Limit): boolean =>
    !kinds.includes("string") || (keyword === "minLength" && Number(value) <= shortest);
  const isUnlimited = (part: Schema): boolean => part.limits.every(isHarmless) && opaqueIn(part).length === 0;
  return (
    isText &&
    variants.some(
      ({ kinds, values, parts }) => kinds.includes("string") && !values && parts.every(isUnlimited),
    )
  );
}

/**
 * Handles a parameter that is sent as one value and received as a list, by comparing the value with the
 * list's items. Returns whether that was the case.
 */
export function compareWithListOfOne(
  comparison: Comparison,
  pair: Both<Schema>,
  variants: Both<readonly Variant[]>,
  site: ChangeSite,
): boolean {
  const { flow, isText } = comparison;
  if (!isText) return false;
  const [sent, taking] = fromAndTo(flow, variants);
  const [list, another] = taking.filter(({ kinds }) => kinds.some((kind) => kind !== "null"));
  const isSingle = sent.every(({ kinds }) => !kinds.includes("array") && !kinds.includes("object"));
  if (!list || another || !isSingle || !takesListOfOne(list)) return false;
  const words = oldAndNew(flow, kindsInWords([...new Set(sent.flatMap(({ kinds }) => kinds))]), "a list");
  comparison.tell("safe", site, `was ${words.old}, and is now ${words.new}`, ["type-changed", "array"]);
  comparison.follow(oldAndNew(flow, fromAndTo(flow, pair)[0], itemsOf(list)), site.path);
  return true;
}

function takesListOfOne(list: Variant): boolean {
  return (
    list.kinds.filter((kind) => kind !== "null").join() === "array" &&
    !list.values &&
    picksOf(list).every(({ choice }) => !choice.conditional) &&
    list.parts.every(
      (part) =>
        opaqueIn(part).length === 0 &&
        part.limits.every(({ bound, kinds }) => !bound || !kinds.includes("array") || isWithin(bound, 1)),
    )
  );
}
