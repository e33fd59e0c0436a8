// Says why a part of the spec is in an overlay and not in the dictionary, for the comment above its actions.
import { joined } from "../../findings/wording.js";
import type { JsonObject } from "../../json/json.js";
import { holdsNames, placeAt } from "../../spec/places.js";
import { OPERATION_KEYS } from "../../spec/routes.js";
import { versionOf } from "../../spec/version.js";
import type { Mend } from "./changes.js";

const REASONS: readonly (readonly [keys: RegExp, reason: string])[] = [
  [/^(description|summary)$/, "No comment stands for this part."],
  [/^examples?$/, "An annotation holds only a short, valid example of a schema, or a short one with a name."],
  [/^x-/, "This extension is long, or stands where no annotation can."],
  [/^(oneOf|anyOf)$/, "A rule is a choice or a record, not both."],
  [/^(allOf|parents|\$ref)$/, "`all_of` joins only open records."],
  [/^default$/, "The schema refuses this default, so a rule cannot state it."],
  [/^besideRef$/, "OpenAPI 3.0 ignores these keywords beside a $ref."],
  [
    /^discriminator$/,
    "@discriminator needs rules that all have its field, and take their tags. Add a new rule to this mapping too.",
  ],
  [/^callbacks$/, "@callback states only one POST to one address."],
];

export function reasonFor({ keys, path, isRestated, update }: Mend, root: JsonObject): string {
  const place = placeAt(path);
  if (place === "schema[]" && !update)
    return "Other actions here replace every use of these rules, so an edit of one would be lost.";
  if (place === "example[]") return "@sample holds only a valid example.";
  if (place === "root" || place === "components")
    return `No rule or endpoint holds the spec's ${joined(keys, "or")}.`;
  if (path[0] === "components" && path.length === 2)
    return `No operation in the dictionary refers to these ${path[1]}.`;
  if (versionOf(root) !== "3.0" && keys.join() === "nullable" && !isRestated)
    return "Since OpenAPI 3.1, nullable has no effect. Delete this, and write `| null` in the rule if null is sent.";
  if (place === "pathItem" && !keys.some((key) => OPERATION_KEYS.includes(key)))
    return "An endpoint says nothing of its path as a whole.";
  const known = holdsNames(place) ? [] : REASONS.filter(([pattern]) => keys.some((key) => pattern.test(key)));
  const others = keys.filter((key) => !known.some(([pattern]) => pattern.test(key)));
  const named = others.length > 5 ? [...others.slice(0, 4), `${others.length - 4} more`] : others;
  return [
    ...known.map(([, reason]) => reason),
    ...(others.length > 0 ? [`The dictionary has no exact form for ${joined(named, "and")} here.`] : []),
    ...(isRestated ? ["The schema is written again, so change it here too."] : []),
  ].join(" ");
}
