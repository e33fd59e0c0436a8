import * as spectralFormats from "@stoplight/spectral-formats";
import * as spectralFunctions from "@stoplight/spectral-functions";
import { finding, type Finding } from "../../findings/finding.js";
import { Json, Yaml } from "@stoplight/spectral-parsers";
import { stripComments } from "jsonc-parser";
import { correction } from "../../findings/fix.js";
import type { Source, Span } from "../../findings/source.js";
import { withPlainNumbers, type JsonObject } from "../../json/json.js";
import { Origins, type Traced } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";
import { readAsItIs } from "../../json/read.js";
import { brokenAt, brokenRuleset } from "./broken.js";
import { besideFile, type RulesetFiles } from "./files.js";
import { disarmPaths } from "./untrusted.js";
import { isRulesetNode, mapsIn, sectionsOf, type RulesetNode, type WrittenRuleset } from "./written.js";

/** Rule names of Spectral 5 that rulesets still switch on or off, each with its name today. */
const FORMER_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^operation-2xx-response$/, "operation-success-response"],
  [/^oas3-unused-components-schema$/, "oas3-unused-component"],
  [
    /^(oas[23])-valid-(parameter|definition|(response|header|parameter)-schema)-example$/,
    "$1-valid-schema-example",
  ],
  [/^(oas[23])-valid-(response|oas-(parameter|content|header))-example$/, "$1-valid-media-example"],
];

function functionsOf(module: object): [string, unknown][] {
  return Object.entries(module).filter(([, value]) => typeof value === "function");
}

/**
 * A key that is the same for a format's name and its export: `oas3.1` and `oas3_1`, or `json-schema-2019-09`
 * and `jsonSchemaDraft2019_09`.
 */
function formatKey(name: string): string {
  return name.toLowerCase().replace(/[-._]|draft/g, "");
}

/**
 * Reads a ruleset file as Spectral's CLI does, which uses what it can of a file with syntax errors. Each
 * error is reported.
 */
function readLeniently(source: Source, files: RulesetFiles): Traced {
  const isJson = /\.json$/i.test(source.path);
  // Spectral allows comments in JSON. They are replaced by spaces, which keeps every position.
  const { value, findings } = readAsItIs(
    isJson ? { ...source, text: stripComments(source.text, " ") } : source,
  );
  const faults = findings.filter(({ severity }) => severity === "error");
  const [first] = faults;
  const guess: unknown =
    value || first?.code !== "yaml-syntax" ? undefined : (isJson ? Json : Yaml).parse(source.text).data;
  const isRuleset = isRulesetNode(guess) && ["extends", "rules", "overrides"].some((key) => guess[key]);
  if (!value && !(isRuleset && first)) throw brokenRuleset(findings);
  for (const { span, message, remedy, isDuplicateKey } of faults) {
    const outcome = isDuplicateKey
      ? "This later one wins."
      : "The file is read as Spectral reads it, which may lose rules.";
    files.notes.push(finding("ruleset-skipped", span, `${message} ${outcome}`, { remedy }));
  }
  return value ?? { root: guess as JsonObject, origins: new Origins((first as Finding).span) };
}

/** Reads a YAML or JSON ruleset, with functions and formats in the place of their names. */
export async function readDataRuleset(source: Source, files: RulesetFiles): Promise<WrittenRuleset> {
  const value = readLeniently(source, files);
  const placeOf = (path: Path): Span => value.origins.at(value.root, path);
  const copy: unknown = withPlainNumbers(value.root);
  if (!isRulesetNode(copy)) {
    throw brokenAt(placeOf([]), "A ruleset is a map with `rules`, `extends` or `overrides`.");
  }
  const written = { source, definition: copy, placeOf };
  const functions = new Map([...(await customFunctions(written, files)), ...functionsOf(spectralFunctions)]);
  exceptAsOverrides(copy);
  for (const [section, path] of sectionsOf(copy)) {
    renameFormerRules(section);
    if (files.host.skipScript)
      disarmPaths(section, (inner) => files.host.skipScript?.(placeOf([...path, ...inner])));
    linkFormats(section, path, written);
    for (const [name, alias] of mapsIn(section.aliases)) {
      for (const [index, target] of mapsIn(alias.targets)) {
        linkFormats(target, [...path, "aliases", name, "targets", index], written);
      }
    }
    for (const [name, rule] of mapsIn(section.rules)) {
      linkFormats(rule, [...path, "rules", name], written);
      linkFunctions(rule, [...path, "rules", name, "then"], functions, written);
    }
  }
  return written;
}

