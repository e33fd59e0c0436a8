import fs from "node:fs";
import { join, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { joined } from "../../findings/wording.js";
import { touchesContract } from "../../import/overlay/changes.js";
import { toPointer } from "../../json/pointer.js";
import { importSpec, loadImported, type Imported } from "../../project/pipeline/import-spec.js";
import { BASELINE_NAME, loadProject } from "../../project/project.js";
import { MAKE_INCLUDE, planScaffold, shellWord, writeIfAbsent } from "../init/scaffold.js";
import { report } from "../report.js";
import { counted, EXIT, exitWith, print, printableLines, say, shown } from "../terminal.js";
import type { ImportFlags } from "./command.js";

function refuseTaken(folder: string, names: Iterable<string>): void {
  const taken = [...names]
    .map((name) => join(folder, name))
    .filter((path) => fs.lstatSync(path, { throwIfNoEntry: false }));
  if (taken.length === 0) return;
  throw new CannotRun(
    `${joined(taken.map(shown), "and")} ${taken.length > 1 ? "are" : "is"} already there, so nothing was written. Name another folder.`,
  );
}

function sayOutcome({ share: { operations, schemas }, findings, differences }: Imported): void {
  say(
    `\nThe dictionary alone states ${operations.whole} of ${counted(operations.all, "operation")} and ${schemas.whole} of ${counted(schemas.all, "schema")}, apart from prose, examples and extensions.`,
  );
  if (findings.length > 0)
    say(`The baseline holds the first build's ${counted(findings.length, "finding")}.`);
  for (const mend of differences)
    print(
      `${printableLines(`${touchesContract(mend) ? "contract" : "text"} differs at #${toPointer(mend.path)}: ${mend.keys.join(", ")}`)}\n`,
    );
  if (differences.some(touchesContract)) exitWith(EXIT.findings);
  say(
    differences.length === 0
      ? "Built and compared: the project says all that the spec does."
      : `Built and compared: ${counted(differences.length, "difference")}. Mend each in the overlay.`,
  );
}

export async function runImport(file: string, folderName: string, flags: ImportFlags): Promise<void> {
  const folder = resolve(folderName);
  const scaffold = await planScaffold(folder, {});
  refuseTaken(folder, [scaffold.ownConfig ?? [], BASELINE_NAME].flat());
  const reader = await loadProject({ allowRemote: flags.allowRemote });
  const { value: spec, findings } = await loadImported(file, reader);
  if (findings.length > 0) report(findings, flags);
  if (!spec) return say("Nothing was written.");

  const imported = await importSpec(spec.root, folder);
  refuseTaken(folder, imported.files.keys());
  const tooling = scaffold.files.filter(
    ({ name }) => !imported.files.has(name) && !scaffold.dictionaries.includes(name),
  );
  for (const [name, text] of [...imported.files, ...tooling.map(({ name, text }) => [name, text] as const)]) {
    const path = join(folder, name);
    say(writeIfAbsent(path, text) ? `Wrote ${shown(path)}` : `Kept ${shown(path)}, which was already there`);
  }
  if (!("openapi" in spec.root))
    say("\nSwagger 2.0 was converted to OpenAPI 3.0 first, and the comparison is with that.");
  sayOutcome(imported);
  if (scaffold.ownMakefile)
    say(`Make sure that ${scaffold.ownMakefile} has the line: include ${MAKE_INCLUDE}`);
  say(`\nNext: ${shown(folder) === "." ? "" : `cd ${shellWord(shown(folder))} && `}make openapi-build-all`);
}
