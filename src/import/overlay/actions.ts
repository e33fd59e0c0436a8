// Mends as the actions of an OpenAPI Overlay document, each with the reason why it is there.
import { groupBy } from "../../json/collections.js";
import { canonical, getOwn, isObject, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { movedBranches, type Mend } from "./changes.js";
import { reasonForMend } from "./reasons.js";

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

/** More names in one target would make its line hard to read. */
const MOST_NAMES = 6;

/** Where only the keyword of a choice differs, its branches still come from the rule. */
function actionsFor(mend: Mend, root: JsonObject): JsonObject[] {
  const { path, removals, update } = mend;
  const move = movedBranches(mend, root);
  if (!move || !isObject(update)) return replacingActions(mend, root);
  const others = removals.filter(([key]) => key !== move.from);
  const source = targetOf(root, [...path, move.from]);
  return [
    ...replacingActions({ ...mend, removals: others, update: { ...update, [move.to]: [] } }, root),
    { target: targetOf(root, [...path, move.to]), copy: source },
    { target: source, remove: true },
  ];
}

function replacingActions({ path, removals, update }: Mend, root: JsonObject): JsonObject[] {
  const byParent = groupBy(removals, (removal) => JSON.stringify(removal.slice(0, -1)));
  const removing = Array.from(byParent.values(), (group) => ({
    target: targetOf(
      root,
      [...path, ...group[0].slice(0, -1)],
      group.flatMap((removal) => removal.slice(-1)),
    ),
    remove: true,
  }));
  return [...removing, ...(update ? [{ target: targetOf(root, path), update }] : [])];
}

/** Parts that lie side by side and only get the same update share one action. */
function sharedActions(mends: readonly Mend[], root: JsonObject): JsonObject[] {
  const alike = groupBy(mends, (mend): unknown => {
    const { path, removals, update = null } = mend;
    const isAlone = removals.length > 0 || typeof path.at(-1) !== "string";
    return isAlone ? mend : canonical([path.slice(0, -1), update]);
  });
  return [...alike.values()].flatMap((group) => {
    const [{ path, update = null }, another] = group;
    if (!another) return actionsFor(group[0], root);
    const names = group.flatMap((mend) => mend.path.slice(-1));
    return Array.from({ length: Math.ceil(names.length / MOST_NAMES) }, (_, row) => ({
      target: targetOf(root, path.slice(0, -1), names.slice(row * MOST_NAMES, (row + 1) * MOST_NAMES)),
      update,
    }));
  });
}

/** `root` is the spec that the mends were found in. Those with one reason stand together. */
export function groupsOfActions(mends: readonly Mend[], root: JsonObject): ActionGroup[] {
  return Array.from(
    groupBy(mends, (mend) => reasonForMend(mend, root)),
    ([reason, group]) => ({ reason, actions: sharedActions(group, root) }),
  );
}