async function customFunctions(written: WrittenRuleset, files: RulesetFiles): Promise<[string, unknown][]> {
  const { source, definition, placeOf } = written;
  const { functions: names = [], functionsDir = "functions" } = definition;
  delete definition.functions;
  delete definition.functionsDir;
  if (!Array.isArray(names)) throw brokenAt(placeOf(["functions"]), "`functions` must be a list of names.");
  const functions: [string, unknown][] = [];
  for (const [index, name] of names.map(String).entries()) {
    const namedAt = placeOf(["functions", index]);
    const file = await files.require(
      besideFile(source.path, `./${String(functionsDir)}/${name}.js`),
      namedAt,
    );
    const { skipScript } = files.host;
    skipScript?.(namedAt);
    const exported = skipScript
      ? () => undefined
      : await (await import("./script.js")).runScript(file, files);
    if (typeof exported !== "function") {
      throw brokenAt(namedAt, `${name}.js exports no function.`, "Make the function its default export.");
    }
    functions.push([name.replace(/^.*\//, ""), exported]);
  }
  return functions;
}

function linkFunctions(
  rule: RulesetNode,
  path: Path,
  known: Map<string, unknown>,
  written: WrittenRuleset,
): void {
  for (const [index, step] of mapsIn([rule.then].flat())) {
    const name = step.function;
    if (typeof name !== "string") continue;
    step.function = known.get(name);
    const stepPath = Array.isArray(rule.then) ? [...path, index] : path;
    if (step.function === spectralFunctions.pattern) checkPatterns(step, stepPath, written);
    if (step.function) continue;
    const place = written.placeOf([...stepPath, "function"]);
    const advice = correction(name, known.keys(), place) ?? "List a function of your own under `functions`.";
    throw brokenAt(place, `There is no function \`${name}\`.`, advice);
  }
}

/**
 * Throws if a `pattern` rule has a bad regular expression. Spectral would compile it only when it first meets
 * a string.
 */
function checkPatterns(step: RulesetNode, path: Path, { placeOf }: WrittenRuleset): void {
  try {
    (step.function as (text: string, options: unknown) => void)("", step.functionOptions);
  } catch (error) {
    if (error instanceof SyntaxError)
      throw brokenAt(placeOf([...path, "functionOptions"]), `${error.message}.`);
  }
}

function linkFormats(holder: RulesetNode, path: Path, { placeOf }: WrittenRuleset): void {
  if (!Array.isArray(holder.formats)) return;
  const known = new Map(functionsOf(spectralFormats).map(([name, format]) => [formatKey(name), format]));
  const formats = holder.formats.map(String).map((name, index) => {
    const format = known.get(formatKey(name));
    if (format) return format;
    const remedy = "OpenAPI's formats are `oas2`, `oas3`, `oas3.0` and `oas3.1`.";
    throw brokenAt(placeOf([...path, "formats", index]), `There is no format \`${name}\`.`, remedy);
  });
  holder.formats = [...new Set(formats)];
}

function renameFormerRules(section: RulesetNode): void {
  if (!isRulesetNode(section.rules)) return;
  const entries = Object.entries(section.rules).map(([name, rule]) => {
    const former = isRulesetNode(rule) ? undefined : FORMER_NAMES.find(([pattern]) => pattern.test(name));
    return [former ? name.replace(...former) : name, rule];
  });
  section.rules = Object.fromEntries(entries);
}

/**
 * Rewrites Spectral 5's `except`, which switches rules off for a file or a part, as `overrides`:
 *
 *   except: { a.yaml: [info-contact] }   →   overrides: [{ files: [a.yaml], rules: { info-contact: off } }]
 */
function exceptAsOverrides(definition: RulesetNode): void {
  const { except, overrides = [] } = definition;
  if (!isRulesetNode(except) || !Array.isArray(overrides)) return;
  delete definition.except;
  const added = Object.entries(except).map(([place, names]) => ({
    files: [place.startsWith("#") ? `**${place}` : place],
    rules: Object.fromEntries([names].flat().map((name) => [String(name), "off"])),
  }));
  if (added.length > 0) definition.overrides = overrides.concat(added);
}
