import { quoted } from "../findings/wording.js";
import type { Json } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import type { SchemaChecker } from "../schema/checker.js";
import type { Located } from "../spec/resolve.js";

/** A value in a payload, and where it stands. */
export interface PayloadPart<T extends Json = Json> {
  readonly value: T;
  readonly at: Path;
}

export interface PayloadFault {
  /** The path of the fault in the payload. */
  readonly at: Path;
  /** The path in the spec of the keyword that asks for something else. */
  readonly asked: Path;
  /** The fault as a sentence, without its full stop. */
  readonly text: string;
  readonly remedy?: string;
  /** A sentence that names the branch which the value was judged by. */
  readonly branch?: string;
  /** The fields that are missing, if that is the fault. */
  readonly missing?: readonly string[];
}

export interface FaultFinder {
  readonly checker: SchemaChecker;
  /** Why a schema refuses a value. Empty if it accepts it. */
  faults(schema: Located, subject: PayloadPart): PayloadFault[];
}

/** How messages name a place in a payload: `recipients[0].zip`. */
export function nameAt(at: Path): string {
  const steps = at.map((key) =>
    typeof key === "string" && /^[\p{L}\p{N}_$-]+$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return at.length === 0 ? "the payload" : quoted(steps.join("").replace(/^\./, ""));
}
