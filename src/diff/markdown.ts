import type { Finding } from "../findings/finding.js";
import { fileName } from "../findings/formats/format.js";
import { printableLine } from "../findings/formats/printable.js";
import { positionAt } from "../findings/source.js";
import type { ChangeFinding } from "./report.js";

/** A change, or a fault that kept the specs from being compared. */
type Listed = Finding & Pick<ChangeFinding, "id">;

const HEADINGS = new Map([
  ["breaking-change", "Breaking"],
  ["unjudged-change", "Could not be judged"],
  ["risky-change", "Valid, but may affect clients"],
  ["accepted-change", "Accepted"],
  ["safe-change", "Safe"],
]);
const OTHER_HEADING = "Faults in the sources";

/** Escapes text so that Markdown shows it literally. Text between backticks stays a code span. */
function escaped(text: string): string {
  const pieces = printableLine(text).split(/((?:`[^`]+`)+)/);
  return pieces
    .map((piece, index) => (index % 2 === 1 ? `\`${piece.replaceAll("`", "")}\`` : plain(piece)))
    .join("");
}

function plain(text: string): string {
  // The empty HTML comment is invisible, but keeps GitHub from linking a mention, an issue or a URL.
  return text
    .replace(/[\\`*_[\]<>&~$|]/g, "\\$&")
    .replace(/[@#]|:(?=\/\/)|www(?=\.)/gi, "$&<!-- -->")
    .replaceAll("\\`", "&#96;");
}

function item({ span: { source, start }, message, id }: Listed, cwd: string): string {
  const place = `${fileName(source, cwd)}:${positionAt(source, start).line + 1}`;
  return `- ${escaped(`\`${place.replaceAll("`", "'")}\` ${message}${id ? ` (\`${id}\`)` : ""}`)}\n`;
}

/** A report for a pull request: the worst changes first. */
export function markdownOf(findings: readonly Listed[], cwd: string): string {
  const sections = [OTHER_HEADING, ...HEADINGS.values()].flatMap((heading) => {
    const own = findings.filter(({ code }) => (HEADINGS.get(code) ?? OTHER_HEADING) === heading);
    return own.length > 0
      ? `### ${heading} (${own.length})\n\n${own.map((each) => item(each, cwd)).join("")}`
      : [];
  });
  return ["## API changes\n", ...(sections.length > 0 ? sections : ["None.\n"])].join("\n");
}
