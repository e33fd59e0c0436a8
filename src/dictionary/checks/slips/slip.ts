import { finding, type Finding, type Fix } from "../../../findings/finding.js";
import type { Span } from "../../../findings/source.js";

/** A note on something valid: what it was read as, and how to write what may have been meant. */
export function slip(span: Span, message: string, remedy: string, fixes?: readonly Fix[]): Finding {
  return finding("possible-mistake", span, message, { remedy, fixes });
}
