import { isReserved } from "../../dictionary/built-ins.js";
import { ERROR_RULE } from "../../dictionary/examples/errors.js";
import { SUCCESS_RULE } from "../../dictionary/model.js";
import { tokenize, Word } from "../../dictionary/syntax/tokens.js";
import { describePlace, type Source } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";
import { baselinePath } from "../../project/baseline/file.js";
import { applyReplacements, type Replacement } from "../changes.js";
import { definitionOf, mentionAt, mentionsOf, namesOf, type Mention } from "../names.js";
import type { Analysis, Compilation } from "../workspace/analysis.js";
import { renameInDictionary } from "./in-dictionary.js";
import { renameInYaml } from "./in-yaml.js";
import { cannotRename } from "./refusal.js";
import { tryRename } from "./trial.js";

/** The definition of what is at the cursor. Throws a refusal if no new name could do. */
export function renameTarget(mention: Mention | undefined, { sources, dictionary }: Compilation): Mention {
  if (!mention) throw cannotRename("Only a rule, or a parameter of a generic, can be renamed.");
  const { name, role, scope } = mention;
  if (role === "label" || role === "field")
    throw cannotRename(`\`${name}\` is a field's name here, so renaming it would change the JSON.`);
  const definition = definitionOf(mention, sources);
  if (!definition || isReserved(name)) throw cannotRename(`No rule defines \`${name}\`.`);
  if (scope) return definition;
  if (
    (name === SUCCESS_RULE && dictionary?.endpoints.length) ||
    (name === ERROR_RULE && dictionary?.errorResponses.length)
  )
    throw cannotRename(`Responses get their body from \`${name}\` because of its name.`);
  const choice = dictionary?.written.find(({ traits }) => traits.discriminator?.value === name);
  if (choice)
    throw cannotRename(
      `\`${name}\` lists the tags of \`${choice.name}\` because it has the name of their field.`,
    );
  return definition;
}

function refuseName(newName: string, target: Mention, sources: readonly Source[]): void {
  const [token] = tokenize(newName).tokens;
  if (token?.tokenType !== Word || token.image !== newName)
    throw cannotRename(`\`${newName}\` is not a name. A name has letters, digits, \`_\` and inner \`-\`.`);
  if (isReserved(newName)) throw cannotRename(`\`${newName}\` is reserved.`);
  // A parameter and a rule get in each other's way only within that generic.
  const meetsIn = new Set(mentionsOf(target, sources).map(({ statement }) => statement));
  const taken = sources
    .flatMap((source) => namesOf(source).mentions)
    .filter(({ name, role }) => name === newName && (role === "definition" || role === "use"))
    .filter(({ scope, statement }) => (!scope && !target.scope) || (statement && meetsIn.has(statement)));
  const clash = taken.find(({ role }) => role === "definition") ?? taken[0];
  if (clash)
    throw cannotRename(`\`${newName}\` already means something else, at ${describePlace(clash.span)}.`);
}

/** One edit for those that touch, since editors differ in how they order them. */
function joinTouching(edits: readonly Replacement[]): Replacement[] {
  const joined: Replacement[] = [];
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end)) {
    const last = joined.at(-1);
    if (last?.span.end !== edit.span.start) joined.push(edit);
    else
      joined[joined.length - 1] = { span: { ...last.span, end: edit.span.end }, text: last.text + edit.text };
  }
  return joined;
}

/**
 * The edits, by path, that rename a definition and keep the JSON as it is. Throws a refusal that says why if there
 * are none. `holding` gives the projects that have a file, for several may share one.
 */
export async function planRename(
  target: Mention,
  typed: string,
  own: Analysis,
  holding: (path: string) => Promise<Analysis[]>,
): Promise<Map<string, Replacement[]>> {
  const newName = typed.trim().normalize();
  const edits = new Map<string, Replacement[]>();
  if (newName === target.name) return edits;
  const add = (more: readonly Replacement[]): void => {
    for (const [path, own] of groupBy(more, ({ span }) => span.source.path))
      if (!edits.has(path)) edits.set(path, joinTouching(own));
  };
  const projects = new Map([[own.root.path, own]]);
  const include = async (path: string): Promise<void> => {
    for (const other of await holding(path))
      if (!projects.has(other.root.path)) projects.set(other.root.path, other);
  };

  const { path } = target.span.source;
  await include(path);
  for (const analysis of projects.values()) {
    const { sources, dictionary } = await analysis.compilation;
    const source = sources.find((one) => one.path === path);
    const definition = source && mentionAt(source, target.span.start);
    if (!definition || !dictionary) continue;
    refuseName(newName, definition, sources);
    add(renameInDictionary(mentionsOf(definition, sources), newName, dictionary));
  }
  for (const edited of edits.keys()) await include(edited);

  const edited = (source: Source): Source => ({
    ...source,
    text: applyReplacements(source, edits.get(source.path) ?? []),
  });
  for (const { project, configFaults } of projects.values()) {
    const [fault] = configFaults;
    if (fault) throw cannotRename(`Mend the config first. ${describePlace(fault.span)}: ${fault.message}`);
    const paths = [
      ...project.overlays.flatMap(({ path, shipped }) => (shipped ? [] : path)),
      baselinePath(project),
    ];
    const files = (await Promise.all(paths.map(project.host.read))).flatMap(({ value }) => value ?? []);
    await tryRename(project, edited, (components) =>
      add(files.flatMap((file) => renameInYaml(file, components))),
    );
  }
  return edits;
}
