import { joined, quoted } from "../../findings/wording.js";
import { getOwn, type Json, type JsonObject } from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import type { Operation } from "../../spec/operations.js";
import { ROUTE_PARAMETER, routeShape } from "../../spec/routes.js";
import type { ChangeLog, OperationMessage } from "../change-log.js";
import { mapBoth, type Both } from "../change.js";

/** A stretch of a server's URL: fixed text, or a variable. */
interface Piece {
  readonly usual: string;
  /** The texts that the piece may have. A variable with no `enum` takes any, and has only `{name}` here. */
  readonly values: readonly string[];
  readonly isFree: boolean;
}

function piecesOf(server: Json): Piece[] {
  return String(getOwn(server, "url"))
    .replace(/\/$/, "")
    .split(ROUTE_PARAMETER)
    .map((text, index) => {
      if (index % 2 === 0) return { usual: text, values: [text], isFree: false };
      const variable = valueAt(server, ["variables", text]);
      const [usual, listed] = [String(getOwn(variable, "default") ?? `{${text}}`), getOwn(variable, "enum")];
      const isFree = !Array.isArray(listed);
      return { usual, values: isFree ? [`{${text}}`] : listed.map(String), isFree };
    });
}

function usualUrl(pieces: readonly Piece[]): string {
  return pieces.map(({ usual }) => usual).join("");
}

/** The URLs of a server: one for each value of each variable, with the other variables at their defaults. */
function urlsOf(pieces: readonly Piece[]): string[] {
  const varied = pieces.flatMap((piece, index) =>
    piece.values.map((usual) => usualUrl(pieces.with(index, { ...piece, usual }))),
  );
  return [usualUrl(pieces), ...varied];
}

function offers(pieces: readonly Piece[], url: string): boolean {
  let ends = new Set([0]);
  for (const { usual, values, isFree } of pieces) {
    const first = Math.min(...ends);
    ends = new Set(
      isFree
        ? [...Array(url.length + 1).keys()].filter((end) => end >= first)
        : [...ends].flatMap((at) =>
            [usual, ...values].flatMap((text) => (url.startsWith(text, at) ? at + text.length : [])),
          ),
    );
  }
  return ends.has(url.length);
}

function serversOf(root: JsonObject, operation: Operation): { list: Piece[][]; path: Path } {
  const holder = [operation, operation.pathItem].find(({ node }) => getOwn(node.servers, 0)) ?? {
    node: root,
    path: [],
  };
  return { list: [holder.node.servers ?? []].flat().map(piecesOf), path: [...holder.path, "servers"] };
}

/** The path that clients call: that of the first server's URL, and then the route. */
export function wholePath(root: JsonObject, operation: Operation): string {
  const [first = []] = serversOf(root, operation).list;
  return usualUrl(first).replace(/^(\w+:)?\/\/[^/]*/, "") + operation.route;
}

/**
 * The prefix, such as `/v1`, that moved between the server's URL and the route, under the spec whose route
 * has it.
 */
function movedPrefixes({ specs }: ChangeLog, pair: Both<Operation>): Both<string> {
  const whole = mapBoth(pair, (operation, age) => routeShape(wholePath(specs[age].root, operation)));
  const routes = mapBoth(pair, ({ route }) => routeShape(route));
  const shared = Math.min(routes.old.length, routes.new.length);
  return mapBoth(routes, (route) => (whole.old === whole.new ? route.slice(0, route.length - shared) : ""));
}

export function compareServers(log: ChangeLog, pair: Both<Operation>, message: OperationMessage): void {
  const prefixes = movedPrefixes(log, pair);
  const servers = mapBoth(pair, (operation, age) => {
    const { list, path } = serversOf(log.specs[age].root, operation);
    if (prefixes[age] === "") return { list, path };
    const prefix = piecesOf({ url: prefixes[age] });
    return { list: (list.length > 0 ? list : [[]]).map((pieces) => [...pieces, ...prefix]), path };
  });
  const tell = (predicate: string, urls: readonly string[]): void => {
    const { path } = servers.new;
    const identity = ["server-changed", ...urls] as const;
    log.tell({ verdict: "risky", subject: "the list of servers", predicate, identity, path }, message);
  };
  // A moved prefix changes no URL, but is risky: a client whose base URL is set by hand needs another.
  if (prefixes.new) tell(`has handed ${quoted(prefixes.new)} to the paths`, [prefixes.new]);
  if (prefixes.old) tell(`has taken ${quoted(prefixes.old)} from the paths`, [prefixes.old]);
  const isOffered = (url: string): boolean => servers.new.list.some((pieces) => offers(pieces, url));
  // An empty URL is not reported as lost, since it only stands for wherever the spec is served.
  const lost = [...new Set(servers.old.list.flatMap(urlsOf))].filter((url) => url !== "" && !isOffered(url));
  if (lost.length > 0) tell(`no longer has ${joined(lost.map(quoted), "or")}`, lost);
  const defaults = servers.new.list.map(usualUrl);
  const demoted = servers.old.list
    .filter((pieces) => pieces.length > (prefixes.old ? 2 : 1))
    .map(usualUrl)
    .filter((url) => isOffered(url) && !defaults.includes(url));
  if (demoted.length > 0) tell(`no longer gives ${joined(demoted.map(quoted), "or")} by default`, demoted);
}
