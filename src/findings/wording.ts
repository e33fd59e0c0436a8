const MOST_JOINED = 12;

/** A name that a user chose, as messages show it. */
export function quoted(name: string | number): string {
  return `\`${name}\``;
}

/** Joins words as `a`, `a and b` or `a, b and c`. A long list ends in a count. */
export function joined(words: readonly string[], conjunction: "and" | "or", most = MOST_JOINED): string {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** A JSON Schema type as prose: `an integer`, `a list`, `null`. */
export function typeInWords(type: string): string {
  if (type === "null") return type;
  if (type === "array") return "a list";
  return `${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
