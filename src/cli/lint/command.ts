import { Option, type Command } from "commander";
import { FORMATS, type FormatName } from "../../findings/formats/index.js";
import { addOptions, type ProjectFlags, type ReportFlags } from "../options.js";

/** The formats that only Spectral's own formatters write. */
const SPECTRAL_FORMATS = ["stylish", "text", "html", "teamcity", "markdown", "code-climate"] as const;
export type SpectralFormatName = (typeof SPECTRAL_FORMATS)[number];
export type LintFormatName = FormatName | SpectralFormatName;
const ALL_FORMATS = [...Object.keys(FORMATS), ...SPECTRAL_FORMATS] as LintFormatName[];

export interface LintFlags extends ProjectFlags, Pick<ReportFlags, "failSeverity"> {
  readonly output?: string;
  readonly staged?: boolean;
  readonly updateBaseline?: boolean;
  readonly stdinFilepath?: string;
  readonly displayOnlyFailures?: boolean;
  readonly quiet?: boolean;
  readonly ignoreUnknownFormat?: boolean;
  readonly failOnUnmatchedGlobs?: boolean;
  readonly showDocumentationUrl?: boolean;
}

/** The formats that `-f` asks for, and the file that each `-o.FORMAT` names. */
export interface FormatChoices {
  readonly formats: LintFormatName[];
  readonly files: Map<LintFormatName, string>;
}

export function addLintCommand(program: Command): void {
  const command = addOptions(
    program.command("lint"),
    "overlay",
    "authOverlay",
    "openapi",
    "ruleset",
    "edition",
  )
    .description("lint the project, or any OpenAPI files, and write no spec")
    .argument(
      "[file...]",
      "OpenAPI files, globs, or - for standard input; none, or its own sources, mean the project",
    )
    .addOption(
      new Option("-f, --format <format>", "how findings are printed; repeat it for several")
        .choices(ALL_FORMATS)
        .default("pretty"),
    )
    .option("-o, --output <file>", "write the findings to a file; -o.FORMAT names one for each format");
  addOptions(command, "failSeverity", "config", "allowRemote")
    .option("-D, --display-only-failures", "leave out the findings below --fail-severity")
    .option("-q, --quiet", "print the findings, and no summary")
    .option("--stdin-filepath <file>", "the file that standard input stands for")
    .option("--ignore-unknown-format", "do not warn of a file that the ruleset is not for")
    .option("--fail-on-unmatched-globs", "stop if any glob matches no file")
    .option("--show-documentation-url", "give each rule's address, in the formats that are Spectral's")
    .option("--staged", "read every file from git's index, as it would be committed")
    .addOption(
      new Option(
        "--update-baseline",
        "record today's findings, so that only new ones are reported",
      ).conflicts(["staged", "edition"]),
    );
  const choices = collectFormats(command);
  command.action(async (files: string[], flags: LintFlags) =>
    (await import("./run.js")).runLint(files, flags, choices),
  );
}

function collectFormats(command: Command): FormatChoices {
  const choices: FormatChoices = { formats: [], files: new Map() };
  command.on("option:format", (format: LintFormatName) => choices.formats.push(format));
  for (const format of ALL_FORMATS) {
    command.addOption(new Option(`--output.${format} <file>`).hideHelp());
    command.on(`option:output.${format}`, (file: string) => choices.files.set(format, file));
  }
  // `-o.json` is rewritten as `--output.json`, because Commander would read it as `-o .json`.
  const spelledOut = (word: string): string =>
    ALL_FORMATS.some((format) => word.split("=")[0] === `-o.${format}`) ? `--output${word.slice(2)}` : word;
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (words) => parseOptions(words.map(spelledOut));
  return choices;
}
