// Merges the tags and extensions that two specs have under one name. openapi-merge keeps only the earlier
// one, so the later one's content is added to that first.
import { describePlace } from "../findings/source.js";
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  listAt,
  setOwn,
  textAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../json/json.js";
import { valueAt, type Path } from "../json/pointer.js";
import { partsAt } from "../spec/places.js";
import { reportOnPart, type Part } from "./part.js";
import { routeSections } from "./paths.js";

const TAG_GROUPS = "x-tagGroups";

/** Adds the part's tags and extensions to their namesakes in `joined`, and reports what cannot be kept. */
export function uniteRootKeys(part: Part, joined: JsonObject, earlier: readonly Part[]): void {
  const leaveOut = (name: string, path: Path, pathIn: (root: JsonObject) => Path = () => path): void => {
    const owner = earlier.find(({ root }) => valueAt(root, pathIn(root)) !== undefined) ?? part;
    const place = describePlace(owner.origins.at(owner.root, pathIn(owner.root)));
    reportOnPart(part, "join-change", path, `This ${name} is left out, for the one at ${place}.`);
  };
  for (const path of otherKeys(part.root)) {
    const [value, other] = [valueAt(part.root, path), valueAt(joined, path)];
    if (value === undefined || other === undefined || canonical(value) === canonical(other)) continue;
    const key = String(path.at(-1));
    const union = key.startsWith("x-") || key === "webhooks" ? unionOf(other, value) : undefined;
    if (union === undefined) leaveOut(`\`${key}\``, path);
    else setOwn(valueAt(joined, path.slice(0, -1)) as JsonObject, key, union);
  }
  const tags = new Map(listAt(joined, "tags").map((tag) => [getOwn(tag, "name"), tag]));
  for (const [index, tag] of listAt(part.root, "tags").entries()) {
    const name = getOwn(tag, "name");
    const namesake = tags.get(name);
    if (!isObject(tag) || !isObject(namesake)) continue;
    for (const [key, value] of Object.entries(tag)) {
      const other = getOwn(namesake, key);
      if (other === undefined) setOwn(namesake, key, value);
      else if (canonical(other) !== canonical(value)) {
        const indexIn = (root: JsonObject): number =>
          listAt(root, "tags").findIndex((each) => getOwn(each, "name") === name);
        leaveOut(`\`${key}\` of the tag \`${name}\``, ["tags", index, key], (root) => [
          "tags",
          indexIn(root),
          key,
        ]);
      }
    }
  }
}

/** The paths of the keys that no other step of the join looks after. */
function otherKeys(root: JsonObject): Path[] {
  const joinedElsewhere: string[] = ["openapi", "components", "tags", ...routeSections(root)];
  const extensions = ["paths", "components"].flatMap((section) =>
    entriesAt(root, section).flatMap(([key]) => (key.startsWith("x-") ? [[section, key]] : [])),
  );
  return [
    ...Object.keys(root).flatMap((key) => (joinedElsewhere.includes(key) ? [] : [[key]])),
    ...extensions,
  ];
}

/**
 * Merges two values, or gives undefined if they contradict each other. List items with one `name` are merged
 * too.
 */
function unionOf(earlier: Json, later: Json): Json | undefined {
  if (Array.isArray(earlier) && Array.isArray(later)) {
    const identityOf = (item: Json): string => canonical(getOwn(item, "name") ?? item);
    const indexes = new Map(earlier.map((item, index) => [identityOf(item), index]));
    const items = [...earlier];
    for (const item of later) {
      const index = indexes.get(identityOf(item));
      const union = index === undefined ? undefined : unionOf(items[index] ?? null, item);
      if (index === undefined || union === undefined) items.push(item);
      else items[index] = union;
    }
    return items;
  }
  if (!isObject(earlier) || !isObject(later))
    return canonical(earlier) === canonical(later) ? earlier : undefined;
  const map = { ...earlier };
  for (const [key, value] of Object.entries(later)) {
    const other = getOwn(earlier, key);
    const union = other === undefined ? value : unionOf(other, value);
    if (union === undefined) return undefined;
    setOwn(map, key, union);
  }
  return map;
}

/** Gives the tags of each spec without `x-tagGroups` a group, since Redoc hides ungrouped tags. */
export function groupLooseTags(joined: JsonObject, parts: readonly Part[]): void {
  const groups = listAt(joined, TAG_GROUPS);
  if (groups.length === 0) return;
  const grouped = new Set(groups.flatMap((group) => textsAt(group, "tags")));
  for (const part of parts.filter(({ root }) => listAt(root, TAG_GROUPS).length === 0)) {
    const declared = listAt(part.root, "tags").flatMap((tag) => textAt(tag, "name") ?? []);
    const used = partsAt(part.root, "operation").flatMap(({ node }) => textsAt(node, "tags"));
    const tags = [...new Set([...declared, ...used])].filter((tag) => !grouped.has(tag));
    if (tags.length === 0) continue;
    for (const tag of tags) grouped.add(tag);
    const name = textAt(part.root.info, "title") ?? "Other";
    joined[TAG_GROUPS] = unionOf(listAt(joined, TAG_GROUPS), [{ name, tags }]) ?? groups;
    const message = `Another spec has \`${TAG_GROUPS}\`, so this one's tags get the group \`${name}\`.`;
    reportOnPart(part, "join-change", ["tags"], message);
  }
}
