import type { Ruleset } from "@stoplight/spectral-core";
import { finding, type Finding } from "../../findings/finding.js";
import { correction, respelling } from "../../findings/fix.js";
import { lineSpan, type Source, type Span } from "../../findings/source.js";
import type { Host } from "../../io/host.js";
import type { Path } from "../../json/pointer.js";
import { RECOMMENDED_NAME } from "../ruleset-names.js";
import { brokenAt } from "./broken.js";
import { asSpectralSource, buildRuleset } from "./build.js";
import { defaultRuleset } from "./default.js";
import { locateRuleset, RulesetFiles } from "./files.js";
import { readDataRuleset } from "./from-data.js";
import { OAS, OWN_RULES, RECOMMENDED } from "./shipped.js";
import { mapsIn, sectionsOf, type RulesetNode, type WrittenRuleset } from "./written.js";

const BUILT_IN_NAMES = ["spectral:oas", "spectral:asyncapi", "spectral:arazzo", RECOMMENDED_NAME];
const LEVELS: readonly unknown[] = ["recommended", "all", "off"];

interface LoadedRuleset {
  /** The ruleset, with the overrides for the document applied. */
  readonly ruleset: Ruleset;
  /** The document's path in the form that Spectral takes. */
  readonly source: string;
  readonly warnings: readonly Finding[];
  readonly placeOfRule: (name: string) => Span | undefined;
}

export async function loadRuleset(options: {
  ruleset?: string;
  documentPath: string;
  host: Host;
}): Promise<LoadedRuleset> {
  const source = asSpectralSource(options.documentPath);
  const files = new RulesetFiles(options.host);
  const loader = new Loader(files);
  const ruleset =
    options.ruleset === undefined || options.ruleset === RECOMMENDED_NAME
      ? defaultRuleset()
      : await loader.build(options.ruleset, source);
  return {
    ruleset,
    source,
    warnings: [...files.notes, ...loader.warnings],
    placeOfRule: (name) => loader.givens.get(name),
  };
}

function isScript({ path, text }: Source): boolean {
  const extension = /\.(\w+)(?:\?.*)?$/.exec(path)?.[1]?.toLowerCase() ?? "";
  if (["json", "yaml", "yml"].includes(extension)) return false;
  return ["js", "cjs", "mjs"].includes(extension) || /\bexport\s*(default|\{)|\bmodule\.exports\b/.test(text);
}

/** Reads a ruleset and those that it extends. */
class Loader {
  readonly warnings: Finding[] = [];
  readonly givens = new Map<string, Span>();
  readonly #extended: WrittenRuleset[] = [];
  #lacksScript = false;

  constructor(private readonly files: RulesetFiles) {}

  async build(location: string, document: string): Promise<Ruleset> {
    const written = await this.load(location, []);
    // If a script was skipped, the default ruleset is used, since the other files may change the script's
    // rules.
    if (this.#lacksScript) return defaultRuleset();
    try {
      return buildRuleset(written, document);
    } catch (error) {
      // Each extended ruleset is built alone, so that a fault in one is reported at its own file and line.
      for (const each of this.#extended) buildRuleset(each);
      throw error;
    }
  }

  /**
   * Reads one ruleset file and those that it extends. `trail` has the files whose `extends` led here, to
   * catch cycles.
   */
  async load(location: string, trail: readonly string[], namedAt?: Span): Promise<WrittenRuleset> {
    const source = await this.files.require(location, namedAt);
    const { skipScript } = this.files.host;
    if (skipScript && isScript(source)) {
      skipScript(lineSpan(source, 0));
      this.#lacksScript = true;
      return { source, definition: {}, placeOf: () => lineSpan(source, 0) };
    }
    const written = isScript(source)
      ? await (await import("./script.js")).readScriptRuleset(source, this.files)
      : await readDataRuleset(source, this.files);
    for (const [section, path] of sectionsOf(written.definition)) {
      if ("extends" in section)
        await this.#linkExtends(section, [...path, "extends"], written, [...trail, location]);
      for (const [name] of mapsIn(section.rules)) {
        this.givens.set(name, written.placeOf([...path, "rules", name, "given"]));
      }
    }
    return written;
  }

  async #linkExtends(
    section: RulesetNode,
    path: Path,
    written: WrittenRuleset,
    trail: string[],
  ): Promise<void> {
    const isList = Array.isArray(section.extends);
    const entries = (isList ? section.extends : [section.extends]) as unknown[];
    const linked: [unknown, unknown][] = [];
    for (const [index, entry] of entries.entries()) {
      const [name, level] = (Array.isArray(entry) ? entry : [entry]) as unknown[];
      const place = written.placeOf(isList ? [...path, index] : path);
      if (typeof name !== "string" && (typeof name !== "object" || name === null)) {
        throw brokenAt(place, "`extends` names no ruleset here.", "Write a name, such as `spectral:oas`.");
      }
      if (Array.isArray(entry) && !LEVELS.includes(level)) {
        throw brokenAt(place, "The second of a pair in `extends` must be `recommended`, `all` or `off`.");
      }
      const extended = typeof name === "string" ? await this.#named(name, place, trail) : name;
      if (extended) linked.push([extended, level]);
    }
    // If another extended ruleset brings `spectral:oas`, `ebnf-openapi:recommended` adds only our own rules,
    // so that it does not undo that ruleset's changes.
    const hasOas = linked.some(([extended]) => extended !== RECOMMENDED && bringsOas(extended));
    section.extends = linked.map(([extended, level]) => {
      const ruleset = extended === RECOMMENDED && hasOas ? OWN_RULES : extended;
      return level === undefined ? ruleset : [ruleset, level];
    });
  }

  async #named(name: string, place: Span, trail: string[]): Promise<unknown> {
    if (name === "spectral:oas") return OAS;
    if (name === RECOMMENDED_NAME) return RECOMMENDED;
    if (name === "spectral:asyncapi") return (await import("./other-rulesets.js")).asyncapi;
    if (name === "spectral:arazzo") return (await import("./other-rulesets.js")).arazzo;
    if (name === "spectral:recommended") {
      this.warnings.push(
        finding("ruleset-skipped", place, "`spectral:recommended` does not exist, and is skipped.", {
          fixes: respelling(place, name, "spectral:oas"),
        }),
      );
      return undefined;
    }
    if (/^(spectral|ebnf-openapi):/.test(name)) {
      const advice =
        correction(name, BUILT_IN_NAMES, place) ?? `The built-in ones are ${BUILT_IN_NAMES.join(", ")}.`;
      throw brokenAt(place, `There is no ruleset \`${name}\`.`, advice);
    }
    const location = locateRuleset(place.source.path, name);
    if (trail.includes(location)) {
      throw brokenAt(place, `\`${name}\` extends itself by way of this line.`, "Remove it from `extends`.");
    }
    const written = await this.load(location, trail, place);
    this.#extended.push(written);
    return written.definition;
  }
}

function bringsOas(ruleset: unknown, seen = new Set<unknown>()): boolean {
  if (ruleset === OAS) return true;
  if (seen.has(ruleset)) return false;
  seen.add(ruleset);
  return [(ruleset as RulesetNode | undefined)?.extends ?? []].flat(2).some((each) => bringsOas(each, seen));
}
