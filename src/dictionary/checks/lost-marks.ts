// Reports edition annotations (marks) that would have no effect. That is an error, since what they were meant
// to hide would be published.
import { finding, type Finding } from "../../findings/finding.js";
import { respelling } from "../../findings/fix.js";
import { isMark, markMeantBy } from "../annotations/marks.js";
import { badAnnotation } from "../annotations/refuse.js";
import { isExtension } from "../annotations/table.js";
import type { Annotation } from "../comments/content.js";
import type { Line } from "../comments/lines.js";

/** An `@word` that is not in backticks, in quotes or in a nested comment, and is no part of an address. */
const AT_WORD = /`[^`]*`|"[^"]*"|\(\*.*?\*\)|(?<![\w.@/-])@([\w-]+)(?![\w-]*[./@]\w)/g;

/**
 * Reports each edition annotation, such as `@audience`, that is misspelt or stands in mid-line or in a
 * banner. `annotations` are those that were read.
 */
export function lostMarks(lines: readonly Line[], annotations: readonly Annotation[]): Finding[] {
  return lines.flatMap(({ text, span, isCode }) => {
    if (isCode || !text.includes("@")) return [];
    return [...text.matchAll(AT_WORD)].flatMap(({ 1: name = "", index }) => {
      const meant = index === 0 ? markMeantBy(name) : undefined;
      if (meant !== undefined) {
        const advice = {
          remedy: `Did you mean \`@${meant}\`?`,
          fixes: respelling(span, `@${name}`, `@${meant}`),
        };
        // An `@x-…` gets only a warning, since any name is valid for an extension.
        return isExtension(name)
          ? finding("unknown-annotation", span, `\`@${name}\` is published, and hides nothing.`, advice)
          : badAnnotation(span, `\`@${name}\` is not an annotation, so it would hide nothing.`, advice);
      }
      if (!isMark(name) || (index === 0 && annotations.some((read) => read.span.start === span.start)))
        return [];
      const remedy = "Start a line or a comment with it. If it is meant as prose, put it in backticks.";
      return badAnnotation(
        span,
        `This \`@${name}\` is part of other text, so it would hide nothing.`,
        remedy,
      );
    });
  });
}

/** The warning for `@audience`, `@added` or `@removed` in a project that has no editions or versions. */
export function unreadMark({ name, span }: Annotation): Finding {
  return finding(
    "unknown-annotation",
    span,
    `\`@${name}\` is ignored, since the config has no \`editions\` or \`versions\`.`,
    {
      remedy: `Add one of these keys. If this is prose, start the line with another word; to publish it, write \`@x-${name}\`.`,
    },
  );
}
