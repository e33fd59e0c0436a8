import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { joined } from "../../findings/wording.js";
import { touchesContract } from "../../import/overlay/changes.js";
import { errorCode } from "../../io/system-error.js";
import { toPointer } from "../../json/pointer.js";
import { importSpec, loadImported, type Imported } from "../../project/pipeline/import-spec.js";
import { BASELINE_NAME, loadProject } from "../../project/project.js";
import { MAKE_INCLUDE, planScaffold, shellWord, writeIfAbsent, type Scaffold } from "../init/scaffold.js";
import { holdingSignals, writeOutputs } from "../output.js";
import { withProgress } from "../progress.js";
import { report } from "../report.js";
import { counted, EXIT, exitWith, print, printableLines, say, shown } from "../terminal.js";
import type { ImportFlags } from "./command.js";

/** What blocks a new file at this path: something that is there, or a file in a folder's place. */
function obstacleTo(path: string): string | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false }) && path;
  } catch (error) {
    return errorCode(error) === "ENOTDIR" ? obstacleTo(dirname(path)) : undefined;
  }
}

function refuseTaken(folder: string, names: Iterable<string>): void {
  const taken = [...new Set([...names].flatMap((name) => obstacleTo(join(folder, name)) ?? []))];
  if (taken.length === 0) return;
  throw new CannotRun(
    `${joined(taken.map(shown), "and")} ${taken.length > 1 ? "are" : "is"} already there, so nothing was written. Name another folder.`,
  );
}

function sayOutcome({
  share: { operations, schemas },
  inherited,
  caused,
  differences,
  changes,
}: Imported): void {
  say(
    `\nThe dictionary alone states ${operations.whole} of ${counted(operations.all, "operation")} and ${schemas.whole} of ${counted(schemas.all, "schema")}, apart from prose, examples and extensions.`,
  );
  if (inherited.length > 0)
    say(`The baseline holds ${counted(inherited.length, "finding")} of the first build.`);
  if (caused.length > 0)
    say(
      `The first build has ${counted(caused.length, "error")} that the spec has not, and the baseline leaves those out.`,
    );
  for (const mend of differences)
    print(
      `${printableLines(`${touchesContract(mend) ? "contract" : "text"} differs at #${toPointer(mend.path)}: ${mend.keys.join(", ")}`)}\n`,
    );
  if (differences.some(touchesContract)) exitWith(EXIT.findings);
  const count = differences.length + changes.length;
  say(
    count === 0
      ? "Built and compared: the project says all that the spec does, and `diff` finds no error."
      : `Built and compared: ${counted(count, "difference")}. Mend each in the dictionary or the overlay.`,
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

  const imported = await withProgress((onStep) => importSpec(spec, folder, onStep));
  refuseTaken(folder, imported.files.keys());
  // A second run is refused once the files exist, so Ctrl-C waits until the checks are reported.
  await holdingSignals(() =>
    writeProject(imported, { folder, scaffold, isSwagger: !("openapi" in spec.root) }, flags),
  );
}

async function writeProject(
  imported: Imported,
  { folder, scaffold, isSwagger }: { folder: string; scaffold: Scaffold; isSwagger: boolean },
  flags: ImportFlags,
): Promise<void> {
  const tooling = scaffold.files.filter(
    ({ name }) => !imported.files.has(name) && !scaffold.dictionaries.includes(name),
  );
  // The tooling files come first, since a second run keeps them. The project's own files are written all or
  // none.
  const kept = tooling
    .filter(({ name, text }) => !writeIfAbsent(join(folder, name), text))
    .map(({ name }) => name);
  await writeOutputs(Array.from(imported.files, ([name, text]) => ({ path: join(folder, name), text })));
  for (const name of [...imported.files.keys(), ...tooling.map((file) => file.name)]) {
    const path = shown(join(folder, name));
    say(kept.includes(name) ? `Kept ${path}, which was already there` : `Wrote ${path}`);
  }
  const told = [...imported.conversion, ...imported.caused, ...imported.changes];
  if (told.length > 0) report(told, flags);
  if (isSwagger)
    say(
      `\nSwagger 2.0 was converted to OpenAPI 3.0 first, with ${counted(imported.conversion.length, "loss or guess", "losses or guesses")}. The comparison is with the result.`,
    );
  sayOutcome(imported);
  if (scaffold.ownMakefile)
    say(`Make sure that ${scaffold.ownMakefile} has the line: include ${MAKE_INCLUDE}`);
  say(`\nNext: ${shown(folder) === "." ? "" : `cd ${shellWord(shown(folder))} && `}make openapi-build-all`);
}
