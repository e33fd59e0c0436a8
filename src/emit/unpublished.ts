import { asIgnored, badAnnotation } from "../dictionary/annotations/refuse.js";
import { finding, type Finding } from "../findings/finding.js";
import { textOf, type Span } from "../findings/source.js";
import { remarksIn } from "../dictionary/comments/remarks.js";
import { groupBy } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import { isLocal, referencesOf } from "../spec/references.js";
import type { Context } from "./context.js";
import { reachedFrom, usesIn } from "./reshape/leftovers.js";

/** Annotations that are a mistake unless published, each with the places that take it and a remedy. */
const ONLY_PLACES = new Map<string, [string, string]>([
  [
    "@sample",
    [
      "no endpoint, response message, body or parameter",
      "Move it to one of these. A rule or a field takes `@example JSON`.",
    ],
  ],
  [
    "@contentType",
    [
      "no part of a request's form, and no parameter without `@style`",
      'Put it beside a field within `body "multipart/form-data": ( … )`.',
    ],
  ],
  [
    "@name",
    [
      "nothing that can be a component",
      "Of messages, only a response with no text at its use, one parameter or a body can be named.",
    ],
  ],
]);

/**
 * The comments that will be lost because they stand only in their rule's component, which the build removes
 * as unused.
 */
function inLeftOutRules(context: Context, root: JsonObject, notInOperations: ReadonlySet<Span>): Span[] {
  const { dictionary, inlined, componentNames } = context;
  // Each use of a generic is a rule of its own with the generic's comments, so one comment may be in several
  // rules.
  const holders = groupBy(
    [...dictionary.expanded.values()]
      .filter(({ name }) => componentNames.has(name))
      .flatMap((rule) =>
        remarksIn(rule.notes).flatMap((span) =>
          notInOperations.has(span) && dictionary.remarks.has(span) ? { rule, span } : [],
        ),
      ),
    ({ span }) => span,
  );
  const atRisk = [...holders].filter(([, all]) =>
    all.every(({ rule }) => inlined.has(rule.name) && !rule.traits.reserved),
  );
  if (atRisk.length === 0 || dictionary.endpoints.length === 0) return [];
  const others = [...componentNames].flatMap(([rule, component]) => (inlined.has(rule) ? [] : component));
  const kept = reachedFrom(usesIn(referencesOf(root, isLocal)), others);
  return atRisk.flatMap(([span, all]) =>
    all.some(({ rule }) => kept.has(componentNames.get(rule.name) ?? "")) ? [] : span,
  );
}

/** Notes each annotation and piece of prose that is not in the spec, unless it has a finding already. */
export function unpublishedRemarks(
  context: Context,
  root: JsonObject,
  notInOperations: ReadonlySet<Span>,
  others: readonly Finding[],
): Finding[] {
  const reported = new Set(others.map(({ span }) => span));
  const note = (span: Span, why: string, remedy?: string): Finding[] => {
    const what = /^@[\w-]+/.exec(textOf(span))?.[0];
    const place = ONLY_PLACES.get(what ?? "");
    if (place && !reported.has(span)) {
      const fault = badAnnotation(span, `This \`${what}\` is on ${place[0]}.`, place[1]);
      return [context.dictionary.language > 1 ? fault : asIgnored(fault)];
    }
    const message = `This ${what ? `\`${what}\`` : "prose"} is not published: ${why}.`;
    return reported.has(span) ? [] : [finding("unpublished-comment", span, message, { remedy })];
  };
  const ofRules = new Set(context.dictionary.written.flatMap(({ notes }) => remarksIn(notes)));
  const strays = new Set(context.dictionary.written.flatMap(({ strayProse = [] }) => strayProse));
  return [...new Set([...context.unpublished, ...inLeftOutRules(context, root, notInOperations)])].flatMap(
    (span) => {
      if (ofRules.has(span))
        return note(
          span,
          "it is about a whole rule, which has no schema of its own in the spec",
          "For a member, put the comment beside it, before the `;`. For an operation, put it in the endpoint's comment.",
        );
      if (!strays.has(span)) return note(span, "the spec has no place for it here");
      const followsMembers = /\S[ \t]*\(\*\s*$/.test(
        span.source.text.slice(Math.max(span.start - 200, 0), span.start),
      );
      return note(
        span,
        followsMembers
          ? "it follows several members on one line, and so describes none"
          : "no member follows it",
        "Give the member that it describes a line of its own, with the comment after it.",
      );
    },
  );
}
