import { dirname, resolve } from "node:path";
import { isUrl, lineSpan, positionAt, textOf, type Source, type Span } from "../../findings/source.js";
import { realPath } from "../../io/links.js";
import type { Traced } from "../../json/origins.js";
import { fromLocalRef, valueAt, type Path } from "../../json/pointer.js";
import { readDocument } from "../../json/read.js";
import { allOverlaysOf } from "../../project/project.js";
import { componentMentions } from "../component-mentions.js";
import { rulesIn } from "../names.js";
import type { Analysis } from "../workspace/analysis.js";

/** Matches a `$ref` and its value, in YAML or JSON. */
const REF = /["']?\$ref["']?\s*:\s*(?:"([^"]*)"|'([^']*)'|([^\s,}"']+))/g;

function placeIn(document: Traced | undefined, path: Path | undefined): Span | undefined {
  return document && path && valueAt(document.root, path) !== undefined
    ? document.origins.at(document.root, path)
    : undefined;
}

/**
 * Where a part of the spec is written. A rule's component leads to the rule, even if an overlay has changed
 * it.
 */
async function placeInSpec(analysis: Analysis, path: Path | undefined): Promise<Span | undefined> {
  const { sources, compiled } = await analysis.compilation;
  const isSchema = path?.length === 3 && path[0] === "components" && path[1] === "schemas";
  const [rule] = [...(compiled?.componentNames ?? [])].find(([, name]) => isSchema && name === path[2]) ?? [];
  const definition = sources.flatMap(rulesIn).findLast(({ name }) => name === rule);
  return definition?.span ?? placeIn(await analysis.merged, path);
}

/**
 * "Go to definition" in an overlay: where the target of a `$ref`, or a component in an action's target, is
 * written.
 */
export async function targetInOverlay(
  analysis: Analysis,
  path: string,
  offsetIn: (source: Source) => number,
): Promise<Span | undefined> {
  const { project, reads } = analysis;
  const input = allOverlaysOf(project).find((overlay) => realPath(overlay.path) === path);
  const source = input && (await reads.read(input.path)).value;
  if (!source) return undefined;
  const offset = offsetIn(source);
  const line = lineSpan(source, positionAt(source, offset).line);
  const ref = [...textOf(line).matchAll(REF)]
    .find(({ 0: { length }, index }) => line.start + index <= offset && offset <= line.start + index + length)
    ?.slice(1)
    .join("");
  if (ref === undefined) {
    const named = componentMentions(source).find(({ span }) => span.start <= offset && offset <= span.end);
    return named && placeInSpec(analysis, ["components", named.section, named.name]);
  }
  const [file = "", pointer = ""] = ref.split("#");
  if (file === "") return placeInSpec(analysis, fromLocalRef(ref));
  const other = isUrl(file)
    ? undefined
    : await reads.read(resolve(dirname(source.path), file.replaceAll("%20", " ")));
  return other?.value && placeIn(readDocument(other.value).value, fromLocalRef(`#${pointer}`));
}
