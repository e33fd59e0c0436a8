import { jsonpath, JSONPathEnvironment, JSONPathQuery, type JSONValue } from "json-p3";
import { nearest } from "../../findings/nearest.js";
import { isContainer, isObject, type Json, type JsonContainer, type JsonObject } from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { valueAt, type Path } from "../../json/pointer.js";

export interface Match {
  readonly value: Json;
  readonly path: Path;
  /** The root has none. */
  readonly parent: JsonContainer | undefined;
}

/** A fragment wraps references, so a spec can nest deeper than any one file may. */
const ENVIRONMENT = new JSONPathEnvironment({ maxRecursionDepth: 4 * MAX_NESTING });

/** Throws if the text is not RFC 9535 JSONPath. */
export function compileJsonPath(text: string): JSONPathQuery {
  return ENVIRONMENT.compile(text);
}

/** Each node that the query selects, once. */
export function select(query: JSONPathQuery, root: JsonObject): Match[] {
  const matches = new Map<string, Match>();
  for (const { value, location: path } of query.lazyQuery(root as JSONValue)) {
    const parent = path.length === 0 ? undefined : valueAt(root, path.slice(0, -1));
    matches.set(JSON.stringify(path), {
      value: value as Json,
      path,
      parent: isContainer(parent) ? parent : undefined,
    });
  }
  return [...matches.values()];
}

/** For a query that selects nothing: the one that does, with its missing names respelt, or else where it ends. */
export function nearestTarget(query: JSONPathQuery, root: JsonObject): string {
  let reached = compileJsonPath("$");
  for (const segment of query.segments) {
    const extend = (segments: readonly jsonpath.JSONPathSegment[]): JSONPathQuery | undefined => {
      const longer = new JSONPathQuery(ENVIRONMENT, [...reached.segments, ...segments]);
      return longer.match(root as JSONValue) && longer;
    };
    const next = extend([segment]) ?? extend(respell(segment, reached, root) ?? [segment]);
    if (!next) return `It matches as far as \`${reached}\`. Correct the rest, or remove the action.`;
    reached = next;
  }
  return `Did you mean \`${reached}\`?`;
}

function respell(
  segment: jsonpath.JSONPathSegment,
  reached: JSONPathQuery,
  root: JsonObject,
): jsonpath.JSONPathSegment[] | undefined {
  const [selector] = segment.selectors;
  if (!(selector instanceof jsonpath.selectors.NameSelector)) return undefined;
  const descent = String(segment).startsWith("..") ? ".." : "";
  const within = select(reached, root).concat(descent ? select(compileJsonPath(`${reached}..*`), root) : []);
  const names = new Set(within.flatMap(({ value }) => (isObject(value) ? Object.keys(value) : [])));
  const meant = nearest(selector.name, names);
  return meant === undefined ? undefined : compileJsonPath(`$${descent}[${JSON.stringify(meant)}]`).segments;
}
