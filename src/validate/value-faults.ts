import { nearest } from "../findings/nearest.js";
import { joined, quoted, typeInWords } from "../findings/wording.js";
import { canonical, type Json, type JsonObject } from "../json/json.js";
import { shownValue } from "../json/wording.js";
import { sizeOf } from "../schema/keywords.js";
import { BOUND_KEYWORDS, boundOf, listedBy, typeOfValue, typesOf } from "../schema/values.js";
import type { Located } from "../spec/resolve.js";
import type { OpenApiVersion } from "../spec/version.js";
import { nameAt, type PayloadFault, type PayloadPart } from "./fault.js";

const FORMAT_SAMPLES = new Map([
  ["date", "2030-01-31"],
  ["date-time", "2030-01-31T09:30:00Z"],
  ["time", "09:30:00Z"],
  ["duration", "P1DT12H"],
  ["email", "name@example.com"],
  ["uri", "https://example.com/file.pdf"],
  ["uuid", "123e4567-e89b-42d3-a456-426614174000"],
]);
const COUNTED_NOUNS: Record<string, string> = { Length: "character", Items: "item", Properties: "field" };

/** What a schema's own `enum` or `type` allows, as words. */
export function allowedInWords(node: JsonObject, version: OpenApiVersion): string[] {
  return listedBy(node)?.map(shownValue) ?? typesOf(node, version)?.map(typeInWords) ?? [];
}

/**
 * The fault for a wrong type or value, such as "`zip` is 7, but must be a string", with a remedy if one is
 * plain.
 */
export function wrongValue(
  { value, at }: PayloadPart,
  allowed: readonly string[],
  asked: PayloadFault["asked"],
): PayloadFault {
  const shown = typeof value === "object" ? typeInWords(typeOfValue(value)) : shownValue(value);
  const text = `${nameAt(at)} is ${shown}, but must be ${joined([...new Set(allowed)], "or")}`;
  return { at, asked, text, remedy: remedyFor(value, allowed) };
}

function remedyFor(value: Json, allowed: readonly string[]): string | undefined {
  const isAllowed = (type: string, text: string): boolean =>
    allowed.includes(typeInWords(type)) || allowed.includes(text);
  if (value === null) return "Give it a value or, if it is optional, leave it out.";
  if (allowed.includes(typeInWords("array"))) return "Put it in `[ ]`, even if there is only one.";
  if (typeof value !== "string") {
    return typeof value !== "object" && isAllowed("string", `"${value}"`) ? "Put it in quotes." : undefined;
  }
  const isUnquotable =
    (/^-?(0|[1-9]\d*)$/.test(value) && isAllowed("integer", value)) ||
    (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(value) && isAllowed("number", value)) ||
    (/^(true|false)$/.test(value) && isAllowed("boolean", value));
  if (isUnquotable) return "Remove the quotes.";
  const texts = allowed.flatMap((word) => (/^".*"$/.test(word) ? word.slice(1, -1) : []));
  const meant = nearest(value, texts);
  return meant && `Did you mean "${meant}"?`;
}

/** The fault for a broken keyword that is about the value as a whole, such as `minimum` or `pattern`. */
export function valueFault({ node, path }: Located, keyword: string, subject: PayloadPart): PayloadFault {
  const { value, at } = subject;
  const asked = [...path, keyword];
  const fault = (predicate: string): PayloadFault => ({ at, asked, text: `${nameAt(at)} ${predicate}` });
  const mustBe = (demand: string): PayloadFault => fault(`is ${shownValue(value)}, but must ${demand}`);
  const limit = String(node[keyword]);

  const bound = BOUND_KEYWORDS.filter((each) => each === keyword).map((each) => boundOf(node, each))[0];
  if (bound) {
    const [open, closed] = bound.side === "lower" ? ["more than", "at least"] : ["less than", "at most"];
    return mustBe(`be ${bound.exclusive ? open : closed} ${limit}`);
  }
  const noun = /^(min|max)/.test(keyword) ? COUNTED_NOUNS[keyword.slice(3)] : undefined;
  if (noun) {
    const size = `${sizeOf(value)} ${noun}${sizeOf(value) === 1 ? "" : "s"}`;
    return fault(`has ${size}, but must have at ${keyword.startsWith("min") ? "least" : "most"} ${limit}`);
  }
  if (keyword === "multipleOf") return mustBe(`be a multiple of ${limit}`);
  if (keyword === "pattern") return mustBe(`match ${quoted(limit)}`);
  if (keyword === "format") {
    const sample = FORMAT_SAMPLES.get(limit);
    return mustBe(`have the format ${quoted(limit)}${sample ? `, such as "${sample}"` : ""}`);
  }
  if (keyword === "uniqueItems" && Array.isArray(value)) {
    const seen = new Set<string>();
    const repeat = [...at, value.map(canonical).findIndex((text) => seen.size === seen.add(text).size)];
    return {
      at: repeat,
      asked,
      text: `${nameAt(repeat)} repeats an earlier item, but the items must differ`,
    };
  }
  return fault(`does not meet the schema's ${quoted(keyword)}`);
}
