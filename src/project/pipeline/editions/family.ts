import type { Dictionary } from "../../../dictionary/dictionary.js";
import type { EditionScope } from "../../../dictionary/editions/scope.js";
import { leaksInProse, namesInSpec } from "../../../edition/prose.js";
import { usageOf, type Usage } from "../../../edition/usage.js";
import { OPERATION_IDS } from "../../../emit/shared-parts.js";
import { findingKey, type Finding, type Staged } from "../../../findings/finding.js";
import { spanKey, type Source } from "../../../findings/source.js";
import { memo } from "../../../json/collections.js";
import type { Overlay } from "../../../overlay/apply.js";
import type { TargetLog } from "../../../overlay/editions/view.js";
import { applySeverity, breaksSpec } from "../../config/severity.js";
import type { Project } from "../../project.js";
import type { DraftOptions, SpecDraft } from "../draft.js";
import { scopeOf } from "../stages.js";
import { attempt, generatedCopy, type Feedback, type Surroundings } from "./attempt.js";
import {
  compileWhatFits,
  compileWithModel,
  distinctVersions,
  wholeFrom,
  type Modelled,
  type Whole,
} from "./whole.js";

/**
 * Findings that hiding parts can cause by itself. An edition reports one only if the build for every audience
 * has it too.
 */
const SIDE_EFFECTS =
  /^(unused-(rule|defaults)|unpublished-comment|unknown-(annotation|token)|possible-mistake)$/;

/** What the editions need to know of the project's own build. */
interface Lead {
  readonly faults: readonly Finding[];
  readonly usage?: Usage;
  readonly names: ReadonlySet<string>;
}

/** Compiles a project and its editions and applies their overlays, caching the work that they share. */
export class EditionFamily {
  readonly #log: TargetLog = new Map();
  /** Each build for every audience, keyed by its OpenAPI version and its API version. */
  readonly #wholes = new Map<string, Promise<Staged<Whole | undefined>>>();
  /** The sources, read once for all editions, since their parts are matched by source span. */
  #sources?: readonly Source[];
  readonly #names = new Map<Whole, ReadonlySet<string>>();
  #newest?: Whole;
  #lead?: Lead;

