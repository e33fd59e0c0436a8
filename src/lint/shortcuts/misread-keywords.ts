// Removes the keywords that Spectral misreads. Its Ajv reads a `pattern` without Unicode, and divides by
// `multipleOf` in binary. So it refuses "Zoë" for `\p{L}+` and 19.99 for 0.01, which every other stage
// accepts. It also refuses some rare email addresses.
import { memo } from "../../json/collections.js";
import { isContainer, withPlainNumbers, type Json, type JsonObject } from "../../json/json.js";
import { FORMAT_GRAMMARS, hasFormatLoosely } from "../../schema/formats.js";
import { meetsKeyword } from "../../schema/keywords.js";
import { GuardedPattern, isPattern } from "../../schema/patterns.js";
import { isNumeric } from "../../schema/values.js";
import { partsAt, type Place } from "../../spec/places.js";

function scalarsIn(value: Json): Json[] {
  return isContainer(value) ? Object.values(value).flatMap(scalarsIn) : [value];
}

function spectralRefuses(keyword: string, argument: Json | undefined, value: Json): boolean {
  if (keyword === "multipleOf")
    return typeof value === "number" && !Number.isInteger(value / Number(argument));
  if (keyword === "format") return !hasFormatLoosely(value, String(argument));
  try {
    return typeof value === "string" && !new GuardedPattern(String(argument), "").test(value);
  } catch {
    // A pattern that needs the Unicode flag to compile, such as a range of emoji, counts as misread.
    return true;
  }
}

/**
 * A copy of a schema or media type without the keywords that Spectral misreads for these examples. Undefined
 * if there are none.
 */
export function withoutMisreadKeywords(holder: Json, place: Place, examples: Json[]): Json | undefined {
  const copy = withPlainNumbers(holder) as JsonObject;
  const values = [...new Set(scalarsIn(examples))];
  const verdicts = new Map<string, boolean>();
  let hasAny = false;
  for (const { node } of partsAt(copy, "schema", place)) {
    const keywords = [
      isPattern(node.pattern ?? null) && "pattern",
      isNumeric(node.multipleOf) && "multipleOf",
      FORMAT_GRAMMARS.has(String(node.format)) && "format",
    ];
    for (const keyword of keywords.filter((each) => each !== false)) {
      const isMisread = (value: Json): boolean =>
        meetsKeyword(node, keyword, value, "3.1") && spectralRefuses(keyword, node[keyword], value);
      if (memo(verdicts, `${keyword} ${String(node[keyword])}`, () => values.some(isMisread)))
        hasAny = Reflect.deleteProperty(node, keyword);
    }
  }
  return hasAny ? copy : undefined;
}
