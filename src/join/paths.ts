import { describePlace } from "../findings/source.js";
import { groupBy } from "../json/collections.js";
import { canonical, entriesAt, getOwn, isObject, setOwn, type JsonObject } from "../json/json.js";
import { fromLocalRef, toPointer, type Path } from "../json/pointer.js";
import { partsAt } from "../spec/places.js";
import { referencesOf } from "../spec/references.js";
import { dereference } from "../spec/resolve.js";
import { METHODS, routeShape } from "../spec/routes.js";
import { versionOf, webhooksKey } from "../spec/version.js";
import { reportOnPart, type Part } from "./part.js";

const INTO_PATHS = "#/paths/";

/** openapi-merge puts the prefix before paths and links, but not into a `$ref` or a percent-encoded link. */
export function prefixReferences({ root, prefix }: Part): void {
  if (prefix === "") return;
  for (const { holder, key, ref } of referencesOf(root, (each) => each.startsWith(INTO_PATHS))) {
    setOwn(holder, key, `#${toPointer(["paths", prefix])}${ref.slice(INTO_PATHS.length)}`);
  }
  for (const { node } of partsAt(root, "link")) {
    const target = fromLocalRef(String(node.operationRef));
    if (target) node.operationRef = `#${toPointer(target)}`;
  }
}

interface Route {
  readonly part: Part;
  readonly path: Path;
  /** With the part's prefix. */
  readonly route: string;
  readonly item: JsonObject;
}

function routesOf(part: Part, section: string): Route[] {
  return entriesAt(part.root, section).flatMap(([key, item]) => {
    if (!isObject(item) || (section === "paths" && key.startsWith("x-"))) return [];
    return { part, path: [section, key], route: section === "paths" ? part.prefix + key : key, item };
  });
}

/** Reports the paths or webhooks that two specs cannot share. openapi-merge would name only the first, and no line. */
export function checkRoutes(part: Part, earlier: readonly Part[]): void {
  for (const section of ["paths", webhooksKey(versionOf(part.root))]) {
    const remedy = section === "paths" ? undefined : "Rename one of the two webhooks.";
    const byShape = groupBy(
      earlier.flatMap((each) => routesOf(each, section)),
      ({ route }) => routeShape(route),
    );
    for (const own of routesOf(part, section)) {
      for (const other of byShape.get(routeShape(own.route)) ?? []) {
        const { key, why } = conflict(own, other) ?? {};
        const below = key === undefined ? [] : [key];
        const place = describePlace(other.part.origins.at(other.part.root, [...other.path, ...below]));
        if (why) reportOnPart(part, "join-conflict", [...own.path, ...below], `${why} at ${place}.`, remedy);
      }
    }
  }
}

function conflict(own: Route, other: Route): { key?: string; why: string } | undefined {
  const { route } = own;
  if (route !== other.route) return { why: `\`${route}\` matches the same URLs as \`${other.route}\`` };
  const methodsOf = ({ part, item }: Route): string[] =>
    METHODS.filter((method) => dereference(part.root, item, [])?.node[method]);
  const method = methodsOf(own).find((each) => methodsOf(other).includes(each));
  if (method) return { key: method, why: `\`${method.toUpperCase()} ${route}\` is also` };
  const key = Object.keys({ ...own.item, ...other.item })
    .filter((each) => !METHODS.some((name) => name === each))
    .find(
      (each) =>
        each === "$ref" ||
        canonical(getOwn(own.item, each) ?? null) !== canonical(getOwn(other.item, each) ?? null),
    );
  return key === undefined
    ? undefined
    : { key, why: `\`${route}\` does not have the same \`${key}\` as the one` };
}
