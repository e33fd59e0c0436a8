import { finding, type Finding } from "../../findings/finding.js";
import {
  annotateEndpoint,
  OPERATION_ANNOTATIONS,
  startEndpoint,
  type DraftEndpoint,
} from "../annotations/endpoint.js";
import { startsOperation, type Annotation, type Comment } from "./content.js";

interface Started {
  readonly endpoint: DraftEndpoint;
  readonly run: readonly Comment[];
}

function belongsTo({ endpoint, run }: Started, { name }: Annotation, currentRun: unknown): boolean {
  if (name !== "deprecated") return OPERATION_ANNOTATIONS.includes(name);
  // An endpoint that takes no following rule leaves it the `@deprecated` of a later run.
  return run === currentRun || (!endpoint.request && !endpoint.ownRule);
}

/**
 * Takes the endpoints, with their annotations, from the comments around one rule.
 * Returns them, and which annotations they took.
 */
export function takeEndpoints(
  runs: readonly (readonly Comment[])[],
  ruleName: string | undefined,
  findings: Finding[],
): { endpoints: DraftEndpoint[]; taken: Set<Annotation> } {
  const started: Started[] = [];
  const taken = new Set<Annotation>();
  for (const run of runs) {
    for (const { annotations, prose, commentedOutRules } of run) {
      const first = annotations.find(startsOperation);
      // What stands above the first `Endpoint:` line of a comment is that endpoint's too.
      for (const annotation of first ? new Set([first, ...annotations]) : annotations) {
        const current = started.at(-1);
        if (startsOperation(annotation)) {
          const endpoint = startEndpoint(annotation, prose, findings);
          endpoint.ownRule = commentedOutRules[0];
          started.push({ endpoint, run });
        } else if (current && belongsTo(current, annotation, run)) {
          const fault = annotateEndpoint(current.endpoint, annotation);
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
    endpoint.rule = request ? (request.value === "none" ? undefined : request.value) : (ownRule ?? ruleName);
    if (request || endpoint.rule !== undefined) return endpoint;
    const remedy = "Write its rule below it, or add `@request none`.";
    findings.push(
      finding("orphan-endpoint", endpoint.span, "No rule follows, so this is dropped.", { remedy }),
    );
    return [];
  });
  return { endpoints, taken };
}
