import type { Dictionary } from "../../dictionary/dictionary.js";
import { partThatGoes } from "../../dictionary/examples/direction.js";
import { Types } from "../../dictionary/meaning/types.js";
import { isBinary, mediaTypeOf } from "../../dictionary/media-types.js";
import type { Message, Sample, Type } from "../../dictionary/model.js";
import { isContainer, isObject, setOwn, type Json } from "../../json/json.js";
import { formKindOf, framingOf, isJsonType } from "../../spec/media-types.js";
import { markup, separated, type Content, type Html } from "../html.js";
import type { EndpointUse } from "./uses.js";
import { valueCode } from "./words.js";

/**
 * The most values that an example shows. A rule's example holds those of the rules within it, so without a
 * limit the page could grow with the square of their number.
 */
const MOST_VALUES = 80;

const A_FILE = "(a file)";

/** How many levels of an example fit within `MOST_VALUES`. The first always does. */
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

/** The direction and error status that all of a rule's uses share, which its example must then suit. */
export interface ExampleSetting extends Pick<EndpointUse, "direction" | "status"> {
  /** The first `@sample` of an endpoint whose request the rule is. */
  readonly sample?: Sample;
}

export function settingOf(rule: string, uses: readonly EndpointUse[]): ExampleSetting {
  const [first] = uses;
  return {
    direction: uses.every(({ direction }) => direction === first?.direction) ? first?.direction : undefined,
    status: uses.every(({ status }) => status !== undefined) ? first?.status : undefined,
    sample: uses.find(({ endpoint }) => endpoint.rule === rule && endpoint.samples.length > 0)?.endpoint
      .samples[0],
  };
}

/**
 * Puts "(a file)" in place of an example's binary fields, since a made-up value says nothing true about a
 * file.
 */
function withFilesMarked(types: Types, type: Type, value: Json): Json {
  if (!isObject(value)) return value;
  const marked = { ...value };
  for (const { name, value: part } of types.fieldsIn(type)) {
    const { base, hint } = types.resolve(part);
    if (Object.hasOwn(value, name) && !hint && isBinary(types, base.kind === "list" ? base.item : part))
      setOwn(marked, name, base.kind === "list" ? [A_FILE] : A_FILE);
  }
  return marked;
}

function exampleOf(
  { types, examples }: Dictionary,
  type: Type,
  name: string,
  { direction, status, sample = type.notes?.samples?.[0] }: ExampleSetting,
): Html | undefined {
  if (sample) return exampleBlock(sample.value);
  const whole = isBinary(types, type)
    ? undefined
    : examples.whole(type, name, { direction: direction ?? "response", status });
  if (whole === undefined) return undefined;
  return exampleBlock(
    withFilesMarked(types, type, direction ? partThatGoes(types, type, whole, direction) : whole),
  );
}

export function exampleBlock(value: Json): Html {
  if (!isContainer(value)) return markup`<p>${valueCode(value)}</p>`;
  return markup`<pre>${jsonLines(value, levelsThatFit(value), "\n")}</pre>`;
}

export function ruleExample(dictionary: Dictionary, rule: string, setting: ExampleSetting): Html | undefined {
  const { span } = dictionary.types.typeOf(rule);
  return exampleOf(dictionary, { kind: "reference", rule, span }, rule, setting);
}

/**
 * The examples of a request or response: one for each parameter location, and one for the body. A body in a
 * format that the dictionary does not know needs `@example`.
 */
export function messageExample(
  dictionary: Dictionary,
  message: Message,
  setting: ExampleSetting,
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
  const sample = setting.sample ?? message.notes.samples?.[0];
  // The sample of a request with no body is an object of all its parameters.
  if (sample && bodies.length === 0 && !fields && isObject(sample.value) && setting.sample)
    return exampleBlock(sample.value);
  const shown = parts.flatMap(([place, type]) => {
    const isSampled = place === (body ? "body" : "fields");
    const example =
      type && exampleOf(dictionary, type, name, { ...setting, sample: isSampled ? sample : undefined });
    return example ? markup`<small>${place}</small>${example}` : [];
  });
  return shown.length > 0 ? markup`${shown}` : undefined;
}
