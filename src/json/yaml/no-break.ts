// Matches the no-break spaces of text pasted from a web page. YAML takes them for letters.
export const NO_BREAK = /[\xa0\u2007\u202f]/g;

export function hasNoBreakSpace(text: string): boolean {
  return text.search(NO_BREAK) >= 0;
}

export function withPlainSpaces(text: string): string {
  return text.replace(NO_BREAK, " ");
}

/** Whether a no-break space made an unquoted key take in its own indentation or its value. */
export function isMisreadKey(key: string): boolean {
  return /(?:^|:)[\xa0\u2007\u202f]/.test(key);
}

/** Whether a no-break space made a line such as `key: value` or `- item` read as one unquoted string. */
export function isMisreadEntry(before: string, value: string): boolean {
  return /^[ -]*$/.test(before) && /^(?:-|[a-z$][\w-]*:)[\xa0\u2007\u202f]/.test(value);
}

/** Whether an unquoted value has a no-break space where a plain space would give it another meaning. */
export function hasDoubtfulSpace(value: string): boolean {
  return /^(?:-|[\w$-]+:)?[\xa0\u2007\u202f]|[\xa0\u2007\u202f](?:#|$)/.test(value);
}
