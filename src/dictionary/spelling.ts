import { capitalised } from "../findings/wording.js";

export type FieldCase = "snake" | "camel";

export function plural(name: string): string {
  if (/(ss|us|x|z|ch|sh)$/.test(name)) return `${name}es`;
  if (name.endsWith("s")) return name;
  return /[b-df-hj-np-tv-z]y$/i.test(name) && name.endsWith("y") ? `${name.slice(0, -1)}ies` : `${name}s`;
}

/** The names whose plural this is, likeliest first. */
export function singulars(name: string): string[] {
  const guesses = [name.replace(/ies$/, "y"), name.replace(/(ss|us|x|z|ch|sh)es$/, "$1"), name.slice(0, -1)];
  return guesses.filter((guess) => guess !== name && guess !== "" && plural(guess) === name);
}

/** `userIDs` has two words and `HTTPCode` has two; digits stay with the word before them. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([\p{Ll}\p{Nd}])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(?=\p{Lu}(?!s\b)\p{Ll})/gu, "$1 ")
    .split(/[^\p{L}\p{M}\p{Nd}]+/u)
    .filter((word) => word !== "")
    .map((word) => word.toLowerCase());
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

/** Hands out each wanted name once, and after that with a number. */
export function uniqueNamer(taken: Iterable<string> = []): (wanted: string) => string {
  const names = new Set(taken);
  const nextNumber = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    let number = nextNumber.get(wanted) ?? 2;
    while (names.has(name)) name = `${wanted}${/\d$/.test(wanted) ? "_" : ""}${number++}`;
    nextNumber.set(wanted, number);
    names.add(name);
    return name;
  };
}
