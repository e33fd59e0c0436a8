// A "whole" is one API version of a dictionary, compiled for every audience. An edition is a part of it, and
// is checked against it.
import type { Dictionary } from "../../../dictionary/dictionary.js";
import type { EditionScope } from "../../../dictionary/editions/scope.js";
import { usageOf, type Usage } from "../../../edition/usage.js";
import type { Compiled } from "../../../emit/compile.js";
import type { SharedNames } from "../../../emit/shared-parts.js";
import { finding, type Finding, type Staged } from "../../../findings/finding.js";
import { spanKey, textOf, type Source } from "../../../findings/source.js";
import type { Spec } from "../../../json/origins.js";
import type { Project } from "../../project.js";
import { compileStage, type CallerSettings } from "../stages.js";

export interface Whole {
  readonly dictionary: Dictionary;
  /** The spec as the compiler wrote it, with no overlay applied. */
  readonly plain: Spec;
  readonly usage: Usage;
  readonly componentNames: Compiled["componentNames"];
  readonly sharedNames: SharedNames;
  readonly findings: readonly Finding[];
  /** The span keys of the annotations that do not fit this version, and are left out of it. */
  readonly ignored: ReadonlySet<string>;
}

export interface Modelled extends Staged<Compiled | undefined> {
  readonly dictionary?: Dictionary;
  /** The errors at the annotations that were left out. */
  readonly misfits: readonly Finding[];
}

/**
 * Annotations that fit the project but may not fit an edition, where their branch is hidden or their rule is
 * no parameter.
 */
const MAY_NOT_FIT = /^@(sample|example|hint|style|contentType|name)\b/;

export async function compileWithModel(
  sources: readonly Source[],
  project: Project,
  settings: CallerSettings,
  ofEdition: Parameters<typeof compileStage>[3],
): Promise<Modelled> {
  let dictionary: Dictionary | undefined;
  const onDictionary = (model: Dictionary): void => void (dictionary = model);
  return {
    ...(await compileStage(sources, project, { ...settings, onDictionary }, ofEdition)),
    dictionary,
    misfits: [],
  };
}

/** Compiles the dictionary, and compiles again without each annotation of MAY_NOT_FIT that gives an error. */
export async function compileWhatFits(
  sources: readonly Source[],
  project: Project,
  settings: CallerSettings,
  ofEdition: Parameters<typeof compileStage>[3] & { scope: EditionScope },
): Promise<Modelled> {
  const ignored = new Set(ofEdition.scope.ignored);
  const misfits: Finding[] = [];
  for (;;) {
    const scope = { ...ofEdition.scope, ignored: ignored.size > 0 ? ignored : undefined };
    const compiled = await compileWithModel(sources, project, settings, { ...ofEdition, scope });
    const fresh = compiled.findings.filter(
      ({ code, span }) =>
        code === "bad-annotation" && MAY_NOT_FIT.test(textOf(span)) && !ignored.has(spanKey(span)),
    );
    if (fresh.length === 0) return { ...compiled, misfits };
    for (const { span } of fresh) ignored.add(spanKey(span));
    misfits.push(...fresh);
  }
}

export function wholeFrom(
  { spec, componentNames, sharedNames }: Compiled,
  dictionary: Dictionary,
  { findings, misfits }: Modelled,
): Whole {
  const notes = misfits.map(({ span, message }) =>
    finding(
      "unpublished-comment",
      span,
      `This does not fit an older version, and is left out of it. ${message}`,
      {
        remedy: "To have it there too, let its endpoint or rule stand twice, once for each version.",
      },
    ),
  );
  return {
    dictionary,
    plain: spec,
    usage: usageOf(spec.root),
    componentNames,
    sharedNames,
    findings: [...findings, ...notes],
    ignored: new Set(misfits.map(({ span }) => spanKey(span))),
  };
}

/**
 * Maps each API version to the newest one with the same parts. Versions differ only where a part is marked as
 * added or removed.
 */
export function distinctVersions(
  versions: readonly string[],
  { selection }: Dictionary,
): Map<string, string> {
  const turning = new Set(
    selection?.marked.flatMap(({ marks }) => [marks.added?.value, marks.removed?.value]),
  );
  let same = versions.at(-1) ?? "";
  return new Map(
    versions.toReversed().map((version, at, newestFirst) => {
      if (at > 0 && turning.has(newestFirst[at - 1])) same = version;
      return [version, same];
    }),
  );
}
