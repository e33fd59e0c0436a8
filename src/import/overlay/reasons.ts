// Why a part of the spec is in an overlay and not in the dictionary, for the comment above its actions.
import { joined } from "../../findings/wording.js";
import type { JsonObject } from "../../json/json.js";
import { placeAt } from "../../spec/places.js";
import { OPERATION_KEYS } from "../../spec/routes.js";
import { versionOf } from "../../spec/version.js";
import { CHOICE_KEYWORDS } from "../schemas/plain-forms.js";
import { movedBranches, type Mend } from "./changes.js";

const REASONS: readonly (readonly [keys: RegExp, reason: string])[] = [
  [/^(description|summary)$/, "No comment can hold this text here, exactly as it is."],
  [/^examples?$/, "@example takes one short value of a schema, which must be valid."],
  [/^x-/, "This extension is long, or stands where no annotation can."],
  [/^(oneOf|anyOf)$/, "No choice in a dictionary has exactly these branches, so they replace the rule's."],
  [/^(allOf|\$ref)$/, "No rule or spread combines schemas in exactly this way."],
  [/^not$/, "A rule has no `not` but the one that keeps the overlapping branches of a choice apart."],
  [/^besideRef$/, "OpenAPI 3.0 ignores the keywords beside a $ref, so a rule cannot state them."],
  [/^nullable$/, "Tools read this use of nullable in different ways, so it stays as it was written."],
  [/^discriminator$/, "The choice does not state this discriminator. Add a new branch to its mapping too."],
  [/^callbacks$/, "An endpoint has no callbacks. The schemas that they refer to are rules."],
  [/^type$/, "A rule always states the type that its other keywords imply, and this schema does not."],
];

export function reasonForMend(mend: Mend, root: JsonObject): string {
  const { path, update } = mend;
  const move = movedBranches(mend, root);
  if (!move) return reasonForKeys(mend, versionOf(root) === "3.0");
  const keys = mend.keys.filter((key) => key !== move.from && key !== move.to);
  const moved = `The choice gives ${move.from}, and the spec has its branches under ${move.to}.`;
  return keys.length > 0
    ? `${moved} ${reasonForKeys({ path, update, keys, removals: [] }, versionOf(root) === "3.0")}`
    : moved;
}

function reasonForKeys({ keys, path, isRestated, update }: Mend, isOpenApi30: boolean): string {
  const place = placeAt(path);
  if (place === "responses" && !update)
    return "An endpoint with no 2xx response gets a 200, which this one has not.";
  if (place === "root" || place === "components")
    return `No rule or endpoint holds the spec's ${joined(keys, "or")}.`;
  if (place === "media" && keys.every((key) => key.startsWith("example")))
    return "These examples take the place of generated ones.";
  if (place === "media" && !update && keys.join() === "encoding")
    return "A build says how the files of a form are sent, and the spec did not. Delete this to say so.";
  if (!isOpenApi30 && keys.join() === "nullable" && !isRestated)
    return "Since OpenAPI 3.1, nullable has no effect. Delete this, and write `| null` in the rule if null is sent.";
  if (place === "pathItem" && !keys.some((key) => OPERATION_KEYS.includes(key)))
    return "An endpoint says nothing of its path as a whole.";
  if (keys.includes("enum") && CHOICE_KEYWORDS.some((key) => keys.includes(key)))
    return "An enum has no title or description for each value, so this replaces it. Add a new value here too.";
  const known = place.endsWith("[]")
    ? []
    : REASONS.filter(([pattern]) => keys.some((key) => pattern.test(key)));
  const others = keys.filter((key) => !known.some(([pattern]) => pattern.test(key)));
  const named = others.length > 5 ? [...others.slice(0, 4), `${others.length - 4} more`] : others;
  return [
    ...known.map(([, reason]) => reason),
    ...(others.length > 0 ? [`The dictionary has no exact form for ${joined(named, "and")} here.`] : []),
    ...(isRestated ? ["The schema is written again, so change it here too."] : []),
  ].join(" ");
}