  async draft(
    given: readonly Source[],
    overlays: readonly Overlay[],
    project: Project,
    options: DraftOptions,
  ): Promise<SpecDraft> {
    const sources = (this.#sources ??= given);
    const { edition } = project;
    if (!edition) return this.#draftOfProject(sources, overlays, project, options);
    const ofProject = overlays.slice(0, Math.max(overlays.length - (edition.overlays?.length ?? 0), 0));
    if (!this.#lead) await this.#draftOfProject(sources, ofProject, edition.project, {});
    const { faults, usage, names } = this.#lead as Lead;
    // No edition is built if the project has an error: the error may be in an annotation that should hide a
    // part.
    if (faults.length > 0) return { value: undefined, findings: faults };
    const { value: whole, findings } = await this.#whole(project, edition.version);
    if (!whole || this.#faultsAmong(findings, project).length > 0)
      return { value: undefined, findings: this.#faultsAmong(findings, project) };

    const audiences = [edition.name, ...(edition.audiences ?? [])];
    const around = {
      project,
      overlays,
      audiences,
      wholes: await this.#allWholes(project),
      projectUsage: usage,
      log: this.#log,
    };
    const scope = {
      ...(scopeOf(project.config) as EditionScope),
      version: edition.version,
      audiences,
      whole: whole.dictionary,
      ignored: whole.ignored,
    };
    const known = new Set(findings.map(findingKey));
    const compile = async (feedback: Feedback): Promise<Modelled> => {
      const compiled = await compileWhatFits(sources, project, options, {
        scope: { ...scope, ...feedback },
        sharedNames: whole.sharedNames,
      });
      const own = compiled.findings.filter(
        (found) => !SIDE_EFFECTS.test(found.code) || known.has(findingKey(found)),
      );
      const misfits = findings.filter(({ span }) => whole.ignored.has(spanKey(span)));
      return { ...compiled, findings: [...own, ...misfits] };
    };
    const { draft, dictionary } = await settled(compile, () => Promise.resolve(around), options);
    if (!draft.value || !dictionary) return draft;
    const all =
      whole === this.#newest
        ? [names]
        : [names, memo(this.#names, whole, () => namesInSpec(whole.plain.root))];
    const descriptions = dictionary.written.flatMap(({ notes }) => notes.description ?? []);
    const leaks = leaksInProse(draft.value.spec, all, descriptions);
    return { ...draft, findings: [...draft.findings, ...leaks] };
  }

  /** Compiles each API version that no edition has, and returns its errors, such as a repeated field. */
  async faultsOfOtherVersions(project: Project): Promise<[version: string, faults: Finding[]][]> {
    const versions = this.#versions(project);
    const built = [undefined, ...Object.values(project.config.editions ?? {}).map(({ version }) => version)];
    const covered = new Set(
      built.map((version) => versions.get(version ?? project.config.versions?.at(-1) ?? "")),
    );
    const faults: [string, Finding[]][] = [];
    for (const version of new Set([...versions.values()].filter((each) => !covered.has(each)))) {
      const { findings } = await this.#whole(project, version);
      faults.push([
        version,
        findings.filter(({ code, severity }) => severity === "error" || code === "duplicate-rule"),
      ]);
    }
    return faults;
  }

  async #draftOfProject(
    sources: readonly Source[],
    overlays: readonly Overlay[],
    project: Project,
    options: DraftOptions,
  ): Promise<SpecDraft> {
    const scope = scopeOf(project.config) as EditionScope;
    const compile = async (feedback: Feedback): Promise<Modelled> => {
      const compiled = await compileWithModel(sources, project, options, {
        scope: { ...scope, ...feedback },
      });
      const { value, dictionary, findings } = compiled;
      // The spec is copied, because overlays are about to change the project's own in place.
      const plain = value && {
        ...value,
        spec: { ...value.spec, root: value.spec.origins.copy(value.spec.root) },
      };
      this.#newest = plain && dictionary && wholeFrom(plain, dictionary, compiled);
      this.#wholes.set(`${project.version} `, Promise.resolve({ value: this.#newest, findings }));
      return compiled;
    };
    const around = async (): Promise<Surroundings> => {
      const wholes = (await this.#allWholes(project)).filter((whole) => whole !== this.#newest);
      return { project, overlays, wholes, log: this.#log };
    };
    const { draft } = await settled(compile, around, options);
    const root = project.config.editions && draft.value?.spec.root;
    this.#lead = {
      faults: this.#faultsAmong(draft.findings, project),
      usage: root && usageOf(root),
      names: namesInSpec(root ?? {}),
    };
    return draft;
  }

  #faultsAmong(findings: readonly Finding[], { config }: Project): Finding[] {
    return applySeverity(findings, config.severity).filter(breaksSpec);
  }

  #versions({ config }: Project): Map<string, string> {
    return this.#newest ? distinctVersions(config.versions ?? [], this.#newest.dictionary) : new Map();
  }

  async #allWholes(project: Project): Promise<Whole[]> {
    const wholes = new Set<Whole | undefined>();
    for (const version of [undefined, ...this.#versions(project).values()])
      wholes.add((await this.#whole(project, version)).value);
    return [...wholes].filter((whole) => whole !== undefined);
  }

  /** One API version compiled for every audience, in the OpenAPI version of a project or an edition. */
  #whole(given: Project, wanted: string | undefined): Promise<Staged<Whole | undefined>> {
    const same = this.#versions(given).get(wanted ?? "");
    const version = same === given.config.versions?.at(-1) ? undefined : same;
    return memo(this.#wholes, `${given.version} ${version ?? ""}`, async () => {
      const project = { ...(given.edition?.project ?? given), version: given.version };
      const scope = { ...(scopeOf(project.config) as EditionScope), version };
      // Operation ids are numbered within each API version, so that a later version changes no id of an
      // earlier one.
      const sharedNames = new Map(
        [...(this.#newest?.sharedNames ?? [])].filter(([key]) => !key.startsWith(OPERATION_IDS)),
      );
      const compiled = await compileWhatFits(
        this.#sources ?? [],
        project,
        { keepsGoing: true },
        { scope, sharedNames, examples: "none" },
      );
      const whole =
        compiled.value && compiled.dictionary && wholeFrom(compiled.value, compiled.dictionary, compiled);
      return {
        value: whole && { ...whole, sharedNames: new Map([...sharedNames, ...whole.sharedNames]) },
        findings: (whole ?? compiled).findings,
      };
    });
  }
}

/**
 * Compiles the dictionary and applies the overlays, again and again until the overlays hide no further part
 * and need no further rule.
 */
async function settled(
  compile: (feedback: Feedback) => Promise<Modelled>,
  surroundings: () => Promise<Surroundings>,
  { onDictionary, onGenerated, onStage }: DraftOptions,
): Promise<{ draft: SpecDraft; dictionary?: Dictionary }> {
  const feedback: Feedback = { alsoHidden: new Set(), needed: new Set(), unneeded: new Set() };
  const size = (): number => Object.values(feedback).reduce((sum, set) => sum + set.size, 0);
  for (;;) {
    const asked = size();
    const { value, dictionary, findings } = await compile(feedback);
    if (!value || !dictionary) return { draft: { value: undefined, findings } };
    const around = await surroundings();
    const generated = onGenerated && (await generatedCopy(value, around));
    if (around.overlays.length > 0) onStage?.("merge");
    const merged = await attempt(value, dictionary, around, feedback);
    if (size() > asked) continue;
    onDictionary?.(dictionary);
    if (generated) onGenerated(generated);
    return { draft: { ...merged, findings: [...findings, ...merged.findings] }, dictionary };
  }
}
