import { capitalised } from "../findings/wording.js";
import { wordsOf } from "../json/names.js";

export type FieldCase = "snake" | "camel";

export function plural(name: string): string {
  if (/(ss|us|x|z|ch|sh)$/.test(name)) return `${name}es`;
  if (name.endsWith("s")) return name;
  return /[b-df-hj-np-tv-z]y$/i.test(name) && name.endsWith("y") ? `${name.slice(0, -1)}ies` : `${name}s`;
}

/** The singulars that a plural name may come from, likeliest first. */
export function singulars(name: string): string[] {
  const guesses = [name.replace(/ies$/, "y"), name.replace(/(ss|us|x|z|ch|sh)es$/, "$1"), name.slice(0, -1)];
  return guesses.filter((guess) => guess !== name && guess !== "" && plural(guess) === name);
}

export function inCase(name: string, fieldCase: FieldCase | undefined): string {
  if (!fieldCase) return name;
  // Underscores at the ends, as in `_links`, are part of the name and not a way to join words.
  const [, before = "", middle = "", after = ""] = /^(_*)(.*[^_])?(_*)$/s.exec(name) ?? [];
  const words = wordsOf(middle);
  const joined =
    fieldCase === "snake"
      ? words.join("_")
      : words.map((word, at) => (at > 0 ? capitalised(word) : word)).join("");
  return before + joined + after;
}

/** Spells a name in ASCII: accents go and other letters become code points, so `größe` is `gro_u00dfe`. */
export function toAscii(name: string): string {
  if (/^(?!_u)[\w.-]*$/.test(name)) return name;
  return name
    .replace(/(?![a-zA-Z])\p{Script=Latin}/gu, (letter) => letter.normalize("NFKD").replace(/\p{M}/gu, ""))
    .replace(/[^\w.-]/gu, (letter) => `_u${(letter.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`)
    .replace(/^_(?=u[0-9a-f]{4})/, "");
}
