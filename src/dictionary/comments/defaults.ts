import type { Finding } from "../../findings/finding.js";
import {
  annotateEndpoint,
  emptyEndpoint,
  ENDPOINT_METHODS,
  pathFault,
  type DraftEndpoint,
} from "../annotations/endpoint.js";
import { badAnnotation, listed } from "../annotations/refuse.js";
import { ANNOTATIONS, mayStandOn } from "../annotations/table.js";
import { startsOperation, type Annotation, type Comment } from "./content.js";

/** One `@defaults` block. It is read as an endpoint is, and `route` is the path that it applies to. */
export interface Defaults extends DraftEndpoint {
  /** The methods that the defaults apply to. Empty means all. */
  readonly methods: readonly string[];
}

function startDefaults({ text, span }: Annotation): Defaults | undefined {
  const words = text.split(/[\s,]+/);
  const route = words.pop() ?? "";
  const methods = words.map((word) => word.toLowerCase());
  const isForWebhooks = route === "webhooks" && methods.length === 0;
  if (
    !isForWebhooks &&
    (pathFault(route) ?? !methods.every((word) => ENDPOINT_METHODS.some((known) => known === word)))
  )
    return undefined;
  const kind = isForWebhooks ? "webhook" : "endpoint";
  return {
    ...emptyEndpoint({ kind, method: "post", route: isForWebhooks ? "" : route, span, prose: [] }),
    methods,
  };
}

function notForDefaults({ name, span }: Annotation): Finding {
  const taken = [...ANNOTATIONS.keys()].filter((each) => each !== "defaults" && mayStandOn(each, "defaults"));
  return badAnnotation(
    span,
    `Defaults cannot have \`@${name}\`.`,
    `They take ${listed(taken.map((each) => `@${each}`))}.`,
  );
}

/**
 * Adds a comment that starts with `@defaults` to `all`, and returns it emptied. Other comments come back
 * unchanged.
 */
export function takeDefaults(comment: Comment, all: Defaults[], findings: Finding[]): Comment {
  const { annotations } = comment;
  if (annotations[0]?.name !== "defaults" || annotations.some(startsOperation)) return comment;
  let current: Defaults | undefined;
  for (const annotation of annotations) {
    if (annotation.name === "defaults") {
      current = startDefaults(annotation);
      const remedy = "Write `@defaults /path`, `@defaults POST PUT /path` or `@defaults webhooks`.";
      if (current) all.push(current);
      else
        findings.push(badAnnotation(annotation.span, `\`${annotation.text}\` names no endpoints.`, remedy));
    } else if (current) {
      const fault = mayStandOn(annotation.name, "defaults")
        ? annotateEndpoint(current, annotation)
        : notForDefaults(annotation);
      if (fault) findings.push(fault);
    }
  }
  return { ...comment, annotations: [], prose: [] };
}
