import { CODES, type Code } from "../codes.js";
import type { Finding, Severity } from "../finding.js";
import { toPointer } from "../path.js";
import { isUrl } from "../source.js";
import { fileName, messageWithRemedy, rangeOf, reportJson, type Format } from "./format.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const LEVELS: Record<Severity, string> = { error: "error", warn: "warning", info: "note", hint: "note" };

/** Escapes a SARIF message, in which `{0}` is a placeholder and `[a](b)` a link (3.11.5 and 3.11.6). */
function message(text: string): object {
  const unlinked = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/[{}]/g, "$&$&") };
}

/** The longest description of a rule that GitHub's code scanning takes. */
const LONGEST_DESCRIPTION = 1024;

/** Describes a rule for SARIF, from its first finding. The message stands in for a missing description. */
function rule({ code: id, rule: about, message: said, remedy }: Finding): object {
  const own = Object.hasOwn(CODES, id) ? CODES[id as Code] : undefined;
  const full = own?.meaning ?? (about?.description?.trim() || said || id);
  const described = (text: string): object => message(text.slice(0, LONGEST_DESCRIPTION));
  return {
    id,
    shortDescription: described(full.split(/(?<=\.)\s+(?=[A-Z])|\n\n/)[0] ?? full),
    fullDescription: described(full),
    help: message(own?.remedy ?? remedy ?? full),
    helpUri: about?.url && URL.canParse(about.url) ? new URL(about.url).href : undefined,
  };
}

function location({ span, path }: Finding, cwd: string): object {
  const { start, end } = rangeOf(span);
  const file = fileName(span.source, cwd);
  return {
    physicalLocation: {
      artifactLocation: {
        uri: isUrl(file) ? file : file.split("/").map(encodeURIComponent).join("/"),
      },
      region: {
        startLine: start.line + 1,
        startColumn: start.character + 1,
        endLine: end.line + 1,
        endColumn: end.character + 1,
      },
    },
    ...(path.length > 0 && { logicalLocations: [{ fullyQualifiedName: toPointer(path) }] }),
  };
}

export const sarif: Format = (findings, { cwd }) => {
  const firsts = new Map<string, Finding>();
  for (const finding of findings) if (!firsts.has(finding.code)) firsts.set(finding.code, finding);
  const ruleIndexes = new Map([...firsts.keys()].map((code, index) => [code, index]));
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: ruleIndexes.get(finding.code),
    level: LEVELS[finding.severity],
    message: message(messageWithRemedy(finding)),
    locations: [location(finding, cwd)],
  }));
  const tool = { driver: { name: "ebnf-openapi", rules: [...firsts.values()].map(rule) } };
  return reportJson({
    $schema: SCHEMA,
    version: "2.1.0",
    runs: [{ tool, columnKind: "utf16CodeUnits", results }],
  });
};
