import { Document, Spectral } from "@stoplight/spectral-core";
import { Json as JsonParser } from "@stoplight/spectral-parsers";
import { SEVERITIES, type Finding } from "../../src/findings/finding.js";
import { positionAt } from "../../src/findings/source.js";
import { createHost } from "../../src/io/host.js";
import { Origins, type Spec } from "../../src/json/origins.js";
import { toPointer } from "../../src/json/pointer.js";
import { readDocument } from "../../src/json/read.js";
import { placeInLint } from "../../src/lint/data-matches.js";
import { holdsNames } from "../../src/spec/places.js";
import { lintSpec, type LinterSettings } from "../../src/lint/lint.js";

const FOLDER = "/project";

/** Lints YAML text or an object, with `files` for the only files there are. The first is the ruleset. */
export function lint(
  given: string | object,
  files: Record<string, string> = {},
  { allowRemote, ...options }: Partial<LinterSettings> & { allowRemote?: boolean } = {},
) {
  const source = { path: `${FOLDER}/api.yaml`, text: typeof given === "string" ? given : "" };
  const spec =
    typeof given === "string"
      ? readDocument(source).value
      : { root: given, origins: new Origins({ source, start: 0, end: 0 }) };
  const [ruleset] = Object.keys(files);
  return lintSpec(spec as Spec, {
    ruleset: ruleset && `${FOLDER}/${ruleset}`,
    documentPath: source.path,
    host: createHost(async (path) => {
      const text = files[path.replace(`${FOLDER}/`, "")];
      return { value: text === undefined ? undefined : { path, text }, findings: [] };
    }, allowRemote),
    ...options,
  });
}

/** `code file:line` */
export function atLine({ code, span }: Finding) {
  return `${code} ${span.source.path.split("/").at(-1)}:${positionAt(span.source, span.start).line + 1}`;
}

/** What parity is about: `code severity pointer`, sorted, each once. */
export function summary(findings: readonly { code: any; severity: any; path: readonly any[] }[]) {
  const lines = findings.map(
    ({ code, severity, path }) => `${code} ${SEVERITIES[severity] ?? severity} ${toPointer(path)}`,
  );
  return [...new Set(lines)].sort();
}

/** The findings of spectral-core as it comes: its own parser, resolver and functions. */
export function lintWithStock(document: object, ruleset: any) {
  const spectral = new Spectral();
  spectral.setRuleset(ruleset);
  return spectral.run(new Document(JSON.stringify(document, null, 1), JsonParser, `${FOLDER}/api.json`));
}

export const ref = (name: string, kind = "schemas") => ({ $ref: `#/components/${kind}/${name}` });

export const jsonBody = (schema: object, rest = {}) => ({
  content: { "application/json": { schema, ...rest } },
});

/** Whether Spectral has taken an example's fields, or names, for keywords, which is a listed difference. */
function isAboutData({ code, path }: { code: any; path: readonly any[] }) {
  const keysBelow = { "array-items": 0, "typed-enum": 2 }[code] ?? 1;
  const place = path.slice(0, path.length - keysBelow).reduce(placeInLint, "root");
  const searches = /^(array-items|invalid-ref|no-\$ref-siblings|no-.*-markdown|.*-enum)$/.test(code);
  return searches && (place === "data" || holdsNames(place));
}

/** The summary, less the listed differences: near a dangling `$ref` Spectral loses the way, so only codes count. */
export function comparable(all: Parameters<typeof summary>[0]) {
  const findings = all.filter((each) => !isAboutData(each));
  const dangles = findings.some(({ code }) => code === "invalid-ref");
  const isLost = (code: string) => dangles && ["invalid-ref", "described"].includes(code);
  return summary(findings.map((each) => (isLost(each.code) ? { ...each, path: [] } : each)));
}
