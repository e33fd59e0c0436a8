import type { Finding } from "../../findings/finding.js";
import { canonical } from "../../json/json.js";
import { badAnnotation } from "../annotations/refuse.js";
import { describes } from "../meaning/describes.js";
import { tagsOf } from "../meaning/tags.js";
import { branchName, isNull, type Types } from "../meaning/types.js";
import type { Type } from "../model.js";
import { inCase } from "../spelling.js";

/**
 * Checks that each branch of a `discriminated_oneof` has a tag of its own. If an enum rule has the tag
 * field's name, it must list each tag.
 */
export function checkDiscriminator(type: Type, types: Types): Finding[] {
  if (type.kind !== "choice" || !type.discriminator) return [];
  const { value: field, span } = type.discriminator;
  const ofField = types.rules.get(field) ?? types.rules.get(inCase(field, "camel"));
  const owners = new Map<string, string>();
  return types.leavesOf(type).flatMap((leaf) => {
    const name = branchName(leaf.type);
    const tags = tagsOf(types, leaf, field);
    if (isNull(leaf)) return [];
    if (tags.length === 0 || leaf.rule === undefined) {
      const remedy = `Start its rule with its tag, as in \`${name} = "tag" + ... ;\`.`;
      return badAnnotation(
        span,
        `The branch \`${name}\` has no leading literal to send as \`${field}\`.`,
        remedy,
      );
    }
    return tags.flatMap((tag) => {
      const earlier = owners.get(String(tag));
      owners.set(String(tag), name);
      if (earlier !== undefined) {
        return badAnnotation(
          span,
          `\`${earlier}\` and \`${name}\` both have the tag ${canonical(tag)}.`,
          "Give each its own.",
        );
      }
      if (!ofField || types.resolve(ofField.type).base.kind !== "enum" || describes(types, ofField.type, tag))
        return [];
      const message = `\`${name}\` has the tag ${canonical(tag)}, which the rule \`${ofField.name}\` does not list.`;
      return badAnnotation(span, message, `Add it to \`${ofField.name}\`, or correct the tag.`);
    });
  });
}
