import type { Endpoint } from "../../dictionary/model.js";
import { CannotRun } from "../../findings/cannot-run.js";
import { excerptOf } from "../../findings/formats/excerpt.js";
import { placeOf } from "../../findings/formats/format.js";
import { printable } from "../../findings/formats/printable.js";
import { nearest } from "../../findings/nearest.js";
import { textOf } from "../../findings/source.js";
import { packagePath } from "../../io/package-folder.js";
import { canonical, isContainer, type Json, type JsonObject } from "../../json/json.js";
import type { Origin, Spec } from "../../json/origins.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import { writeDocument } from "../../json/write.js";
import { findTypedPointer, namesOfItems } from "./typed-pointer.js";

const MOST_LINES = 20;
const MOST_KEYS = 12;

/** The page about one part of a spec: its value, who wrote it, what it replaced, and who added to it. */
export function explainPart(spec: Spec, pointer: string, endpoints: readonly Endpoint[]): string {
  const { path, rest } = findTypedPointer(spec.root, pointer);
  const value = valueAt(spec.root, path) ?? null;
  if (rest.length > 0) throw new CannotRun(nothingThere(spec.root, path, rest));

  const origin = spec.origins.at(spec.root, path);
  const heading =
    origin === spec.origins.root
      ? "No line writes it: it is a default. Findings about it go to"
      : "Written at";
  const blocks = [[printable(toPointer(path) || "/"), ...shownValue(value)], sourceLine(heading, origin)];
  for (let earlier = origin.replaced; earlier; earlier = earlier.origin.replaced) {
    const written =
      earlier.origin.source === spec.origins.root.source && earlier.origin.start === spec.origins.root.start;
    blocks.push([
      "It replaced",
      ...shownValue(earlier.value),
      ...(written ? ["which was a default."] : sourceLine("from", earlier.origin)),
    ]);
  }
  const inherited = fromDefaults(path, endpoints);
  if (inherited.length > 0) blocks.push(["It has these from defaults", ...inherited]);
  const additions = [...partsFromOtherFiles(spec, value, path, origin)];
  if (additions.length > 0) blocks.push(["Other files wrote these parts of it", ...abridged(additions)]);
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** For an operation: each annotation that it has from a `@defaults`, with its line. */
function fromDefaults([section, route, method, deeper]: Path, endpoints: readonly Endpoint[]): string[] {
  const kind = section === "paths" ? "endpoint" : "webhook";
  const endpoint = endpoints.find(
    (each) => each.kind === kind && each.route === route && each.method === method,
  );
  const inherited = deeper === undefined ? [...(endpoint?.inherited ?? [])] : [];
  return inherited
    .sort(([a], [b]) => a.source.path.localeCompare(b.source.path) || a.start - b.start)
    .map(([line, defaults]) => printable(`    ${placeName(line)}  ${textOf(line)}  (${textOf(defaults)})`));
}

function nothingThere(root: JsonObject, path: Path, rest: readonly string[]): string {
  const parent = valueAt(root, path) ?? null;
  const step = rest.find((each) => each !== "") ?? "";
  const where = toPointer(path) || "its root";
  if (!isContainer(parent))
    return `The spec has no \`${step}\` in ${where}, which is just ${canonical(parent)}.`;
  const keys = Array.isArray(parent) ? namesOfItems(root, parent) : Object.keys(parent);
  const joined = rest.map((_, index) => rest.slice(0, index + 1).join("/"));
  const meant = [step, ...joined.reverse()]
    .map((word) => nearest(word, keys))
    .find((key) => key !== undefined);
  const listed = `${keys.slice(0, MOST_KEYS).join(", ") || "nothing"}${keys.length > MOST_KEYS ? ", and more" : ""}`;
  const help = meant === undefined ? `It has: ${listed}.` : `Did you mean ${toPointer([...path, meant])}?`;
  return `The spec has no \`${step}\` in ${where}. ${help}`;
}

function placeName(origin: Origin): string {
  const shipped = packagePath("overlays");
  const place = origin.source.path.startsWith(shipped)
    ? `builtin:${placeOf(origin, shipped).replace(".yaml:", ":")}`
    : placeOf(origin, process.cwd());
  return printable(place);
}

function sourceLine(heading: string, origin: Origin): string[] {
  const { line, text } = excerptOf(origin);
  return [`${heading} ${placeName(origin)}`, `${String(line).padStart(4)} | ${text}`];
}

function shownValue(value: Json): string[] {
  const text = isContainer(value) ? writeDocument(value, "yaml") : canonical(value);
  return abridged(text.trimEnd().split("\n"));
}

function abridged(lines: readonly string[]): string[] {
  const more = lines.length > MOST_LINES ? [`... and ${lines.length - MOST_LINES} more`] : [];
  return [...lines.slice(0, MOST_LINES), ...more].map((line) => `    ${printable(line)}`);
}

function* partsFromOtherFiles(spec: Spec, node: Json, path: Path, origin: Origin): Generator<string> {
  if (!isContainer(node)) return;
  for (const [key, child] of Object.entries(node)) {
    const own = spec.origins.own(node, key) ?? origin;
    if (own.source.path !== origin.source.path) yield `${placeName(own)}  ${toPointer([...path, key])}`;
    yield* partsFromOtherFiles(spec, child, [...path, key], own);
  }
}
