import { finding, hasError, type Staged } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import { canonical, isObject, type Json } from "./json.js";
import type { Traced } from "./origins.js";
import { Composer } from "./yaml/compose.js";
import { YamlFault } from "./yaml/fault.js";
import { checkYamlLimits } from "./yaml/measure.js";
import { hasNoBreakSpace } from "./yaml/no-break.js";
import { parseYaml } from "./yaml/parse.js";
import { respace, type Respaced } from "./yaml/respace.js";

type Reading = Staged<Traced | undefined> & { readonly isPasted?: boolean };

const TAB_WIDTHS = [2, 4, 8];

/** Reads YAML or JSON, with the source position of every key and item. An empty file is `null`. */
export function readDocument(source: Source): Reading {
  const { value, findings } = readWithAnySpacing(source);
  if (!value || hasError(findings)) return { value: undefined, findings };
  keepVersionsAsText(value);
  return { value, findings };
}

/** Reads a file as other tools do, for lint: a version may be a number, and the later of two keys wins. */
export function readAsItIs(source: Source): Reading {
  return readWithAnySpacing(source);
}

/** Keeps a version's text, since YAML reads `version: 2.20` as the number 2.2 and OpenAPI wants a string. */
export function keepVersionsAsText({ root, origins }: Traced): void {
  const keep = (parent: Json | undefined, key: string): void => {
    if (!isObject(parent) || (typeof parent[key] !== "number" && typeof parent[key] !== "bigint")) return;
    parent[key] = origins.own(parent, key)?.spelling ?? String(parent[key]);
  };
  keep(root, "openapi");
  keep(root, "swagger");
  if (isObject(root)) keep(root.info, "version");
}

/** Reads a file as written. Only if that fails are its tabs, indents and no-break spaces repaired. */
function readWithAnySpacing(source: Source): Reading {
  const { text } = source;
  const written = readText(source, { text, toSource: (offset) => offset });
  const isSettled = written.value !== undefined || written.findings[0]?.code === "input-limit";
  const indented = isSettled ? written : readMended(source, written, false);
  if (indented.value ? !indented.isPasted : isSettled || !hasNoBreakSpace(text)) return indented;
  const unpasted = readMended(source, written, true);
  return unpasted.value || progressOf(unpasted) > progressOf(indented) ? unpasted : indented;
}

function progressOf({ value, findings }: Reading): number {
  return value ? Infinity : (findings[0]?.span.start ?? 0);
}

function readMended(source: Source, written: Reading, isPasted: boolean): Reading {
  const withTabsOf = (width: number): Reading => readText(source, respace(source, width, isPasted));
  if (!/^ *\t/m.test(source.text)) return withTabsOf(2);
  // A file does not say how wide a tab is, so it is accepted only if all widths that parse give the same
  // value.
  const readings = TAB_WIDTHS.map(withTabsOf).map((reading) =>
    hasError(reading.findings) ? { ...reading, value: undefined } : reading,
  );
  const meanings = new Set(readings.flatMap(({ value }) => (value ? [canonical(value.root)] : [])));
  if (meanings.size > 1) return written;
  const faults = new Set(readings.map(({ findings: [first] }) => `${first?.span.start} ${first?.message}`));
  // If the error changes with the tab's width, the tab is its cause. The unrepaired text's error says so, and
  // is the one to report.
  const isFaultOfTab = faults.size > 1 && /^ +[^\s#]/m.test(source.text);
  const best = readings.reduce((best, next) => (progressOf(next) > progressOf(best) ? next : best));
  return !best.value && isFaultOfTab ? written : best;
}

function readText(source: Source, parsed: Respaced): Reading {
  try {
    const events = parseYaml(parsed.text);
    checkYamlLimits(events, parsed.text);
    const { value, findings, isPasted } = new Composer(source, parsed, events).compose();
    return {
      value: hasError(findings.filter((each) => !each.isDuplicateKey)) ? undefined : value,
      findings,
      isPasted,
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
