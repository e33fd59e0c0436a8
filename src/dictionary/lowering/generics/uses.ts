import { finding, type Finding } from "../../../findings/finding.js";
import { BUILT_IN_GENERICS, BUILT_INS } from "../../built-ins.js";
import type { Definition } from "../../comments/attach.js";
import type { Application, Name, Spread } from "../../syntax/tree.js";
import { isGeneric, signatureOf } from "./signatures.js";

/** A node of the syntax tree that names a rule. */
export type Use = Name | Application | Spread;

function refuse({ span }: Use, message: string, remedy: string): Finding {
  return finding("bad-generic", span, message, { remedy });
}

/**
 * The finding for a use of a generic with the wrong number of arguments. An undefined name or unparsed rule
 * has its own already.
 */
export function argumentsFault(
  use: Use,
  isParameter: boolean,
  definitions: ReadonlyMap<string, Definition>,
): Finding | undefined {
  const { name } = use;
  const given = use.kind === "name" ? 0 : use.arguments.length;
  const definition = isParameter ? undefined : definitions.get(name);
  if (isGeneric(definition)) {
    const wanted = definition.parameters.length;
    if (given === wanted) return undefined;
    const message = `\`${signatureOf(definition)}\` takes ${wanted} argument${wanted > 1 ? "s" : ""}, and is given ${given || "none"}.`;
    return refuse(use, message, "Give one for each parameter, in `< >`, with commas between.");
  }
  if (given === 0) return undefined;
  const form = isParameter ? undefined : BUILT_IN_GENERICS.get(name);
  if (form) return given === 1 ? undefined : refuse(use, `\`${name}\` takes one argument.`, form);
  if (!isParameter && !(definition ? definition.body : BUILT_INS.has(name))) return undefined;
  const remedy = isParameter ? "Remove them." : `Remove them, or define it as \`${name}<item> = ... ;\`.`;
  return refuse(use, `\`${name}\` is not generic, so it takes no arguments.`, remedy);
}
