import type { PlainRequest } from "../../../postman/plain-requests.js";

/**
 * Placeholders for the texts of a code sample. The snippet library does not escape all that it pastes in, and
 * rounds long numbers, so it is given harmless names, which `fill` replaces afterwards.
 */
export class Slots {
  readonly #fillings: { readonly code: string; readonly isExpression: boolean }[] = [];

  /** `escape` makes a text fit to stand between the quotes that the library writes. */
  constructor(private readonly escape: (text: string) => string) {}

  text(text: string): string {
    return this.#add(this.escape(text), false);
  }

  /** A placeholder for code, which replaces the quotes around it too. */
  expression(code: string): string {
    return this.#add(code, true);
  }

  headers({ headers }: PlainRequest): { name: string; value: string }[] {
    return headers.map(([name, value]) => ({ name: this.text(name), value: this.text(value) }));
  }

  fill(code: string): string {
    return code.replace(/(b?['"])?slot-(\d+)-(['"])?/g, (_, opening = "", index: string, closing = "") => {
      const { code: filling = "", isExpression } = this.#fillings[Number(index)] ?? {};
      return isExpression ? filling : `${opening}${filling}${closing}`;
    });
  }

  #add(code: string, isExpression: boolean): string {
    return `slot-${this.#fillings.push({ code, isExpression }) - 1}-`;
  }
}

/** The name of the file that a sample sends. */
export const YOUR_FILE = "YOUR_FILE";

/** The media type with which each of the snippet library's clients takes a body as one text. */
export const ANY_TEXT = "application/octet-stream";
