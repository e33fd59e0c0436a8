import { finding, type Finding } from "../../findings/finding.js";
import { describePlace, type Span } from "../../findings/source.js";

const REMEDY = "Join the two entries, or remove one.";

export function duplicateKey(key: string, span: Span, earlier: Span): Finding {
  const message = `The key \`${key}\` is already in this map, at ${describePlace(earlier, span)}.`;
  return finding("yaml-syntax", span, message, { remedy: REMEDY });
}

/** The one fault of YAML that leaves a file readable, and that a Spectral ruleset may allow. */
export function isDuplicateKey({ code, remedy }: Finding): boolean {
  return code === "yaml-syntax" && remedy === REMEDY;
}
