/** Controls, separators and direction marks, which a terminal obeys, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Users' text with each character that could steer a terminal spelled out, as `\u001b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Prose made printable, its line ends and tabs read as spaces. */
export function printableLine(text: string): string {
  return printable(text.trim().replace(/[\t\n\r][\t\n\r ]*/g, " "));
}
