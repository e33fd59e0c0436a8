import { uniqueNamer } from "../json/names.js";

const SAFE = /^[\w.-]+$/;

/** `größe` becomes `gro_u00dfe`: accents go, and other letters are spelt by code point. */
export function toAscii(name: string): string {
  if (/^(?!_u)[\w.-]*$/.test(name)) return name;
  return name
    .replace(/\p{Script=Latin}/gu, (letter) => letter.normalize("NFKD").replace(/\p{M}/gu, ""))
    .replace(/[^\w.-]/gu, (letter) => `_u${(letter.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`)
    .replace(/^_(?=u[0-9a-f]{4})/, "");
}

/** A rule whose name OpenAPI allows always keeps it. */
export function componentNames(rules: readonly string[]): Map<string, string> {
  const unique = uniqueNamer(rules.filter((name) => SAFE.test(name)));
  return new Map(rules.map((name) => [name, SAFE.test(name) ? name : unique(toAscii(name))]));
}
