import { jsonpath, JSONPathEnvironment, JSONPathQuery, type JSONValue } from "json-p3";
import type { Advice, Fix } from "../../findings/finding.js";
import { respelling } from "../../findings/fix.js";
import { nearest } from "../../findings/nearest.js";
import type { Span } from "../../findings/source.js";
import { appendTo } from "../../json/collections.js";
import {
  entriesAt,
  isContainer,
  isObject,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { formsOf } from "../../spec/components.js";

export interface Match {
  readonly value: Json;
  readonly path: Path;
  /** The object or array that holds the value. The root has none. */
  readonly parent: JsonContainer | undefined;
}

/** Runs JSONPaths with a raised depth limit, since merging can nest a spec deeper than any one file. */
const ENVIRONMENT = new JSONPathEnvironment({ maxRecursionDepth: 4 * MAX_NESTING });

/** Throws if the text is not RFC 9535 JSONPath. */
export function compileJsonPath(text: string): JSONPathQuery {
  return ENVIRONMENT.compile(text);
}

const BY_OPERATION_ID = /^\$\.paths\.\*\[\?@\.operationId == '([^'\\]*)'\]([^$]*)$/;

/**
 * As `select`, with a fast path for targets that start at an `operationId`. An imported project may have
 * thousands, and running a filter for each is slow.
 */
export function selectTarget(target: string, root: JsonObject, index = () => indexOperations(root)): Match[] {
  const [, id = "", rest] = BY_OPERATION_ID.exec(target) ?? [];
  if (rest === undefined || !isObject(root.paths)) return select(compileJsonPath(target), root);
  const query = compileJsonPath(`$${rest}`);
  return (index().get(id) ?? []).flatMap(({ value, path, parent }) =>
    select(query, value as JsonObject).map((match) => ({
      ...match,
      parent: match.parent ?? parent,
      path: [...path, ...match.path],
    })),
  );
}

/** The operations under `paths`, by their ids. */
export function indexOperations(root: JsonObject): Map<Json | undefined, Match[]> {
  const index = new Map<Json | undefined, Match[]>();
  for (const [route, parent] of entriesAt(root, "paths")) {
    if (!isObject(parent)) continue;
    for (const [method, value] of Object.entries(parent))
      if (isObject(value))
        appendTo(index, value.operationId, { value, parent, path: ["paths", route, method] });
  }
  return index;
}

/** The names in a JSONPath's list, such as `['a', 'b']`, that are in the path of none of its matches. */
export function unmatchedNames(query: JSONPathQuery, matches: readonly Match[]): string[] {
  const reached = new Set(matches.flatMap(({ path }) => path));
  const lists = query.segments.filter(({ selectors }) => selectors.length > 1);
  const names = lists.flatMap(({ selectors }) =>
    selectors.filter((one) => one instanceof jsonpath.selectors.NameSelector),
  );
  return names.map(({ name }) => name).filter((name) => !reached.has(name));
}

/** Each node that the query selects, once. */
function select(query: JSONPathQuery, root: JsonObject): Match[] {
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

/**
 * Advice for a target that selects nothing: the JSONPath with its misspelt names corrected, or else how far
 * it matches.
 */
export function nearestTarget(query: JSONPathQuery, root: JsonObject, place: Span): Advice {
  const respelt: Fix[][] = [];
  let reached = compileJsonPath("$");
  for (const segment of query.segments) {
    const extend = (segments: readonly jsonpath.JSONPathSegment[]): JSONPathQuery | undefined => {
      const longer = new JSONPathQuery(ENVIRONMENT, [...reached.segments, ...segments]);
      return longer.match(root as JSONValue) && longer;
    };
    const asWritten = extend([segment]);
    const next = asWritten ?? extend(respell(segment, reached, root) ?? [segment]);
    if (!next)
      return { remedy: `It matches as far as \`${reached}\`. Correct the rest, or remove the action.` };
    const meant = next.segments.at(-1);
    if (!asWritten)
      respelt.push(
        meant?.selectors.length === 1 ? respelling(place, nameIn(segment) ?? "", nameIn(meant)) : [],
      );
    reached = next;
  }
  return { remedy: `Did you mean \`${reached}\`?`, fixes: respelt.length === 1 ? respelt[0] : [] };
}

function nameIn(segment: jsonpath.JSONPathSegment | undefined): string | undefined {
  const selector = segment?.selectors[0];
  return selector instanceof jsonpath.selectors.NameSelector ? selector.name : undefined;
}

function respell(
  segment: jsonpath.JSONPathSegment,
  reached: JSONPathQuery,
  root: JsonObject,
): jsonpath.JSONPathSegment[] | undefined {
  const name = nameIn(segment);
  if (name === undefined) return undefined;
  const descent = String(segment).startsWith("..") ? ".." : "";
  const within = select(reached, root).concat(descent ? select(compileJsonPath(`${reached}..*`), root) : []);
  const names = new Set(within.flatMap(({ value }) => (isObject(value) ? Object.keys(value) : [])));
  const forms = formsOf(name, names);
  const meant = forms.length > 0 ? forms : [nearest(name, names) ?? []].flat();
  return meant.length === 0 ? undefined : compileJsonPath(`$${descent}${JSON.stringify(meant)}`).segments;
}
