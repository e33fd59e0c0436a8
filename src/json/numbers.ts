// Finds decimals that lose digits when read, since a double keeps only about 16.
import { finding, type Finding } from "../findings/finding.js";
import { textOf, type Span } from "../findings/source.js";

/** A key that is the same for all spellings of a number's digits: `1.50` and `15e-1` both give `15e1`. */
function spellingOf(text: string): string {
  const [, whole = "", fraction = "", power = "0"] = /^[-+]?(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  const digits = (whole + fraction).replace(/^0+/, "");
  const significant = digits.slice(0, digits.search(/(?<!0)0*$/));
  return significant && `${significant}e${digits.length - fraction.length + Number(power)}`;
}

/** Reports a decimal that has more digits than a double keeps. Integers keep all theirs, as a `bigint`. */
export function inexactNumber(span: Span): Finding[] {
  const text = textOf(span);
  if (!/^[-+]?(?=.*[.e])(?=.{16}|.*e-\d{3})[\d.]+(e[-+]?\d+)?$/i.test(text)) return [];
  const kept = Number(text);
  if (!Number.isFinite(kept) || spellingOf(String(kept)) === spellingOf(text)) return [];
  return [finding("inexact-number", span, `This number has too many digits, so it is read as ${kept}.`)];
}
