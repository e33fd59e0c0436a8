import { isScalar, parseDocument, stringify } from "yaml";
import type { Finding } from "../../findings/finding.js";
import type { Source } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";
import { baselineText, keyOf, type BaselineEntry, type Identity } from "../../project/baseline/file.js";
import { identityOf } from "../../project/baseline/match.js";
import { applyReplacements } from "../changes.js";
import type { NewComponentNames } from "./drafts.js";

type BeforeAndAfter = readonly [readonly Finding[], readonly Finding[]];

function byCode(findings: readonly Finding[]): Map<string, Finding[]> {
  const inOrder = findings.toSorted((a, b) => a.span.start - b.span.start);
  return groupBy(inOrder, ({ code, span }) => `${code} ${span.source.path}`);
}

/**
 * Maps each finding's baseline key before a rename to its identity after it. A rename keeps the findings'
 * order.
 */
function newIdentities([before, after]: BeforeAndAfter): Map<string, Identity> {
  const later = byCode(after);
  const pairs = [...byCode(before)].flatMap(([key, earlier]) => {
    const same = later.get(key) ?? [];
    if (same.length !== earlier.length) return [];
    return same.map(
      (found, at) =>
        [keyOf(identityOf(earlier[at] ?? found, undefined)), identityOf(found, undefined)] as const,
    );
  });
  return new Map(pairs);
}

/** Writes these entries into a baseline's text. Only values change, so that its comments and layout stay. */
function withValues(source: Source, entries: readonly BaselineEntry[]): string {
  const document = parseDocument(source.text);
  const replacements = entries.flatMap((entry, at) =>
    (["pointer", "text"] as const).flatMap((key) => {
      const [node, value] = [document.getIn(["findings", at, key], true), entry[key]];
      if (!isScalar(node) || !node.range || value === undefined || value === node.value) return [];
      const isPlain =
        node.type === "PLAIN" &&
        stringify([value], { collectionStyle: "flow", lineWidth: 0 }) === `[ ${value} ]\n`;
      const [start, end] = node.range;
      const lineEnd = source.text[end - 1] === "\n" ? "\n" : "";
      return { span: { source, start, end }, text: (isPlain ? value : JSON.stringify(value)) + lineEnd };
    }),
  );
  return applyReplacements(source, replacements);
}

/** A baseline's text, with each entry changed so that it matches the same finding after the rename. */
export function renamedBaseline(
  source: Source,
  entries: readonly BaselineEntry[],
  findings: BeforeAndAfter,
  names: NewComponentNames,
): string {
  const identities = newIdentities(findings);
  const renamed = entries.map((entry): BaselineEntry => {
    if (entry.spec !== undefined) return entry;
    // Components are also renamed in the pointer itself, since an entry has no finding to follow if its rule
    // is a script that may not run.
    const pointer = entry.pointer?.replace(
      /^(\/components\/\w+\/)([^/]+)/,
      (whole, section: string, name: string) => section + (names.get(`#${whole}`) ?? name),
    );
    return { ...entry, pointer, ...identities.get(keyOf(entry)) };
  });
  // A baseline that `--update-baseline` wrote is written anew, in its order. One that was edited keeps its
  // layout.
  return baselineText(entries) === source.text ? baselineText(renamed) : withValues(source, renamed);
}
