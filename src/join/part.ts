import type { JOIN_CODES } from "../findings/codes/join.js";
import { finding, type Finding } from "../findings/finding.js";
import type { Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";

/** One of the specs to join. The steps change it in place, and leave their findings with it. */
export interface Part extends Spec {
  /** Empty, or a path without a final slash. */
  readonly prefix: string;
  readonly findings: Finding[];
}

export function reportOnPart(
  { root, origins, findings }: Part,
  code: keyof typeof JOIN_CODES,
  path: Path,
  message: string,
  remedy?: string,
): void {
  findings.push(finding(code, origins.at(root, path), message, { path, remedy }));
}
