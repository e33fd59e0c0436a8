import type { Code } from "../findings/codes.js";
import type { Finding } from "../findings/finding.js";
import { findingAt, type Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";

/** One of the specs to join. The steps change it in place, and leave their findings with it. */
export interface Part extends Spec {
  /** What goes before the spec's paths: nothing, or a path without a final slash. */
  readonly prefix: string;
  readonly findings: Finding[];
}

export function reportOnPart(part: Part, code: Code, path: Path, message: string, remedy?: string): void {
  part.findings.push(findingAt(part, code, path, message, remedy));
}
