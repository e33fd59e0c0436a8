import { resolve } from "node:path";
import { formatDictionary } from "../../dictionary/printer/format.js";
import { CannotRun } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import type { Source } from "../../findings/source.js";
import { decode } from "../../io/decode.js";
import { encodeLike } from "../../io/encode.js";
import { createHost } from "../../io/host.js";
import { readAndDecode, readStandardInput } from "../../io/read.js";
import { readInput, type Input } from "../../project/config/inputs.js";
import { loadProject, noDictionary } from "../../project/project.js";
import { isInputRedirected, namesStandardInput } from "../lint/documents.js";
import { writeOutputs } from "../output.js";
import { report } from "../report.js";
import { counted, print, say, shown } from "../terminal.js";
import type { FormatFlags } from "./command.js";

interface FormattedFile {
  readonly formatted: Source;
  /** The formatted text in the file's own encoding. */
  readonly bytes: Buffer;
  /** The finding at the first place that formatting changes. Missing if the file stays as it is. */
  readonly change?: Finding;
  readonly findings: readonly Finding[];
}

export async function runFormat(names: readonly string[], flags: FormatFlags): Promise<void> {
  const inputs = await inputsOf(names, flags);
  const isPiped = inputs.length === 0;
  if (isPiped) inputs.push({ path: resolve(flags.stdinFilepath ?? "<stdin>"), role: "dictionary" });
  const files: FormattedFile[] = [];
  for (const input of inputs)
    files.push(await formatFile(input, isPiped ? readStandardInput : readAndDecode));

  const changed = files.filter(({ change }) => change);
  if (isPiped && !flags.check) {
    for (const { bytes } of files) print(bytes);
  } else if (!flags.check) {
    await writeOutputs(changed.map(({ formatted, bytes }) => ({ path: formatted.path, text: bytes })));
    for (const { formatted } of changed) say(`Formatted ${shown(formatted.path)}.`);
  }
  const findings = files.flatMap((file) => {
    if (!file.change) return file.findings;
    if (flags.check) return [...file.findings, file.change];
    // The formatted text is checked again, since its faulty rules may have moved and a finding must point at
    // them.
    return isPiped || file.findings.length === 0 ? file.findings : formatDictionary(file.formatted).findings;
  });
  const passed = report(findings, { ...flags, failSeverity: "error" }, isPiped && !flags.check);
  if (passed && changed.length === 0 && !isPiped)
    say(`${counted(files.length, "file is", "files are")} already formatted.`);
}

/** The files to format; an empty list means standard input. The config is read only if no file is named. */
async function inputsOf(names: readonly string[], { config, stdinFilepath }: FormatFlags): Promise<Input[]> {
  if (namesStandardInput(names) || stdinFilepath !== undefined) {
    if (names.every((name) => namesStandardInput([name]))) return [];
    throw new CannotRun("Standard input cannot be formatted together with files. Run format once for each.");
  }
  if (names.length > 0)
    return [...new Set(names.map((name) => resolve(name)))].map((path) => ({ path, role: "dictionary" }));
  const project = await loadProject({ config });
  if (project.dictionaries.length > 0 || (!project.traced && isInputRedirected()))
    return [...project.dictionaries];
  throw new CannotRun(noDictionary(project));
}

async function formatFile(input: Input, read: typeof readAndDecode): Promise<FormattedFile> {
  let original: Buffer = Buffer.alloc(0);
  const keepingBytes: typeof decode = (path, bytes) => decode(path, (original = bytes));
  const { path } = input;
  const { value: source, findings: ofReading } = await readInput(
    input,
    createHost(() => read(path, keepingBytes)),
  );
  if (!source) throw new CannotRun(`Cannot read the dictionary ${shown(path)}.`, ofReading);

  const { value: text, findings } = formatDictionary(source);
  if (text === source.text) return { formatted: source, bytes: original, findings };
  const bytes = encodeLike(original, text);
  // The new bytes must decode to the same text: without a byte-order mark, the encoding is guessed from them.
  if (decode(path, bytes).value?.text !== text) {
    throw new CannotRun(
      `Once formatted, ${shown(path)} would be read in another encoding. Save it as UTF-8 first.`,
    );
  }
  return { formatted: { path, text }, bytes, findings, change: firstChange(source, text) };
}

function firstChange(source: Source, formatted: string): Finding {
  let start = 0;
  while (start < source.text.length - 1 && source.text[start] === formatted[start]) start++;
  return finding(
    "unformatted",
    { source, start, end: start + 1 },
    "This file is not formatted; the first difference is here.",
  );
}
