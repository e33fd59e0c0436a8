import { nearestAmong } from "../../findings/nearest.js";
import { groupBy } from "../../json/collections.js";
import { canonical } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import type { Operation } from "../../spec/operations.js";

export interface Successor {
  readonly operation: Operation;
  /**
   * Whether this is surely the same operation at another path or method, and not just one with a similar
   * path.
   */
  readonly isSure: boolean;
}

/** What identifies an operation after a move, surest first: its id, its summary, its body's `$ref`. */
const MARKS: ((operation: Operation) => unknown)[] = [
  ({ node }) => node.operationId,
  ({ node, method }) => typeof node.summary === "string" && `${method} ${node.summary}`,
  ({ node, method }) => {
    const body = valueAt(node, ["requestBody", "content", "application/json", "schema", "$ref"]);
    return body && `${method} ${canonical(body)}`;
  },
];

/** For each operation that is gone, the new one that most likely took its place. */
export function successorsOf(
  gone: readonly Operation[],
  added: readonly Operation[],
): Map<Operation, Successor> {
  const successors = new Map<Operation, Successor>();
  const spare = new Set(added);
  const left = (): Operation[] => gone.filter((operation) => !successors.has(operation));
  for (const markOf of MARKS) {
    const heirs = groupBy(spare, markOf);
    for (const [mark, [old, twin]] of groupBy(left(), markOf)) {
      const [operation, secondHeir] = heirs.get(mark) ?? [];
      if (!mark || !operation || twin || secondHeir) continue;
      successors.set(old, { operation, isSure: true });
      spare.delete(operation);
    }
  }
  const byRoute = groupBy(spare, ({ route }) => route);
  const nearestRoute = nearestAmong([...spare].map(({ route }) => route));
  for (const old of left()) {
    const route = nearestRoute(old.route);
    const operation = byRoute
      .get(route ?? "")
      ?.find(({ method }) => method === old.method || route === old.route);
    if (operation) successors.set(old, { operation, isSure: false });
  }
  return successors;
}
