import { canonical, getOwn, type JsonObject } from "../../json/json.js";

const TOKEN = /\{([\p{L}_][\p{L}\d_]*)\}/gu;
const STRING_OR_TOKEN = new RegExp(String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|${TOKEN.source}`, "gu");

/**
 * Fills the `{token}`s in a line of JSON: inside a string as text, elsewhere as a value.
 * An unknown one leaves well-formed JSON behind, so that the rest can still be checked.
 */
export function fillTokens(json: string, tokens: JsonObject): { json: string; unknown: string[] } {
  const unknown: string[] = [];
  const fill = (name: string, inString: boolean): string => {
    const value = getOwn(tokens, name);
    if (value === undefined) unknown.push(name);
    const text = canonical(value ?? null);
    return inString ? JSON.stringify(typeof value === "string" ? value : text).slice(1, -1) : text;
  };
  const filled = json.replace(STRING_OR_TOKEN, (match, bare: string | undefined) =>
    bare === undefined ? match.replace(TOKEN, (_, name: string) => fill(name, true)) : fill(bare, false),
  );
  return { json: filled, unknown };
}
