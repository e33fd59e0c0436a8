// Splits names into words, and numbers a name that is already taken.

/** A name's words, in lower case: `userIDs` gives `user`, `ids`. Digits stay with the word before. */
export function wordsOf(name: string): string[] {
  // ASCII names take a fast path, because patterns with Unicode classes are slow to compile and to run.
  if (/^[a-z\d_]+(?:[A-Z][a-z\d_]+)*$/.test(name))
    return name.match(/[A-Z]?[a-z\d]+|[A-Z]/g)?.map((word) => word.toLowerCase()) ?? [];
  return name
    .replace(/([\p{Ll}\p{Nd}])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(?=\p{Lu}(?!s\b)\p{Ll})/gu, "$1 ")
    .split(/[^\p{L}\p{M}\p{Nd}]+/u)
    .filter((word) => word !== "")
    .map((word) => word.toLowerCase());
}

/** The stem with the first number that makes a free name: `Error2`, else `Error3`, and so on. */
export function numbered(stem: string, isTaken: (name: string) => boolean, from = 2): string {
  let number = from;
  while (isTaken(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/**
 * Returns a function that makes each name unique by numbering it: `Error`, then `Error2`. With no
 * `separator`, `_` comes before the number only after a digit: `v1`, then `v1_2`.
 */
export function uniqueNamer(taken: Iterable<string> = [], separator?: string): (wanted: string) => string {
  const names = new Set(taken);
  const lastNumber = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    if (names.has(wanted)) {
      const stem = wanted + (separator ?? (/\d$/.test(wanted) ? "_" : ""));
      name = numbered(stem, (each) => names.has(each), lastNumber.get(wanted));
      lastNumber.set(wanted, Number(name.slice(stem.length)));
    }
    names.add(name);
    return name;
  };
}

/** A name without case and separators, which generators drop: `userId` and `user_id` are one class. */
export function classOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}
