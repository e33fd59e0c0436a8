import { describePlace } from "../findings/source.js";
import { canonical, getOwn, isObject, setOwn, type Json, type JsonObject } from "../json/json.js";
import { toPointer } from "../json/pointer.js";
import { renameKeys } from "../spec/components.js";
import { dereference, METHODS, routeShape } from "../spec/operations.js";
import { partsAt } from "../spec/places.js";
import { referencesIn } from "../spec/references.js";
import { report, type Part } from "./part.js";

const INTO_PATHS = "#/paths/";

/** Puts `prefix` before each path, also in the references and links that name one. */
export function addPrefix({ root, origins }: Part, prefix: string): void {
  if (!isObject(root.paths) || prefix === "") return;
  renameKeys(root.paths, origins, (route) => (route.startsWith("x-") ? route : prefix + route));
  const isIntoPaths = (ref: Json | undefined): ref is string =>
    typeof ref === "string" && ref.startsWith(INTO_PATHS);
  const moved = (ref: string): string => `#${toPointer(["paths", prefix])}${ref.slice(INTO_PATHS.length)}`;
  for (const { holder, key, ref } of referencesIn({ node: root, place: "root", path: [] }, isIntoPaths)) {
    setOwn(holder, key, moved(ref));
  }
  for (const { node } of partsAt(root, "link")) {
    if (isIntoPaths(node.operationRef)) node.operationRef = moved(node.operationRef);
  }
}

interface Route {
  readonly part: Part;
  readonly route: string;
  readonly item: JsonObject;
}

/** Reports the paths or webhooks that two specs cannot share. They can share one with different methods. */
export function checkRoutes(parts: readonly Part[], section: string): void {
  const earlier = new Map<string, Route[]>();
  const remedy = section === "paths" ? undefined : "Rename one of the two webhooks.";
  for (const part of parts) {
    const items = part.root[section];
    for (const [route, item] of Object.entries(isObject(items) ? items : {})) {
      if (!isObject(item) || (section === "paths" && route.startsWith("x-"))) continue;
      const shape = routeShape(route);
      const others = earlier.get(shape) ?? [];
      for (const other of others.filter((each) => each.part !== part)) {
        const { key, why } = conflict({ part, route, item }, other) ?? {};
        if (!why) continue;
        const below = key === undefined ? [] : [key];
        const place = describePlace(other.part.origins.at(other.part.root, [section, other.route, ...below]));
        report(part, "join-conflict", [section, route, ...below], `${why} at ${place}.`, remedy);
      }
      earlier.set(shape, [...others, { part, route, item }]);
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
