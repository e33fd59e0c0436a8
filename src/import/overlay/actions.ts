// Mends as the actions of an OpenAPI Overlay document, each with the reason why it is there.
import { joined } from "../../findings/wording.js";
import { groupBy } from "../../json/collections.js";
import { getOwn, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { writeDocument } from "../../json/write.js";
import { placeAt } from "../../spec/places.js";
import { OPERATION_KEYS } from "../../spec/routes.js";
import { CHOICE_KEYWORDS } from "../schemas/plain-forms.js";
import type { Mend } from "./changes.js";

/** Actions with one reason. */
export interface ActionGroup {
  readonly reason: string;
  readonly actions: readonly JsonObject[];
}

export function pathString(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A parameter is selected by its name, so that the overlay still fits once others are added. */
function selectorOf(key: string | number, node: Json | undefined): string {
  if (typeof key === "string") return pathString(key);
  const [name, place, ref] = ["name", "in", "$ref"].map((field) => textAt(node, field));
  if (name !== undefined && place !== undefined)
    return `?@.name == ${pathString(name)} && @.in == ${pathString(place)}`;
  return ref?.startsWith("#/components/parameters/") ? `?@['$ref'] == ${pathString(ref)}` : String(key);
}

/** The JSONPath of a part of `root` or, given `keys`, of those under it. */
export function targetOf(root: JsonObject, path: Path, keys: Path = []): string {
  let node: Json | undefined = root;
  const segment = (group: Path): string => {
    const [only, another] = group;
    if (another === undefined && typeof only === "string" && /^[a-z_]\w*$/i.test(only)) return `.${only}`;
    return `[${group.map((key) => selectorOf(key, getOwn(node, key))).join(", ")}]`;
  };
  const segments = path.map((key) => {
    const text = segment([key]);
    node = getOwn(node, key);
    return text;
  });
  return `$${segments.join("")}${keys.length > 0 ? segment(keys) : ""}`;
}

const REASONS: readonly (readonly [keys: RegExp, reason: string])[] = [
  [/^(description|summary)$/, "No comment can hold this text here, exactly as it is."],
  [/^examples?$/, "@example takes one short value of a schema, which must be valid."],
  [/^x-/, "This extension is long, or stands where no annotation can."],
  [/^(oneOf|anyOf)$/, "No choice in a dictionary has exactly these branches, so they replace the rule's."],
  [/^(allOf|\$ref)$/, "No rule or spread combines schemas in exactly this way."],
  [/^not$/, "A rule has no `not` but the one that keeps the overlapping branches of a choice apart."],
  [/^besideRef$/, "OpenAPI 3.0 ignores the keywords beside a $ref, so a rule cannot state them."],
  [/^nullable$/, "Tools read this use of nullable in different ways, so it stays as it was written."],
  [/^type$/, "A rule always states the type that its other keywords imply, and this schema does not."],
];

function reasonFor({ keys, path, isRestated, update }: Mend): string {
  const place = placeAt(path);
  if (place === "responses" && !update)
    return "An endpoint with no 2xx response gets a 200, which this one has not.";
  if (place === "root" || place === "components")
    return `No rule or endpoint holds the spec's ${joined(keys, "or")}.`;
  if (place === "media" && keys.every((key) => key.startsWith("example")))
    return "These examples take the place of generated ones.";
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

/** `root` is the spec that the mends were found in. */
export function stepsFor(mends: readonly Mend[], root: JsonObject): ActionGroup[] {
  return mends.map((mend) => {
    const { path, removals, update } = mend;
    const byParent = groupBy(removals, (removal) => JSON.stringify(removal.slice(0, -1)));
    const removing = Array.from(byParent.values(), (group) => ({
      target: targetOf(
        root,
        [...path, ...group[0].slice(0, -1)],
        group.flatMap((removal) => removal.slice(-1)),
      ),
      remove: true,
    }));
    return {
      reason: reasonFor(mend),
      actions: [...removing, ...(update ? [{ target: targetOf(root, path), update }] : [])],
    };
  });
}

/** Steps with one reason stand together, under one comment. `ordered` must run first, and as they are. */
export function overlayText(ordered: readonly ActionGroup[], steps: readonly ActionGroup[]): string {
  const grouped = Array.from(
    groupBy(steps, ({ reason }) => reason),
    ([reason, group]) => ({ reason, actions: group.flatMap(({ actions }) => actions) }),
  );
  const parts = [...ordered, ...grouped].map(({ reason, actions }) =>
    `# ${reason.replace(/[^ -~]/g, "?")}\n${writeDocument([...actions], "yaml")}`.replace(/^(?=.)/gm, "  "),
  );
  const head = "overlay: 1.1.0\ninfo:\n  title: What the dictionary does not say\n  version: 1.0.0\n";
  return `${head}actions:\n${parts.join("\n")}`;
}
