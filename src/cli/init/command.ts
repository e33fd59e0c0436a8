import { join, posix, resolve } from "node:path";
import type { Command } from "commander";
import { printable } from "../../findings/formats/printable.js";
import { joined } from "../../findings/wording.js";
import { repeated } from "../options.js";
import { say, shown } from "../terminal.js";
import {
  HOOK,
  MAKE_INCLUDE,
  planScaffold,
  shellWord,
  writeIfAbsent,
  type Scaffold,
  type ScaffoldOptions,
} from "./scaffold.js";

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("write a working project: a dictionary, the config, a Makefile and a git hook")
    .argument("[folder]", "where to write it; no file is replaced", ".")
    .option("--dictionary <file>", "start from this dictionary (default: the folder's .ebnf files)", repeated)
    .option("--copy-overlay <name>", "copy a shipped overlay into overlays/, for editing", repeated)
    .action(init);
}

async function init(name: string, options: ScaffoldOptions): Promise<void> {
  const folder = resolve(name);
  const scaffold = await planScaffold(folder, options);
  const { ownConfig, copiedOverlays } = scaffold;
  for (const file of scaffold.files) {
    const path = join(folder, file.name);
    const place = printable(shown(path));
    say(writeIfAbsent(path, file.text) ? `Wrote ${place}` : `Kept ${place}, which was already there`);
  }
  const unlisted: string[] = [];
  if (ownConfig && copiedOverlays.length > 0) {
    const { listOverlays, shippedName } = await import("./list-overlays.js");
    const outcome = listOverlays(join(folder, ownConfig), copiedOverlays);
    if (outcome === "edited") say(`Listed ${joined(copiedOverlays, "and")} in ${ownConfig}`);
    for (const copy of outcome === "left" ? copiedOverlays : [])
      unlisted.push(`In ${ownConfig}, list ${copy} under "overlays", in place of any ${shippedName(copy)}.`);
  }
  say("\nNext:");
  nextSteps(shown(folder), scaffold, options, unlisted).forEach((step, index) =>
    say(`  ${index + 1}. ${printable(step)}`),
  );
}

function nextSteps(
  folder: string,
  scaffold: Scaffold,
  options: ScaffoldOptions,
  unlisted: readonly string[],
): string[] {
  const { ownConfig, ownMakefile } = scaffold;
  const dictionaries = scaffold.dictionaries.join(", ");
  const steps = folder === "." ? [] : [`Go there: cd ${shellWord(folder)}`];
  if (!ownConfig) {
    steps.push(`Describe your API in ${dictionaries}, and give its title and server in ebnf-openapi.yaml.`);
  } else {
    if (options.dictionary) steps.push(`In ${ownConfig}, set "dictionary" to ${dictionaries}.`);
    steps.push(...unlisted);
  }
  if (ownMakefile) steps.push(`Make sure that ${ownMakefile} has the line: include ${MAKE_INCLUDE}`);
  const hooks = shellWord(posix.join(scaffold.inRepository, posix.dirname(HOOK)));
  return [
    ...steps,
    "Build and lint the spec: make openapi-build-all",
    `To check each commit: git config core.hooksPath ${hooks} (if you have hooks already, call ${HOOK} from yours)`,
  ];
}
