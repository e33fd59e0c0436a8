import { finding, type Finding, type Fix } from "../../../findings/finding.js";
import type { Span } from "../../../findings/source.js";

/** Notes valid text that is probably a mistake: how it was read, and how to write what was meant. */
export function slip(span: Span, message: string, remedy: string, fixes?: readonly Fix[]): Finding {
  return finding("possible-mistake", span, message, { remedy, fixes });
}
