import type { Finding } from "../../../findings/finding.js";
import type { Span } from "../../../findings/source.js";
import { memo } from "../../../json/collections.js";
import type { Definition } from "../../comments/attach.js";
import { walk } from "../../syntax/tree.js";
import { isGeneric } from "./signatures.js";

/** The places in generic rules that a finding about one of their uses may point at. */
export function spansInGenerics(definitions: Iterable<Definition>): Set<Span> {
  const spans = new Set<Span | undefined>();
  for (const definition of definitions) {
    if (!isGeneric(definition) || !definition.body) continue;
    const { nameSpan, notes, traits, body } = definition;
    const annotations = [
      traits.closed,
      traits.fieldCase?.span,
      notes.hint?.span,
      ...Object.values({ ...traits.roles, ...notes.limitSpans }),
    ];
    for (const span of [nameSpan, ...annotations]) spans.add(span);
    walk(body, (node) => spans.add(node.span));
  }
  spans.delete(undefined);
  return spans as Set<Span>;
}

/** Drops repeated findings inside generics, where each use meets the same faults again. */
export function onceInGenerics(findings: readonly Finding[], spans: ReadonlySet<Span>): Finding[] {
  const codes = new Map<Span, Set<string>>();
  return findings.filter(({ code, span }) => {
    if (!spans.has(span)) return true;
    const seen = memo(codes, span, () => new Set());
    return seen.size < seen.add(code).size;
  });
}
