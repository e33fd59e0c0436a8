// The last step of making an edition, once the overlays have been applied.
import { finding, type Finding } from "../findings/finding.js";
import { spanKey, type Source, type Span } from "../findings/source.js";
import {
  getOwn,
  isContainer,
  isObject,
  textAt,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../json/json.js";
import type { Origin, Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";
import { directionAt } from "../schema/direction.js";
import type { HiddenNames } from "../schema/hidden-data.js";
import { referredName } from "../spec/components.js";
import { placeAt } from "../spec/places.js";
import { OPERATION_KEYS } from "../spec/routes.js";
import { cleanSpecExamples } from "./examples.js";
import { markedSpots, Remover, spotAt, type Spot } from "./removal.js";
import { deadLinks, sweepComponents, sweepPaths, sweepSecurity, sweepTags, withoutSchemes } from "./sweep.js";
import {
  componentAt,
  componentFor,
  ComponentGraph,
  componentsNamedIn,
  usageByOperations,
  usageOf,
  type Usage,
} from "./usage.js";

export interface Finishing {
  /** The edition's audiences. Missing for the project itself, which has every audience. */
  readonly audiences?: readonly string[];
  /** The components, tags and security schemes that the project and each of its versions use. */
  readonly before: readonly Usage[];
  /** Whether a `$ref` names a part that the dictionary hides. */
  readonly isHidden: (ref: string) => boolean;
  /** The parts of overlays that were skipped for this edition. */
  readonly passedOver: readonly Json[];
  /** Schemas that were written out where they are used, and so need no reference to stay. */
  readonly copiedSchemas: ReadonlySet<string>;
  /** What the dictionary hides. Given only if overlays may have written examples. */
  readonly hiddenNames?: HiddenNames;
  readonly dictionaries: ReadonlySet<Source>;
}

export interface Finished {
  readonly findings: readonly Finding[];
  /** The dictionary's parts that overlays have marked as hidden, and that no other part of the spec shows. */
  readonly hiddenByOverlays: readonly Span[];
  /** The `$ref`s of the components that were dropped as unused. */
  readonly swept: readonly string[];
}

/** The source position where a part was first written, before any overlay replaced it. */
function firstOrigin(origin: Origin): Origin {
  let first = origin;
  while (first.replaced) first = first.replaced.origin;
  return first;
}

/**
 * The spans that no part of the spec still shows. A spread or a shared parameter puts one line of the
 * dictionary in several places, of which an overlay may hide only some.
 */
function shownNowhere({ root, origins }: Spec, spans: readonly Span[], graph: ComponentGraph): Span[] {
  const left = new Map(spans.map((span) => [spanKey(span), span]));
  const used = graph.reachedFrom([undefined]);
  function visit(node: Json, path: Path): void {
    const component = path.length === 3 ? componentAt(path) : undefined;
    if (!isContainer(node) || (component !== undefined && !used.has(component))) return;
    for (const [key, child] of Object.entries(node)) {
      const origin = isObject(child) ? origins.own(node, key) : undefined;
      // Keys right under `paths` do not count, since a path has the line of its first endpoint, which may be
      // hidden.
      if (origin && path.length > 1) left.delete(spanKey(firstOrigin(origin)));
      visit(child, path.length < 4 ? [...path, key] : path);
    }
  }
  if (left.size > 0) visit(root, []);
  return [...left.values()];
}

function isAttached({ above }: Spot): boolean {
  // Parents are compared by identity, since lists may have lost items. The nearest parent is not checked, as
  // it may have been removed for being empty.
  for (let spot = above?.above; spot?.above; spot = spot.above)
    if (!Object.values(spot.above.node as JsonContainer).includes(spot.node)) return false;
  return true;
}

/** Reports each required field or parameter that was removed from a request which the edition still has. */
function unsendable(required: readonly Spot[], graph: ComponentGraph): Finding[] {
  if (required.length === 0) return [];
  const isInRequest = (path: Path): boolean =>
    path[0] === "paths" && (directionAt(path) === "request" || path.slice(2, 4).includes("parameters"));
  const sent = graph.reachedFrom(
    graph.references.flatMap(({ ref, path }) => (isInRequest(path) ? componentFor(ref) : [])),
  );
  return required
    .filter(
      (spot) =>
        isAttached(spot) &&
        (isInRequest(spot.path) || (spot.path.length > 3 && sent.has(componentAt(spot.path) ?? ""))),
    )
    .map(({ origin, node, path }) => {
      const name = textAt(node, "name") ?? referredName(node, "parameters") ?? String(path.at(-1));
      return finding(
        "edition-unusable",
        origin,
        `The required \`${name}\` is hidden, so clients could send nothing valid.`,
      );
    });
}

/** Removes from a spec, in place, what is marked for other audiences and whatever only hidden parts used. */
export function finishEdition(spec: Spec, finishing: Finishing): Finished {
  const { audiences, isHidden, passedOver, copiedSchemas, hiddenNames, dictionaries } = finishing;
  const remover = new Remover(spec);
  const marked = audiences ? markedSpots(spec, audiences) : [];
  const before = marked.length > 0 ? [...finishing.before, usageOf(spec.root)] : finishing.before;
  for (const spot of marked) remover.remove(spot);
  const emptyPaths = sweepPaths(spec, before);
  for (const spot of deadLinks(spec, before).map((path) => spotAt(spec, path))) remover.remove(spot);
  const references = remover.removeDangling(isHidden);
  const { removed } = remover;
  const removedIn = (holder: string): Spot[] => removed.filter(({ path }) => path.at(-2) === holder);

  if (hiddenNames) {
    const fields = new Set(removedIn("properties").map(({ path }) => path.at(-1)));
    const names = {
      ...hiddenNames,
      hasField: (name: string) => fields.has(name) || hiddenNames.hasField(name),
    };
    cleanSpecExamples(spec, names, ({ source }) => fields.size > 0 || !dictionaries.has(source));
  }
  const findings = withoutSchemes(
    spec,
    removedIn("securitySchemes").map(({ path }) => String(path.at(-1))),
  );
  // The references are collected anew if examples were cleaned, since a dropped one may have been a `$ref`.
  const graph = new ComponentGraph(spec.root, hiddenNames ? undefined : references);
  const dropped = [...passedOver, ...emptyPaths, ...removed.map(({ node }) => node)];
  const suspects = [
    ...before.flatMap(({ components }) => [...components]),
    ...dropped.flatMap(componentsNamedIn),
  ];
  const swept = sweepComponents(spec, graph, suspects, copiedSchemas);
  const now = usageByOperations(spec.root);
  sweepTags(spec, before, now, new Set(removedIn("tags").map(({ node }) => getOwn(node, "name"))));
  sweepSecurity(spec, before, now);

  const marksOnDictionary = marked
    .map(({ origin }) => firstOrigin(origin))
    .filter(({ source }) => dictionaries.has(source));
  const inPathItems = marked.flatMap(({ node, path }) =>
    placeAt(path) === "pathItem"
      ? OPERATION_KEYS.flatMap((method) => spec.origins.own(node as JsonObject, method) ?? [])
      : [],
  );
  return {
    findings: audiences ? [...findings, ...unsendable(remover.required, graph)] : findings,
    hiddenByOverlays: shownNowhere(spec, [...marksOnDictionary, ...inPathItems], graph),
    swept,
  };
}
