import { finding, type Finding } from "../findings/finding.js";
import { describePlace, type Source } from "../findings/source.js";
import { capitalised } from "../findings/wording.js";
import type { Spec } from "../json/origins.js";
import { SchemaChecker } from "../schema/checker.js";
import { faultFinderFor } from "./faults.js";
import { readPayload } from "./read-payload.js";
import type { PayloadSchema } from "./target.js";

/** A check of payloads against one schema. A finding stands in the payload, and names the line that it breaks. */
export function payloadValidator(
  spec: Spec,
  { schema, direction }: PayloadSchema,
): (payload: Source) => readonly Finding[] {
  const finder = faultFinderFor(new SchemaChecker(spec.root, direction));
  return (source) => {
    const { value: payload, findings } = readPayload(source);
    if (!payload) return findings;
    return finder
      .faults(schema, { value: payload.root, at: [] })
      .map(({ at, asked, text, branch, remedy }) => {
        const statement = `${capitalised(text)} (${describePlace(spec.origins.at(spec.root, asked))}).`;
        const message = branch ? `${statement} ${branch}` : statement;
        return finding("payload-invalid", payload.origins.at(payload.root, at), message, {
          remedy,
          path: asked,
        });
      });
  };
}
