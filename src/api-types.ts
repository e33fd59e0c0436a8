// The public API's types. They import nothing, so that the package needs two small declaration files.

export type Severity = "error" | "warn" | "info" | "hint";

/** A place in a file. The line and the character are counted from zero. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Finding {
  /** A finding code, or the name of a lint rule. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** How to correct the fault. */
  readonly remedy?: string;
  /** The absolute path, or the URL, of the file that caused it. */
  readonly source: string;
  readonly range: { readonly start: Position; readonly end: Position };
  /** The keys that lead to the part of the spec concerned; empty if there is none. */
  readonly path: readonly string[];
}

export interface LintResult {
  /** True if no finding is at or above `failSeverity`. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}

export type SpecResult =
  | {
      readonly ok: true;
      readonly findings: readonly Finding[];
      /** The OpenAPI document. An integer past 2^53 in it is a `bigint`. */
      readonly document: Record<string, unknown>;
      /** The document as the command would write it. */
      text(format?: "yaml" | "json"): string;
    }
  | { readonly ok: false; readonly findings: readonly Finding[] };

/** The error of a call whose command would exit with 2: a missing file, a broken config or ruleset. */
export interface CannotRunError extends Error {
  readonly name: "CannotRun";
  /** The cause of the error, as findings, if it has a line in some file. */
  readonly findings: readonly Finding[];
}

export interface CommonOptions {
  /** Where relative paths start, and where the config is looked for. By default, the working folder. */
  readonly cwd?: string;
  /** The config file. By default `ebnf-openapi.yaml`, if there is one. */
  readonly config?: string;
  /** The level of finding that fails. By default, `error`. */
  readonly failSeverity?: Severity;
  /** Whether to fetch `$ref`s and rulesets from `http(s)` URLs. */
  readonly allowRemote?: boolean;
}

export interface LintOptions extends CommonOptions {
  /** A Spectral ruleset, in place of the config's. */
  readonly ruleset?: string;
  /** The edition to use in place of the project. By default, findings cover it and all editions. */
  readonly edition?: string;
}

export interface BuildOptions extends LintOptions {
  /** Dictionary files, in place of the config's. */
  readonly dictionaries?: readonly string[];
  /** Overlay files or `builtin:NAME`, in place of the config's. */
  readonly overlays?: readonly string[];
  readonly openapi?: "3.0" | "3.1" | "3.2";
  /** Whether to lint the spec. It is true by default. */
  readonly lint?: boolean;
}

/** The options of `compile`. All but the first three are the config's keys of the same names. */
export interface CompileOptions {
  /** The file that findings name. By default, `api.ebnf`. */
  readonly fileName?: string;
  readonly failSeverity?: Severity;
  /** Which of `editions` is compiled. By default, the project itself. */
  readonly edition?: string;
  readonly versions?: readonly string[];
  readonly editions?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly openapi?: "3.0" | "3.1" | "3.2";
  readonly language?: 1 | 2;
  readonly info?: Readonly<Record<string, unknown>>;
  readonly tags?: readonly Readonly<Record<string, unknown>>[];
  readonly externalDocs?: Readonly<Record<string, unknown>>;
  readonly servers?: readonly Readonly<Record<string, unknown>>[];
  readonly fieldCase?: "snake" | "camel";
  readonly closed?: boolean;
  readonly describeFrom?: "comments" | "annotations";
  readonly examples?: "generated" | "none";
  readonly tokens?: Readonly<Record<string, unknown>>;
  readonly severity?: Readonly<Record<string, Severity | "off">>;
}
