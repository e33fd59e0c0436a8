// Options that several commands share.
import { Option, type Command } from "commander";
import { SEVERITIES, type Severity } from "../findings/finding.js";
import { FORMATS, type FormatName } from "../findings/formats/index.js";
import { OPENAPI_3, type OutputVersion } from "../spec/version.js";

/** What `-f` and `-F` give an action. */
export interface ReportFlags {
  readonly format: FormatName;
  readonly failSeverity: Severity;
}

/** The flags that choose and change the project. A command may offer any of them. */
export interface ProjectFlags {
  readonly config?: string;
  readonly overlay?: readonly string[];
  readonly authOverlay?: string;
  readonly openapi?: OutputVersion;
  readonly ruleset?: string;
  readonly allowRemote?: boolean;
  readonly edition?: string;
}

/** Gathers the values of an option that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function outputOption(byDefault?: string): Option {
  const description = "JSON if it ends in .json, else YAML; - is standard output";
  return new Option(
    "-o, --output <file>",
    byDefault ? `${description} (default: ${byDefault})` : description,
  );
}

const SHARED = {
  overlay: () =>
    new Option(
      "--overlay <file>",
      "an overlay, or builtin:NAME, in place of the config's; repeat it for several",
    ).argParser(repeated),
  authOverlay: () =>
    new Option("--auth-overlay <file>", "an overlay in place of the config's auth overlay; its others stay"),
  openapi: () =>
    new Option("--openapi <version>", "the OpenAPI version (default: the config's, else 3.0)").choices(
      OPENAPI_3,
    ),
  ruleset: () =>
    new Option("-r, --ruleset <file>", "a Spectral ruleset (default: the config's, else .spectral.yaml)"),
  format: () =>
    new Option("-f, --format <format>", "how findings are printed")
      .choices(Object.keys(FORMATS))
      .default("pretty"),
  formatOrMarkdown: (): Option => SHARED.format().choices([...Object.keys(FORMATS), "markdown"]),
  failSeverity: () =>
    new Option("-F, --fail-severity <level>", "the level of finding that fails the command")
      .choices(SEVERITIES)
      .default("error"),
  config: () =>
    new Option("--config <file>", "the config file (default: ebnf-openapi.yaml, if there is one)"),
  edition: () => new Option("--edition <name>", "one of the config's editions, in place of the project"),
  allowRemote: () => new Option("--allow-remote", "fetch http(s) $refs and rulesets"),
};

/** The options that nearly every command takes. */
export const USUAL = ["format", "failSeverity", "config", "allowRemote"] as const;

export function addOptions(command: Command, ...names: (keyof typeof SHARED)[]): Command {
  return names.reduce((result, name) => result.addOption(SHARED[name]()), command);
}
