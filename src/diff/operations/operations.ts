import { joined, quoted } from "../../findings/wording.js";
import { getOwn, type JsonObject } from "../../json/json.js";
import { callbacksOf, operationsOf, webhooksOf, type Operation } from "../../spec/operations.js";
import { requestLine, routeShape } from "../../spec/routes.js";
import type { ChangeLog, Message } from "../change-log.js";
import { mapBoth, type Both } from "../change.js";
import { compareRequestBodies, compareResponses } from "./bodies.js";
import { compareParameters } from "./parameters.js";
import { compareSecurity } from "./security.js";
import { successorsOf } from "./successors.js";

/** Operations that are matched with each other: the paths, the webhooks, or one operation's callbacks. */
interface Section {
  readonly operations: Both<readonly Operation[]>;
  /** The API calls the client. */
  readonly isReversed: boolean;
  readonly label: (operation: Operation) => string;
  readonly key: (operation: Operation) => string;
}

export function compareOperations(log: ChangeLog): void {
  const roots = mapBoth(log.specs, ({ root }) => root);
  const sections: Section[] = [
    {
      operations: mapBoth(roots, (root) => operationsOf(root)),
      isReversed: false,
      label: requestLine,
      key: (operation) => routeShape(requestLine(operation)),
    },
    {
      operations: mapBoth(roots, webhooksOf),
      isReversed: true,
      label: ({ route }) => `the webhook ${route}`,
      key: requestLine,
    },
  ];
  const withCallbacks = new Set<JsonObject>();
  for (const section of sections) {
    for (const pair of matchOperations(log, section)) {
      compareOperation(log, pair, section);
      // Through a `$ref`, a callback may have itself as a callback.
      if (withCallbacks.has(pair.new.node) || !(pair.old.node.callbacks ?? pair.new.node.callbacks)) continue;
      withCallbacks.add(pair.new.node);
      sections.push({
        operations: mapBoth(pair, (operation, age) => callbacksOf(roots[age], operation)),
        isReversed: !section.isReversed,
        label: (callback) => `the callback ${requestLine(callback)} of ${section.label(pair.new)}`,
        key: requestLine,
      });
    }
  }
}

/** Tells of operations that came or went, and returns those that stayed or moved. */
function matchOperations(log: ChangeLog, { operations, label, key }: Section): Both<Operation>[] {
  const byKey = new Map(operations.new.map((operation) => [key(operation), operation]));
  // Two routes may differ only in their parameters' names, so the route as written goes first.
  const byLine = new Map(operations.new.map((operation) => [requestLine(operation), operation]));
  const pairs: Both<Operation>[] = [];
  const gone: Operation[] = [];
  const added = new Set(operations.new);
  const pairUp = (old: Operation, kept: Operation): void => {
    pairs.push({ old, new: kept });
    added.delete(kept);
  };
  for (const old of operations.old) {
    const kept = byLine.get(requestLine(old)) ?? byKey.get(key(old));
    if (kept) pairUp(old, kept);
    else gone.push(old);
  }
  const successors = successorsOf(gone, [...added]);
  for (const old of gone) {
    const { operation, isSure } = successors.get(old) ?? {};
    const hint = operation
      ? `; ${isSure ? "it seems to have become" : "it may have become"} ${label(operation)}`
      : "";
    const was = { path: old.path, owner: old.path };
    log.tell({
      verdict: "breaking",
      subject: label(old),
      predicate: `is gone${hint}`,
      path: operation?.path,
      was,
    });
    if (operation && isSure) pairUp(old, operation);
  }
  for (const operation of added) {
    log.tell({ verdict: "safe", subject: label(operation), predicate: "is new", path: operation.path });
  }
  return pairs;
}

function compareOperation(log: ChangeLog, pair: Both<Operation>, { label, isReversed }: Section): void {
  const operation = label(pair.new);
  const request: Message = { use: { operation, role: "request" }, flow: isReversed ? "received" : "sent" };
  const response: Message = { use: { operation, role: "response" }, flow: isReversed ? "sent" : "received" };
  if (pair.new.node.deprecated === true && pair.old.node.deprecated !== true) {
    log.tell({
      verdict: "safe",
      subject: operation,
      predicate: "is now deprecated",
      path: [...pair.new.path, "deprecated"],
    });
  }
  if (!isReversed) compareServers(log, pair, request);
  compareSecurity(log, pair, request);
  compareParameters(log, pair, request);
  compareRequestBodies(log, pair, request);
  compareResponses(log, pair, response);
}

function compareServers(log: ChangeLog, pair: Both<Operation>, message: Message): void {
  const servers = mapBoth(pair, (operation, age) => {
    const root = { node: log.specs[age].root, path: [] };
    const holder = [operation, operation.pathItem].find(({ node }) => node.servers) ?? root;
    const urls = [holder.node.servers ?? []]
      .flat()
      .map((server) => String(getOwn(server, "url")).replace(/\/$/, ""));
    return { urls, path: [...holder.path, "servers"] };
  });
  // An empty URL only stands for wherever the spec is served.
  const lost = servers.old.urls.filter((url) => url !== "" && !servers.new.urls.includes(url));
  if (lost.length === 0) return;
  const predicate = `no longer has ${joined(lost.map(quoted), "or")}`;
  log.tell({ verdict: "risky", subject: "the list of servers", predicate, path: servers.new.path }, message);
}
