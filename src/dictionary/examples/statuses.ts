// Values for the well-known fields of an error that suit its status, as RFC 9457's `status` and `title` must.
import { STATUS_CODES } from "node:http";
import { isObject, type Json, type JsonPrimitive } from "../../json/json.js";
import { wordsOf } from "../../json/names.js";

const SENTENCES: Record<number, string> = {
  400: "The request is not valid.",
  401: "The credentials are missing or wrong.",
  403: "The caller may not do this.",
  404: "There is no such resource.",
  409: "The request conflicts with the current state.",
  422: "A field has a value that cannot be used.",
  429: "There have been too many requests. Try again later.",
  503: "The service is unavailable. Try again later.",
};

/** Words that error codes use for a status, besides those of its reason phrase. */
const SYNONYMS: Record<number, RegExp> = {
  400: /invalid|malformed|validation/,
  401: /unauth|authentication|credentials|token/,
  403: /denied|permission|authorization|scope/,
  404: /missing|unknown|no such/,
  409: /exists|duplicate/,
  422: /invalid|validation|unprocessable/,
  429: /rate|limit|throttl|quota/,
  500: /internal|server|unexpected/,
  503: /unavailable|maintenance/,
};

/** The status that an example under this key of `responses` shows, if it is that of an error. */
export function errorStatusOf(key: string | undefined): number | undefined {
  const status = key === "default" ? 500 : Number(key?.replace("XX", "00"));
  return status >= 400 ? status : undefined;
}

const STATUS_FIELD = /^(http |error )?(status|status code|code)$/;

/**
 * The values that suit an error's field of this name, the likeliest first. For an enum they come from
 * `listed`.
 */
export function valuesUnderStatus(
  status: number,
  name: string,
  listed?: readonly JsonPrimitive[],
): JsonPrimitive[] {
  const field = wordsOf(name).join(" ");
  if (field === "success" || field === "ok") return [false];
  const reason = STATUS_CODES[status] ?? "Error";
  const words = wordsOf(reason);
  const isKind = STATUS_FIELD.test(field) || /^(error|(error )?(type|title|reason|name|kind))$/.test(field);
  if (listed) {
    const spelt = (value: JsonPrimitive): string => wordsOf(String(value)).join(" ");
    const patterns = [
      new RegExp(`\\b(${status}|${words.join(" ?")})\\b`),
      SYNONYMS[status] ?? [],
      /^(error|fail\w*)$/,
    ].flat();
    return isKind ? patterns.flatMap((pattern) => listed.filter((value) => pattern.test(spelt(value)))) : [];
  }
  if (/^(error )?(message|detail|details|description)$/.test(field))
    return [SENTENCES[status] ?? `${reason}.`, reason];
  if (!isKind) return [];
  if (field.endsWith("title")) return [reason];
  const spellings = [
    words.join("_"),
    words.join("_").toUpperCase(),
    `https://example.com/problems/${words.join("-")}`,
  ];
  return STATUS_FIELD.test(field)
    ? [status, ...(field.includes("status") ? [String(status)] : []), ...spellings, String(status)]
    : spellings;
}

/** Whether an error's example has a status field that holds another 4xx or 5xx status than `status`. */
export function contradicts(value: Json, status: number): boolean {
  const fields = isObject(value) ? Object.entries(value) : [];
  return fields.some(
    ([name, held]) =>
      STATUS_FIELD.test(wordsOf(name).join(" ")) &&
      /^[45]\d\d$/.test(String(held)) &&
      Number(held) !== status,
  );
}
