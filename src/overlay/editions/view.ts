// How a project's overlays, which are written for every audience and version, apply to one edition.
import { jsonpath, type JSONPathQuery } from "json-p3";
import { spanKey, type Span } from "../../findings/source.js";
import type { JsonContainer, JsonObject } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { EXPECT_KEY, unmetExpectation } from "../actions/expectations.js";
import { selectTarget, type Match } from "../actions/select.js";
import { LostParts, pathIn, stablePath } from "./lost-parts.js";

/** What each action selected in the project itself, by the place of its target. */
export type TargetLog = Map<string, readonly { readonly path: readonly string[]; readonly origin: string }[]>;

export interface EditionView {
  readonly lost: LostParts;
  /** The plain specs of every audience, in each version. */
  readonly references: readonly Spec[];
  /** The project's build writes it, and those of its editions read it. */
  readonly log: TargetLog;
  /** Missing for the project itself. */
  readonly edition?: {
    /** How many of the overlays, at their end, are the edition's own. These apply as they are written. */
    readonly ownOverlays: number;
    /** Is called before those, so that the edition's `servers`, `security` and `info` win over the project's overlays. */
    readonly restateHead: (spec: Spec) => void;
  };
}

/** An action, as far as it bears on an edition. */
interface Aim {
  readonly matches: Match[];
  /** Whether `x-expect` has been checked on these very parts, before the edition took some of their content away. */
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

/** Nothing if the action is passed over, since it is only about parts that this edition lacks. `origin` is that of its target. */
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
  // A hidden item moves those after it, so an index would select another.
  const matches =
    inProject.length > 0 && goesByIndex(query)
      ? inProject
          .flatMap(({ path }) => [pathIn(spec, path)].filter((found) => found !== undefined))
          .map((path) => matchAt(spec, path))
      : selected;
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
