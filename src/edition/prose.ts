// Reports hidden names in descriptions. Those are people's own words, so the names are not cut out.
import { finding, findingKey, type Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import {
  isContainer,
  isObject,
  textAt,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { placeBelow, type Place } from "../spec/places.js";

/** The names of a spec's fields, values, parameters, headers, schemas and operations. */
export function namesInSpec(root: JsonObject): Set<string> {
  const names = new Set<string>();
  function visit(node: JsonContainer, place: Place, key: string | number): void {
    if (place === "data" || place === "other") return;
    const holdsOwnNames = isObject(node) && ["schema[]", "header[]", "paths", "pathItem[]"].includes(place);
    if (holdsOwnNames) for (const name of Object.keys(node)) names.add(name);
    if (key === "enum" && Array.isArray(node))
      for (const value of node) if (typeof value === "string") names.add(value);
    const own =
      place === "parameter"
        ? textAt(node, "name")
        : place === "operation"
          ? textAt(node, "operationId")
          : undefined;
    if (own !== undefined) names.add(own);
    for (const inner of Array.isArray(node) ? node.keys() : Object.keys(node)) {
      const child = (node as JsonObject)[inner];
      if (isContainer(child)) visit(child, placeBelow(place, inner), inner);
    }
  }
  visit(root, "root", "");
  return names;
}

/** A route among the words of a sentence, without the punctuation that follows it. */
const ROUTE = /(?<=[\s("'])\/[\w./{}:~-]*[\w}]/g;

/**
 * The first hidden name that a Markdown text has in a code span or in a link's target. A route cannot be
 * taken for an ordinary word, so it counts anywhere.
 */
function hiddenNameIn(text: string, isHidden: (name: string) => boolean): string | undefined {
  const pieces = Array.from(
    text.matchAll(/`+([^`]+)`|\]\((#[^)]*)\)/g),
    ([, code, link]) => code ?? link?.replaceAll("/", " ") ?? "",
  );
  return pieces
    .flatMap((piece) => [piece, ...piece.split(/[\s?&=#]+/), ...piece.split(/[^\p{L}\p{N}_-]+/u)])
    .concat(text.match(ROUTE) ?? [])
    .find(isHidden);
}

/**
 * Reports hidden names in a spec's prose and extensions. `all` are the names with nothing hidden; `others`
 * are descriptions that only the dictionary page shows.
 */
export function leaksInProse(
  { root, origins }: Spec,
  all: readonly ReadonlySet<string>[],
  others: readonly { value: string; span: Span }[],
): Finding[] {
  let shown: ReadonlySet<string> | undefined;
  const isHidden = (name: string): boolean =>
    all.some((names) => names.has(name)) && !(shown ??= namesInSpec(root)).has(name);
  // In an extension, only hidden names with more than lower-case letters are reported, since a plain word
  // such as `id` is likely the extension's own.
  const isTelling = (word: string): boolean => /[^a-z]/.test(word) && isHidden(word);
  const leaks = new Map<string, Finding>();
  const report = (name: string | undefined, span: () => Span, what: string): void => {
    if (name === undefined) return;
    const found = finding("edition-leak", span(), `This ${what} names \`${name}\`, which is hidden.`);
    leaks.set(findingKey(found), found);
  };
  const path: (string | number)[] = [];
  const span = (): Span => origins.at(root, path);
  function visit(node: Json, place: Place, isInExtension: boolean): void {
    if (typeof node === "string" && /[`/]|\]\(#/.test(node))
      report(hiddenNameIn(node, isHidden), span, "text");
    if (typeof node === "string" && isInExtension && isTelling(node)) report(node, span, "extension");
    if (!isContainer(node) || place === "data") return;
    for (const key of Array.isArray(node) ? node.keys() : Object.keys(node)) {
      path.push(key);
      if (typeof key === "string" && isInExtension && isTelling(key)) report(key, span, "extension");
      const isExtension = typeof key === "string" && key.startsWith("x-") && key !== "x-audience";
      const below = placeBelow(place, key);
      visit((node as JsonObject)[key] ?? null, below, isInExtension || (isExtension && below === "other"));
      path.pop();
    }
  }
  visit(root, "root", false);
  for (const { value, span } of others) report(hiddenNameIn(value, isHidden), () => span, "text");
  return [...leaks.values()];
}
