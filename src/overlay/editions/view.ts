// How a project's overlays, which are written for every audience and version, apply to one edition.
import { jsonpath, type JSONPathQuery } from "json-p3";
import { spanKey, type Span } from "../../findings/source.js";
import { isObject, type JsonContainer, type JsonObject } from "../../json/json.js";
import type { Spec, Traced } from "../../json/origins.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import { EXPECT_KEY, unmetExpectation } from "../actions/expectations.js";
import { selectTarget, type Match } from "../actions/select.js";
import { LostParts, pathIn, stablePath } from "./lost-parts.js";

/** What each action selected in the project's own build, by the span of its `target` or `copy`. */
export type TargetLog = Map<string, readonly Selected[]>;

interface Selected {
  readonly path: readonly string[];
  readonly origin: string;
  /** For the source of a `copy`: its content when the action ran. */
  readonly copied?: Traced;
}

export interface EditionView {
  readonly lost: LostParts;
  /** The spec for every audience in each API version, as the compiler wrote it, with no overlay applied. */
  readonly references: readonly Spec[];
  /** The project's build writes the log, and the builds of its editions read it. */
  readonly log: TargetLog;
  /** Undefined in the build of the project itself. */
  readonly edition?: {
    /** How many overlays at the end of the list are the edition's own. Those apply as they are written. */
    readonly ownOverlays: number;
    /**
     * Called before the edition's own overlays, so that its `servers`, `security` and `info` win over the
     * project's overlays.
     */
    readonly restateHead: (spec: Spec) => void;
  };
}

/** What an action selects in one edition. */
interface Aim {
  readonly matches: Match[];
  /**
   * Whether the project's build has checked `x-expect` on these same parts, which may have lost content in
   * the edition.
   */
  readonly isChecked: boolean;
  /** What the target selects in other editions and versions. */
  readonly elsewhere: () => Match[];
}

function goesByIndex({ segments }: JSONPathQuery): boolean {
  const { IndexSelector, SliceSelector } = jsonpath.selectors;
  return segments.some(({ selectors }) =>
    selectors.some((one) => one instanceof IndexSelector || one instanceof SliceSelector),
  );
}

function matchAt({ root }: Spec, path: Path): Match {
  return {
    path,
    value: valueAt(root, path) ?? null,
    parent: valueAt(root, path.slice(0, -1)) as JsonContainer,
  };
}

function inEdition(
  spec: Spec,
  query: JSONPathQuery,
  selected: Match[],
  inProject: readonly Selected[],
): Match[] {
  // Hiding an item shifts those after it, so a query with an index takes its matches from the project's
  // build.
  if (inProject.length === 0 || !goesByIndex(query)) return selected;
  return inProject
    .map(({ path }) => pathIn(spec, path))
    .filter((path) => path !== undefined)
    .map((path) => matchAt(spec, path));
}

/**
 * What an action's `copy` selects in an edition, or undefined to skip the action. A copy of a hidden part is
 * skipped, unless it makes a component that other parts may need: that gets the project's content, less the
 * lost names.
 */
export function copiedIn(
  { lost, references, log, edition }: EditionView,
  spec: Spec,
  { query, matches: selected }: { readonly query: JSONPathQuery; readonly matches: Match[] },
  targets: readonly Match[],
  origin: Span,
): Match[] | undefined {
  const { origins } = spec;
  if (!edition)
    log.set(
      spanKey(origin),
      selected.map(({ path, value }) => ({
        path: stablePath(spec, path),
        origin: "",
        copied: { root: origins.copy(value), origins },
      })),
    );
  const inProject = (edition && log.get(spanKey(origin))) || [];
  const matches = inEdition(spec, query, selected, inProject);
  const [elsewhere] =
    matches.length > 0
      ? []
      : references.flatMap((reference) =>
          selectTarget(String(query), reference.root).map(({ path, value }): Selected => ({
            path: stablePath(reference, path),
            origin: "",
            copied: { ...reference, root: value },
          })),
        );
  const source = matches[0] ? { path: stablePath(spec, matches[0].path) } : (inProject[0] ?? elsewhere);
  if (!source) return matches;
  const [target, other] = targets;
  if (
    "copied" in source &&
    source.copied &&
    target &&
    !other &&
    target.path.length === 3 &&
    target.path[0] === "components"
  ) {
    const value = lost.withoutLostNames(origins.copy(source.copied.root, source.copied.origins), target.path);
    lost.passedOver.push({ $ref: `#${toPointer(target.path)}` });
    return value === undefined ? undefined : [{ ...target, value }];
  }
  for (const { path, value, parent } of targets) {
    const isPlaceholder = matches.length === 0 && isObject(value) && Object.keys(value).length === 0;
    if (matches.length > 0 || isPlaceholder) lost.follow(source.path, stablePath(spec, path));
    if (isPlaceholder && isObject(parent)) Reflect.deleteProperty(parent, String(path.at(-1)));
  }
  return matches.length > 0 ? matches : undefined;
}

/**
 * What an action's target selects in an edition. Undefined if the action is skipped, because it is only about
 * parts that the edition lacks. `origin` is the place of the target.
 */
export function aimIn(
  { lost, references, log, edition }: EditionView,
  spec: Spec,
  action: JsonObject,
  { query, matches: selected }: { readonly query: JSONPathQuery; readonly matches: Match[] },
  origin: Span,
): Aim | undefined {
  const originOf = ({ path }: Match): string => spanKey(spec.origins.at(spec.root, path));
  if (!edition)
    log.set(
      spanKey(origin),
      selected.map((match) => ({ path: stablePath(spec, match.path), origin: originOf(match) })),
    );
  const inProject = (edition && log.get(spanKey(origin))) || [];
  const matches = inEdition(spec, query, selected, inProject);
  const elsewhere = (): Match[] =>
    references.flatMap(({ root }) => selectTarget(String(action.target), root));
  const isLost =
    matches.length === 0 && (inProject.some(({ path }) => lost.has(path)) || elsewhere().length > 0);
  const known = new Set(inProject.map((each) => each.origin));
  const isChecked =
    inProject.length > 0 && matches.length > 0 && matches.every((match) => known.has(originOf(match)));
  const isForOtherVersion = EXPECT_KEY in action && inProject.length > 0 && matches.length > 0 && !isChecked;
  if (
    !isLost &&
    !(
      isForOtherVersion &&
      unmetExpectation(spec, String(action.target), action[EXPECT_KEY] ?? null, matches, origin)
    )
  )
    return { matches, isChecked, elsewhere };
  lost.passedOver.push(action.update ?? null);
  return undefined;
}
