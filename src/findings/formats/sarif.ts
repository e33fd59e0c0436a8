import { CODES, type Code } from "../codes.js";
import type { Finding, Severity } from "../finding.js";
import { toPointer } from "../path.js";
import { isUrl } from "../source.js";
import { fileName, messageWithRemedy, rangeOf, reportJson, type Format } from "./format.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const LEVELS: Record<Severity, string> = { error: "error", warn: "warning", info: "note", hint: "note" };

/** In a SARIF message `{0}` is a placeholder and `[a](b)` a link (sections 3.11.5 and 3.11.6). */
function message(text: string): object {
  const unlinked = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/[{}]/g, "$&$&") };
}

/** A rule from a user's ruleset has only its name. */
function rule(id: string): object {
  if (!Object.hasOwn(CODES, id)) return { id };
  const { meaning, remedy } = CODES[id as Code];
  return { id, fullDescription: message(meaning), help: message(remedy) };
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
  const codes = [...new Set(findings.map(({ code }) => code))];
  const ruleIndexes = new Map(codes.map((code, index) => [code, index]));
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: ruleIndexes.get(finding.code),
    level: LEVELS[finding.severity],
    message: message(messageWithRemedy(finding)),
    locations: [location(finding, cwd)],
  }));
  const tool = { driver: { name: "ebnf-openapi", rules: codes.map(rule) } };
  return reportJson({
    $schema: SCHEMA,
    version: "2.1.0",
    runs: [{ tool, columnKind: "utf16CodeUnits", results }],
  });
};
