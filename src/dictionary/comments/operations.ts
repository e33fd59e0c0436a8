import { finding, type Finding } from "../../findings/finding.js";
import { annotateEndpoint, startEndpoint, type DraftEndpoint } from "../annotations/endpoint.js";
import { isMark } from "../annotations/marks.js";
import { badAnnotation } from "../annotations/refuse.js";
import { isExtension, mayStandOn } from "../annotations/table.js";
import { commentsOnFields } from "./attach.js";
import { startsOperation, type Annotation, type Comment } from "./content.js";
import type { Placement } from "./placement.js";

interface Started {
  readonly endpoint: DraftEndpoint;
  readonly run: readonly Comment[];
}

/** Whether an annotation belongs to the endpoint above. If a rule could take it too, its position decides. */
function belongsTo(
  { endpoint, run }: Started,
  { name }: Annotation,
  currentRun: unknown,
  { trailing }: Placement,
): boolean {
  if (!mayStandOn(name, "endpoint") || !mayStandOn(name, "rule")) return mayStandOn(name, "endpoint");
  if ((isExtension(name) || isMark(name)) && currentRun === trailing && run !== trailing) return false;
  // If an endpoint does not take the next rule, a `@deprecated` after a blank line is that rule's.
  return run === currentRun || (!endpoint.request && !endpoint.ownRule);
}

function markOfEither({ name, span }: Annotation, rule: string): Finding {
  const remedy =
    "For the endpoint, move it into the endpoint's comment. For the rule, put a blank line above it.";
  return badAnnotation(
    span,
    `This \`@${name}\` may be meant for the endpoint above it, or for \`${rule}\`.`,
    remedy,
  );
}

/**
 * Takes the endpoints, with their annotations, from the comments around one rule.
 * Returns them, and which annotations they took.
 */
export function takeEndpoints(
  placement: Placement,
  findings: Finding[],
  readsMarks: boolean,
): { endpoints: DraftEndpoint[]; taken: Set<Annotation> } {
  const started: Started[] = [];
  const taken = new Set<Annotation>();
  const { rule, above, adjoins, inside, trailing } = placement;
  let onFields: ReadonlySet<Comment> | undefined;
  for (const run of [...above, inside, trailing]) {
    for (const comment of run) {
      const { annotations, prose, commentedOutRules } = comment;
      const first = annotations.find(startsOperation);
      const isFields = ({ name }: Annotation): boolean =>
        !first &&
        run === inside &&
        mayStandOn(name, "field") &&
        (onFields ??= new Set(commentsOnFields(placement))).has(comment);
      // Annotations above a comment's first `Endpoint:` line belong to that endpoint too.
      for (const annotation of first ? new Set([first, ...annotations]) : annotations) {
        const current = started.at(-1);
        if (startsOperation(annotation)) {
          const endpoint = startEndpoint(annotation, prose, findings);
          endpoint.ownRule = commentedOutRules[0];
          endpoint.isApart = above.includes(run) && !(adjoins && run === above.at(-1));
          started.push({ endpoint, run });
        } else if (current && belongsTo(current, annotation, run, placement) && !isFields(annotation)) {
          const { request, ownRule } = current.endpoint;
          const mayBeRules =
            readsMarks && !first && (request ?? ownRule) && rule && adjoins && run === above.at(-1);
          const fault =
            mayBeRules && isMark(annotation.name)
              ? markOfEither(annotation, rule.name)
              : annotateEndpoint(current.endpoint, annotation);
          if (fault) findings.push(fault);
        } else {
          continue;
        }
        taken.add(annotation);
      }
    }
  }
  const endpoints = started.flatMap(({ endpoint }) => {
    const { request, ownRule } = endpoint;
    endpoint.rule = request
      ? request.value === "none"
        ? undefined
        : request.value
      : (ownRule ?? rule?.name);
    endpoint.isApart &&= !request && !ownRule;
    if (!request && !ownRule) endpoint.ruleSpan = rule?.nameSpan;
    if (request || endpoint.rule !== undefined) return endpoint;
    const remedy = "Write its rule below it, or add `@request none`.";
    findings.push(
      finding("orphan-endpoint", endpoint.span, "No rule follows, so this is dropped.", { remedy }),
    );
    return [];
  });
  return { endpoints, taken };
}
