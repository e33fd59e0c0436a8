// Text pasted from a web page has no-break spaces for spaces. YAML takes them for letters.
export const NO_BREAK = /[\xa0\u2007\u202f]/g;

export function hasNoBreakSpace(text: string): boolean {
  return text.search(NO_BREAK) >= 0;
}

export function withPlainSpaces(text: string): string {
  return text.replace(NO_BREAK, " ");
}

/** An unquoted key that has swallowed its indentation or its value, which no one means. */
export function isMisreadKey(key: string): boolean {
  return /(?:^|:)[\xa0\u2007\u202f]/.test(key);
}

/** Unquoted text where a map's entry or a list's item would stand, and in the form of one. */
export function isMisreadEntry(before: string, value: string): boolean {
  return /^[ -]*$/.test(before) && /^(?:-|[a-z$][\w-]*:)[\xa0\u2007\u202f]/.test(value);
}

/** An unquoted value that would mean something else with a plain space. */
export function hasDoubtfulSpace(value: string): boolean {
  return /^(?:-|[\w$-]+:)?[\xa0\u2007\u202f]|[\xa0\u2007\u202f](?:#|$)/.test(value);
}
