import { quoted } from "../../findings/wording.js";
import { groupBy } from "../../json/collections.js";
import type { JsonObject } from "../../json/json.js";
import { callbacksOf, operationsOf, webhooksOf, type Operation } from "../../spec/operations.js";
import { requestLine, routeShape } from "../../spec/routes.js";
import type { ChangeLog, OperationMessage } from "../change-log.js";
import { mapBoth, type Both } from "../change.js";
import { compareRequestBodies, compareResponses } from "./bodies.js";
import { compareParameters } from "./parameters.js";
import { compareSecurity } from "./security.js";
import { compareServers, wholePath } from "./servers.js";
import { successorsOf } from "./successors.js";
import { compareSunsets, isPastSunset, sunsetRemark } from "./sunset.js";

/** Operations that are matched with each other: the paths, the webhooks, or one operation's callbacks. */
interface Section {
  readonly operations: Both<readonly Operation[]>;
  /** Whether the API calls the client, as in a webhook, and not the client the API. */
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
      // Each operation's callbacks are compared once, since through a `$ref` a callback may contain itself.
      if (withCallbacks.has(pair.new.node) || !(pair.old.node.callbacks ?? pair.new.node.callbacks)) continue;
      withCallbacks.add(pair.new.node);
      sections.push({
        operations: mapBoth(pair, (operation, age) => callbacksOf(roots[age], operation)),
        isReversed: !section.isReversed,
        label: (each) =>
          `the callback ${quoted(each.callback ?? "")} (${requestLine(each)}) of ${section.label(pair.new)}`,
        key: requestLine,
      });
    }
  }
}

/** Reports added and removed operations, and returns the pairs of those that stayed or moved. */
function matchOperations(log: ChangeLog, { operations, isReversed, label, key }: Section): Both<Operation>[] {
  const pairs: Both<Operation>[] = [];
  const added = new Set(operations.new);
  const pairUp = (old: Operation, kept: Operation): void => {
    pairs.push({ old, new: kept });
    added.delete(kept);
  };
  // Exact matches go first, since callbacks may share a URL, and routes may differ only in parameter names.
  let gone = operations.old;
  const exact = (each: Operation): string => `${each.callback} ${requestLine(each)}`;
  type KeyOf = (operation: Operation, root: JsonObject) => string;
  // Operations are matched by their whole URL before their route, since a prefix such as `/v1` may have moved
  // between the server's URL and the routes.
  const byUrl = [exact, key].map(
    (keyOf): KeyOf =>
      (each, root) =>
        keyOf({ ...each, route: wholePath(root, each) }),
  );
  for (const keyOf of [...(isReversed ? [] : byUrl), exact, key]) {
    const byKey = groupBy(added, (each) => keyOf(each, log.specs.new.root));
    gone = gone.filter((old) => {
      const kept = byKey.get(keyOf(old, log.specs.old.root))?.shift();
      if (kept) pairUp(old, kept);
      return !kept;
    });
  }
  const successors = successorsOf(
    gone.filter((old) => !isPastSunset(old)),
    [...added],
  );
  for (const old of gone) {
    const { operation, isSure } = successors.get(old) ?? {};
    const hint = operation
      ? `; ${isSure ? "it seems to have become" : "it may have become"} ${label(operation)}`
      : "";
    const was = { path: old.path, owner: old.path };
    log.tell({
      verdict: isPastSunset(old) ? "safe" : "breaking",
      subject: label(old),
      predicate: `is gone${sunsetRemark(old)}${hint}`,
      identity: ["operation-removed"],
      path: operation?.path,
      was,
    });
    if (operation && isSure) pairUp(old, operation);
  }
  for (const operation of added) {
    log.tell({
      verdict: "safe",
      subject: label(operation),
      predicate: "is new",
      identity: ["operation-added"],
      path: operation.path,
    });
  }
  return pairs;
}

function compareOperation(log: ChangeLog, pair: Both<Operation>, { label, isReversed }: Section): void {
  const operation = label(pair.new);
  const request: OperationMessage = {
    use: { operation, role: "request" },
    flow: isReversed ? "received" : "sent",
  };
  const response: OperationMessage = {
    use: { operation, role: "response" },
    flow: isReversed ? "sent" : "received",
  };
  if (pair.new.node.deprecated === true && pair.old.node.deprecated !== true) {
    log.tell({
      verdict: "safe",
      subject: operation,
      predicate: "is now deprecated",
      identity: ["deprecated"],
      path: [...pair.new.path, "deprecated"],
    });
  }
  compareSunsets(log, pair, operation);
  if (!isReversed) compareServers(log, pair, request);
  compareSecurity(log, pair, request);
  compareParameters(log, pair, request);
  compareRequestBodies(log, pair, request);
  compareResponses(log, pair, response);
}
