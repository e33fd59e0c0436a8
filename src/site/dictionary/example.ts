import type { Dictionary } from "../../dictionary/dictionary.js";
import { isBinary, mediaTypeOf } from "../../dictionary/media-types.js";
import type { Message, Sample, Type } from "../../dictionary/model.js";
import { isContainer, type Json } from "../../json/json.js";
import type { Direction } from "../../schema/direction.js";
import { formKindOf, framingOf, isJsonType } from "../../spec/media-types.js";
import { markup, separated, type Content, type Html } from "../html.js";
import { valueCode } from "./words.js";

/** A rule's example holds those of all the rules within it, so whole ones would make the page grow with the square. */
const MOST_VALUES = 80;

/** How many levels can be shown. The first always is. */
function levelsThatFit(value: Json): number {
  let [levels, count] = [0, 0];
  for (let level = [value]; level.length > 0; levels++) {
    level = level.flatMap((one) => (isContainer(one) ? Object.values(one) : []));
    count += level.length;
    if (count > MOST_VALUES && levels > 0) return levels;
  }
  return Infinity;
}

function jsonLines(value: Json, levels: number, newline: string): Content {
  if (!isContainer(value)) return typeof value === "bigint" ? String(value) : JSON.stringify(value);
  const isList = Array.isArray(value);
  const [open, close] = isList ? "[]" : "{}";
  const entries = Object.entries(value);
  if (entries.length === 0 || levels === 0) return [open, entries.length > 0 && " … ", close];
  const inner = `${newline}  `;
  const members = entries.map(([key, child]) => [
    inner,
    !isList && markup`<b>${JSON.stringify(key)}</b>: `,
    jsonLines(child, levels - 1, inner),
  ]);
  return [open, separated(members, ","), newline, close];
}

function exampleOf(
  { types, examples }: Dictionary,
  type: Type,
  name: string,
  direction: Direction,
  [sample]: readonly Sample[] = type.notes?.samples ?? [],
): Html | undefined {
  if (sample) return exampleBlock(sample.value);
  // A made-up value says nothing true about a file.
  const value = isBinary(types, type) ? undefined : examples.whole(type, name, { direction });
  return value === undefined ? undefined : exampleBlock(value);
}

export function exampleBlock(value: Json): Html {
  if (!isContainer(value)) return markup`<p>${valueCode(value)}</p>`;
  return markup`<pre>${jsonLines(value, levelsThatFit(value), "\n")}</pre>`;
}

export function ruleExample(dictionary: Dictionary, rule: string, direction: Direction): Html | undefined {
  const { span } = dictionary.types.typeOf(rule);
  return exampleOf(dictionary, { kind: "reference", rule, span }, rule, direction);
}

/** One for each place. A body in a format that the dictionary does not know has one only from `@example`. */
export function messageExample(
  dictionary: Dictionary,
  message: Message,
  direction: Direction,
): Html | undefined {
  const { types } = dictionary;
  const { name, parameters, fields, bodies } = message;
  const body = bodies.find((one) => {
    const mediaType = mediaTypeOf(types, one);
    return (
      isJsonType(mediaType) || formKindOf(mediaType) || framingOf(mediaType) || types.resolve(one.type).hint
    );
  });
  const parts: [string, Type | undefined][] = [...parameters, ["fields", fields], ["body", body?.type]];
  const shown = parts.flatMap(([place, type]) => {
    const samples = place === "fields" || place === "body" ? message.notes.samples : undefined;
    const example = type && exampleOf(dictionary, type, name, direction, samples);
    return example ? markup`<small>${place}</small>${example}` : [];
  });
  return shown.length > 0 ? markup`${shown}` : undefined;
}
