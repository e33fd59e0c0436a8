import type { Rule } from "@stoplight/spectral-core";
import { printPath, PrintStyle } from "@stoplight/spectral-runtime";
import { CODES, type Code } from "../findings/codes.js";
import { SEVERITIES } from "../findings/finding.js";
import { memo } from "../json/collections.js";
import type { Origin } from "../json/origins.js";
import { valueAt, type Path } from "../json/pointer.js";
import { bundledPath } from "./references/bundled-paths.js";
import type { JoinedFiles, PlaceInFile } from "./references/joined-files.js";
import type { WrittenPlace } from "./references/written-places.js";
import { fillMessage } from "./spectral-internals.js";

export interface RuleResult {
  readonly code: string;
  /** Spectral's number for the severity, from 0 (error) to 3 (hint). */
  readonly severity: number;
  readonly message: string;
  readonly span: Origin;
  /** The path in the bundled spec. */
  readonly path: Path;
}

/**
 * One result of a rule's function. Our replacements for Spectral's functions may give it a finding code of
 * ours.
 */
export interface Said {
  readonly message: string;
  readonly [OWN_CODE]?: Code;
}

export const OWN_CODE = Symbol("code");

const OFF = -1;

/** Collects the results of rules' functions, each once for each place where its part is written. */
export class RuleResults {
  readonly all: RuleResult[] = [];
  readonly #said = new Map<Rule, Set<string>>();

  constructor(
    private readonly files: JoinedFiles,
    private readonly source: string,
  ) {}

  /**
   * Records one result. `locate` turns a path in the document that the rule saw into a file and a path within
   * it.
   */
  add(
    rule: Rule,
    { message: said, [OWN_CODE]: code }: Said,
    place: WrittenPlace,
    locate: (path: Path) => PlaceInFile,
  ): void {
    const known = memo(this.#said, rule, () => new Set());
    const key = `${place.path.join("\n")}\0${place.missing.join("\n")}\0${said}`;
    if (known.has(key)) return;
    known.add(key);
    const inFile = locate(place.path);
    const { span, path } = this.placeOf(inFile);
    const severity = this.#severityOf(rule, inFile, path);
    if (severity === OFF) return;
    const message = this.files.bigIntegers.restore(messageFor(rule, said, inFile, place.missing));
    // The rule's own `message` can give different results the same wording, so repeats are checked for again.
    const worded = `${place.path.join("\n")}\0${message}`;
    if (known.has(worded)) return;
    known.add(worded);
    const level = code ? SEVERITIES.indexOf(CODES[code].severity) : severity;
    this.all.push({ code: code ?? rule.name, severity: level, message, span, path });
  }

  placeOf({ file, path }: PlaceInFile): { span: Origin; path: Path } {
    const { bundle, first } = this.files;
    return {
      span: file.origins.at(file.root, path),
      path: file === first || file === bundle ? path : bundledPath(bundle, file, path),
    };
  }

  /**
   * A rule's severity for one part. An override may name the part in its own file, as in Spectral, or in the
   * bundled spec.
   */
  #severityOf(rule: Rule, { file, path }: PlaceInFile, bundled: Path): number {
    if (!rule.overrides) return rule.severity;
    const inBundle = rule.getSeverityForSource(this.source, [...bundled]);
    if (!this.files.others.includes(file)) return inBundle;
    const inFile = rule.getSeverityForSource(file.origins.root.source.path, [...path]);
    return inFile === rule.severity ? inBundle : inFile;
  }
}

function messageFor(rule: Rule, said: string, { file, path }: PlaceInFile, missing: Path): string {
  const fill = (template: string, error: string): string => {
    if (!template.includes("{{")) return template;
    if (template === "{{error}}") return error;
    const value = valueAt(file.root, path);
    return fillMessage(template, {
      error,
      description: rule.description,
      value: typeof value === "bigint" ? Number(value) : value,
      path: printPath([...path], PrintStyle.EscapedPointer),
      property:
        missing.length > 0
          ? printPath([...path, ...missing].slice(path.length - 1), PrintStyle.Dot)
          : (path.at(-1) ?? ""),
    });
  };
  if (rule.message === null) return (rule.description ?? fill(said, said)).trim();
  return fill(rule.message, rule.message.includes("error") ? fill(said, said) : said).trim();
}
