import { finding, hasError, type Staged } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import { canonical, isObject, type Json } from "./json.js";
import type { Traced } from "./origins.js";
import { Composer } from "./yaml/compose.js";
import { YamlFault } from "./yaml/fault.js";
import { checkYamlLimits } from "./yaml/measure.js";
import { parseYaml } from "./yaml/parse.js";
import { hasNoBreakSpace, respace, type Respaced } from "./yaml/respace.js";

type Reading = Staged<Traced | undefined>;

const TAB_WIDTHS = [2, 4, 8];

/** Reads YAML or JSON. Every key and item has an origin; an empty file is `null`. */
export function readDocument(source: Source): Reading {
  const { value, findings } = readWithAnySpacing(source);
  if (!value || hasError(findings)) return { value: undefined, findings };
  keepVersionsAsText(value);
  return { value, findings };
}

/** Reads a file as other tools do, for the linter: a version may be a number, and the later of two keys wins. */
export function readAsItIs(source: Source): Reading {
  return readWithAnySpacing(source);
}

/** YAML reads `version: 2.20` as the number 2.2, where OpenAPI wants the text. */
export function keepVersionsAsText({ root, origins }: Traced): void {
  const keep = (parent: Json | undefined, key: string): void => {
    if (!isObject(parent) || (typeof parent[key] !== "number" && typeof parent[key] !== "bigint")) return;
    parent[key] = origins.own(parent, key)?.spelling ?? String(parent[key]);
  };
  keep(root, "openapi");
  if (isObject(root)) keep(root.info, "version");
}

function readWithAnySpacing(source: Source): Reading {
  const { text } = source;
  const asWritten = (): Reading => readText(source, { text, toSource: (offset) => offset });
  // No-break spaces parse, but as part of a key or value, so they cannot wait for a failure.
  const first = hasNoBreakSpace(text) ? readText(source, respace(source, 2)) : asWritten();
  if (first.findings[0]?.code === "input-limit") return first;
  if (!/^ *\t/m.test(text)) {
    return first.value || !/^ *[\]}]/m.test(text) ? first : readText(source, respace(source, 2));
  }
  if (first.value) return first;
  // A tab's width is not in the file: it is read only if the widths that parse all mean the same.
  const readings = TAB_WIDTHS.map((width) => readText(source, respace(source, width))).map((reading) =>
    hasError(reading.findings) ? { ...reading, value: undefined } : reading,
  );
  const meanings = new Set(readings.flatMap(({ value }) => (value ? [canonical(value.root)] : [])));
  if (meanings.size > 1) return asWritten();
  const progress = ({ value, findings }: Reading): number =>
    value ? Infinity : (findings[0]?.span.start ?? 0);
  return readings.reduce((best, next) => (progress(next) > progress(best) ? next : best));
}

function readText(source: Source, parsed: Respaced): Reading {
  try {
    const events = parseYaml(parsed.text);
    checkYamlLimits(events, parsed.text);
    const { value, findings } = new Composer(source, parsed, events).compose();
    return {
      value: hasError(findings.filter((each) => !each.isDuplicateKey)) ? undefined : value,
      findings,
    };
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    const inSource = (offset: number): number => parsed.toSource(Math.min(offset, parsed.text.length));
    const span = { source, start: inSource(error.start), end: inSource(error.end) };
    return {
      value: undefined,
      findings: [finding(error.code, span, error.message, { remedy: error.remedy })],
    };
  }
}
