import type { Finding } from "../../../findings/finding.js";
import { replacing } from "../../../findings/fix.js";
import type { Comment } from "../../comments/content.js";
import type { Line } from "../../comments/lines.js";
import { linesBetween } from "../../comments/placement.js";
import { ungroup, type RuleSyntax } from "../../syntax/tree.js";
import { slip } from "./slip.js";

const BURIED =
  /@(constraint +\w+ *=|hint +(?:static|faker|random_int)\b|structural +\w+_\w+|example +["[{\d]|style +(?:form|simple|\w+Delimited|deepObject)\b)/;
const NO_COLON = /^endpoint +((?:get|put|post|patch|delete) +\/\S*)$/i;

/** Prose that was most likely meant as an annotation or an endpoint. */
export function slipsInProse({ text, span }: Line): Finding[] {
  const buried = BURIED.exec(text)?.[1]?.split(" ")[0];
  if (buried) {
    const message = `This \`@${buried}\` follows prose, so it is prose too, and has no effect.`;
    return [
      slip(
        span,
        message,
        "Give it a comment of its own, or start this one with `@doc` and give it its own line.",
      ),
    ];
  }
  const route = NO_COLON.exec(text)?.[1];
  return route
    ? [
        slip(
          span,
          "Without a colon this is prose, and makes no operation.",
          `Write \`Endpoint: ${route}\`.`,
          [replacing(span, `Endpoint: ${route}`)],
        ),
      ]
    : [];
}

/** Annotations after the `;` of a record of several lines, which look like its last field's and would suit that. */
export function slipsAfterRule({ name, span, body }: RuleSyntax, { annotations }: Comment): Finding[] {
  if (!body || ungroup(body).kind !== "sequence" || linesBetween(span.source, body.span.end, span.end) > 0)
    return [];
  return annotations.flatMap((annotation) => {
    const flag =
      annotation.name === "constraint" ? /\b(readOnly|writeOnly)\b/.exec(annotation.text)?.[1] : undefined;
    const what = flag ?? (annotation.name === "deprecated" ? "@deprecated" : undefined);
    if (what === undefined) return [];
    const message = `After the \`;\`, \`${what}\` is about all of \`${name}\`, not its last member.`;
    return slip(
      annotation.span,
      message,
      "For the member, put the comment before the `;`. For the whole, put it above the rule.",
    );
  });
}
