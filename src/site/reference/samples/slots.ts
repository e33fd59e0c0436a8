import type { PlainRequest } from "../../../postman/plain-requests.js";

/**
 * The library lays a call out, but does not escape all that it pastes in, and rounds long numbers. So it is given
 * harmless names, and the real texts take their places afterwards.
 */
export class Slots {
  readonly #fillings: { readonly code: string; readonly isExpression: boolean }[] = [];

  /** `escape` makes a text fit to stand between the quotes that the library writes. */
  constructor(private readonly escape: (text: string) => string) {}

  text(text: string): string {
    return this.#add(this.escape(text), false);
  }

  /** Takes the place of the quotes too. */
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

/** With this type, each of the library's clients takes a body as one text. */
export const ANY_TEXT = "application/octet-stream";
