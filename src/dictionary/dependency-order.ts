/**
 * Sorts nodes so that each comes after those that it needs, except around a cycle. It keeps its own stack,
 * because rules may refer to each other in chains of any length.
 */
export function dependencyOrder<T>(nodes: Iterable<T>, needs: (node: T) => readonly T[]): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const stack: { node: T; pending: Iterator<T> }[] = [];
  const enter = (node: T): void => {
    if (seen.has(node)) return;
    seen.add(node);
    stack.push({ node, pending: needs(node).values() });
  };
  for (const start of nodes) {
    enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.pending.next();
      if (!next.done) {
        enter(next.value);
      } else {
        order.push(top.node);
        stack.pop();
      }
    }
  }
  return order;
}
