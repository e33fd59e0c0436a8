// Works out a rename, in a background process.
import { basename } from "node:path";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { describePlace } from "../../findings/source.js";
import { realPath } from "../../io/links.js";
import { compileStage, olderScopes } from "../../project/pipeline/stages.js";
import type { Replacement } from "../changes.js";
import { mentionAt, mentionsOf } from "../names.js";
import { Analysis, type Root } from "../workspace/analysis.js";
import { Reads, type OpenTexts, type Stamps } from "../workspace/reads.js";
import { Drafts } from "./drafts.js";
import { renameInDictionary } from "./in-dictionary.js";
import { hasOwnRules, tryLint } from "./lint-trial.js";
import { RenameRefusal } from "./refusal.js";
import { trySpec } from "./spec-trial.js";
import { refuseName, renameTarget } from "./target.js";

export interface RenameOrder {
  /** The real path of the file that defines the name to be renamed. */
  readonly path: string;
  readonly offset: number;
  readonly newName: string;
  /** Every project that is known, the one that the user is in first. */
  readonly roots: readonly Root[];
  readonly open: OpenTexts;
  readonly isTrusted: boolean;
}

export interface RenamePlan {
  readonly replacements: readonly Replacement[];
  /** Why the rename is refused, if it is. */
  readonly refusal?: string;
  /** The state of the files that the plan was made from. */
  readonly stamps: Stamps;
}

/** Whether a project may use a file. With an unreadable config, it may if that text names the file. */
async function mayName(analysis: Analysis, path: string): Promise<boolean> {
  if (analysis.names(path)) return true;
  const isUnread = analysis.configFaults.length > 0;
  return (
    isUnread && Boolean((await analysis.reads.read(analysis.root.path)).value?.text.includes(basename(path)))
  );
}

async function editDictionary(analysis: Analysis, order: RenameOrder, drafts: Drafts): Promise<void> {
  const source = await analysis.sourceAt(order.path);
  if (!source) return;
  const compilation = await analysis.compilation;
  const { sources, dictionary } = compilation;
  const definition = mentionAt(source, order.offset);
  if (!definition || !dictionary) return;
  // These calls only check: they throw if, in this project, the old name cannot be renamed or the new is
  // taken.
  renameTarget(definition, compilation);
  refuseName(order.newName, definition, sources);
  const versions = [dictionary];
  const settings = {
    keepsGoing: true,
    skipsSampling: true,
    onDictionary: (older: Dictionary) => void versions.push(older),
  };
  for (const scope of olderScopes(analysis.project.config))
    await compileStage(sources, analysis.project, settings, { scope });
  drafts.editDictionaries(renameInDictionary(mentionsOf(definition, sources), order.newName, versions));
}

/** Drafts the edited files. Throws a refusal if any project that has one of them would change in meaning. */
async function draftRename(
  order: RenameOrder,
  reads: Reads,
  onStep: (step: string) => void,
): Promise<Drafts> {
  const drafts = new Drafts(reads.read);
  const all = await Promise.all(order.roots.map((root) => Analysis.of(root, reads)));
  const pending = new Set<Analysis>();
  const recheck = async (paths: readonly string[]): Promise<void> => {
    for (const analysis of all)
      for (const path of paths) if (await mayName(analysis, path)) pending.add(analysis);
  };
  await recheck([order.path]);
  for (const analysis of pending) await editDictionary(analysis, order, drafts);
  await recheck(drafts.paths);

  // A Set's iterator also visits what is added during the loop, even what was removed and is added again.
  for (const analysis of pending) {
    const [fault] = analysis.configFaults;
    if (fault)
      throw new RenameRefusal(`Mend the config first. ${describePlace(fault.span)}: ${fault.message}`);
    const known = drafts.paths.length;
    const step = (what: string): void => onStep(`${what} ${basename(analysis.project.folder)}`);
    try {
      step("Building");
      const names = await trySpec(analysis.project, drafts);
      const rulesets = await tryLint(analysis, drafts, names, order.isTrusted, () => step("Linting"));
      // If a ruleset's file changed, every project with a ruleset is tried, since only lint finds out which
      // files one extends.
      if (rulesets.some((path) => drafts.paths.indexOf(realPath(path)) >= known))
        for (const other of all) if (await hasOwnRules(other.project)) pending.add(other);
    } catch (error) {
      if (error instanceof RenameRefusal && analysis !== all[0])
        error.message += ` That is in the project of ${analysis.root.path}.`;
      throw error;
    }
    await recheck(drafts.paths.slice(known));
    pending.delete(analysis);
  }
  return drafts;
}

/** The edits that rename a definition and keep the JSON as it is, or the reason why there are none. */
export async function planRename(order: RenameOrder, onStep: (step: string) => void): Promise<RenamePlan> {
  const reads = new Reads(order.open);
  const { stamps } = reads;
  try {
    return { replacements: (await draftRename(order, reads, onStep)).replacements, stamps };
  } catch (error) {
    if (error instanceof RenameRefusal) return { replacements: [], refusal: error.message, stamps };
    throw error;
  }
}
