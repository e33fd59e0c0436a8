import type { Finding } from "../../findings/finding.js";
import type { Annotation } from "../comments/content.js";
import type { Endpoint } from "../model.js";
import { badAnnotation } from "./refuse.js";
import { unquote } from "./values.js";

const FORM =
  "Write `@security SCHEME [SCOPE ...]`, with `+` between schemes that are needed together, and a line for each alternative.";

/** Adds the alternative that one `@security` line states. */
export function addSecurity({ security }: Endpoint, { text, span }: Annotation): Finding | undefined {
  const schemes = new Map<string, string[]>();
  // A scope may hold a `+`, so only one after a space or a scheme's name joins two schemes.
  for (const part of text === "none" ? [] : text.split(/(?<=\s|^[\w.-]+)\+/)) {
    const [scheme = "", ...scopes] = Array.from(
      part.matchAll(/"[^"]*"|[^\s,]+/g),
      ([word]) => unquote(word) ?? word,
    );
    if (!/^[\w.-]+$/.test(scheme) || scopes.some((scope) => /^(\||or$|and$)|[[\]]/.test(scope)))
      return badAnnotation(
        span,
        text === "" ? "`@security` names no scheme." : `\`${text}\` is not a security requirement.`,
        FORM,
      );
    if (scheme === "none")
      return badAnnotation(span, "`none` stands alone.", "Give `@security none` a line of its own.");
    if (schemes.has(scheme))
      return badAnnotation(
        span,
        `\`${scheme}\` is named twice.`,
        "Name it once, with all its scopes after it.",
      );
    schemes.set(scheme, [...new Set(scopes)]);
  }
  security.push({ value: schemes, span });
  return undefined;
}
