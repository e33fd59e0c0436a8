import { describePlace } from "../findings/source.js";
import { groupBy } from "../json/collections.js";
import { entriesAt, isObject, setOwn, type JsonObject } from "../json/json.js";
import { fromLocalRef, toPointer, type Path } from "../json/pointer.js";
import { operationsOf, type Operation, type PATH_SECTIONS } from "../spec/operations.js";
import { partsAt } from "../spec/places.js";
import { referencesOf } from "../spec/references.js";
import { requestLine, routeShape } from "../spec/routes.js";
import { versionOf, webhooksKey } from "../spec/version.js";
import { reportOnPart, type Part } from "./part.js";

const INTO_PATHS = "#/paths/";

/**
 * Puts the spec's prefix into `$ref`s to its paths, and decodes its links, since openapi-merge would miss
 * both.
 */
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
  /** The path, with its spec's prefix. */
  readonly route: string;
  readonly operations: readonly Operation[];
}

export type RouteSection = (typeof PATH_SECTIONS)[number];

/** The sections whose path items are joined. */
export function routeSections(root: JsonObject): RouteSection[] {
  return ["paths", webhooksKey(versionOf(root))];
}

function routesOf(part: Part, section: RouteSection): Route[] {
  const byKey = groupBy(operationsOf(part.root, section), ({ route }) => route);
  return entriesAt(part.root, section).flatMap(([key, item]) => {
    if (!isObject(item) || (section === "paths" && key.startsWith("x-"))) return [];
    const route = section === "paths" ? part.prefix + key : key;
    return { part, path: [section, key], route, operations: byKey.get(key) ?? [] };
  });
}

/** Reports paths or webhooks that two specs cannot share. openapi-merge names only the first, and no line. */
export function checkRoutes(part: Part, earlier: readonly Part[]): void {
  for (const section of routeSections(part.root)) {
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
  const taken = new Set(other.operations.map(({ method }) => method));
  const twice = own.operations.find(({ method }) => taken.has(method));
  return twice && { key: twice.method, why: `\`${requestLine({ method: twice.method, route })}\` is also` };
}
