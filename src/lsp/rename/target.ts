import { isReserved } from "../../dictionary/built-ins.js";
import { ERROR_RULE } from "../../dictionary/examples/errors.js";
import { SUCCESS_RULE } from "../../dictionary/model.js";
import { tokenize, Word } from "../../dictionary/syntax/tokens.js";
import { describePlace, type Source } from "../../findings/source.js";
import { definitionOf, mentionsOf, namesOf, type Mention } from "../names.js";
import type { Compilation } from "../workspace/analysis.js";
import { RenameRefusal } from "./refusal.js";

/** The definition of the name at the cursor. Throws a RenameRefusal if that name cannot be renamed at all. */
export function renameTarget(mention: Mention | undefined, { sources, dictionary }: Compilation): Mention {
  if (!mention) throw new RenameRefusal("Only a rule, or a parameter of a generic, can be renamed.");
  const { name, role, scope } = mention;
  if (role === "label" || role === "field")
    throw new RenameRefusal(`\`${name}\` is a field's name here, so renaming it would change the JSON.`);
  const definition = definitionOf(mention, sources);
  if (!definition || isReserved(name)) throw new RenameRefusal(`No rule defines \`${name}\`.`);
  if (scope) return definition;
  if (
    (name === SUCCESS_RULE && dictionary?.endpoints.length) ||
    (name === ERROR_RULE && dictionary?.errorResponses.length)
  )
    throw new RenameRefusal(`Responses get their body from \`${name}\` because of its name.`);
  const choice = dictionary?.written.find(({ traits }) => traits.discriminator?.value === name);
  if (choice)
    throw new RenameRefusal(
      `\`${name}\` lists the tags of \`${choice.name}\` because it has the name of their field.`,
    );
  return definition;
}

export function refuseName(newName: string, target: Mention, sources: readonly Source[]): void {
  const [token] = tokenize(newName).tokens;
  if (token?.tokenType !== Word || token.image !== newName)
    throw new RenameRefusal(
      `\`${newName}\` is not a name. A name has letters, digits, \`_\` and inner \`-\`.`,
    );
  if (isReserved(newName)) throw new RenameRefusal(`\`${newName}\` is reserved.`);
  // For a generic's parameter, a name counts as taken only if it occurs in that generic.
  const meetsIn = new Set(mentionsOf(target, sources).map(({ statement }) => statement));
  const taken = sources
    .flatMap((source) => namesOf(source).mentions)
    .filter(({ name, role }) => name === newName && (role === "definition" || role === "use"))
    .filter(({ scope, statement }) => (!scope && !target.scope) || (statement && meetsIn.has(statement)));
  const clash = taken.find(({ role }) => role === "definition") ?? taken[0];
  if (clash)
    throw new RenameRefusal(`\`${newName}\` already means something else, at ${describePlace(clash.span)}.`);
}
