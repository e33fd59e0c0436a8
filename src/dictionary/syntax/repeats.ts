import { cover } from "./node-builder.js";
import { mapChildren, type Expression } from "./tree.js";

/** Reads each `b + { b }`, ISO's way to say "one or more", as `1{ b }`. */
export function foldRepeats(written: Expression): Expression {
  const node = mapChildren(written, foldRepeats);
  if (node.kind !== "sequence") return node;
  const items: Expression[] = [];
  for (const member of node.items) {
    const previous = items.at(-1);
    const repeated = member.kind === "list" && member.inner.kind === "name" ? member.inner.name : undefined;
    if (member.kind === "list" && previous?.kind === "name" && previous.name === repeated) {
      const span = cover(previous, member);
      items[items.length - 1] = { ...member, min: member.min + 1, max: member.max + 1, span };
    } else {
      items.push(member);
    }
  }
  return items.length === 1 ? (items[0] as Expression) : { ...node, items };
}
