import { readDictionary, type Dictionary, type DictionaryOptions } from "../dictionary/dictionary.js";
import type { Written } from "../dictionary/model.js";
import { findingKey, hasError, type Finding, type Staged } from "../findings/finding.js";
import { lineSpan, type Source } from "../findings/source.js";
import type { Json, JsonObject } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import { Origins, type Spec } from "../json/origins.js";
import { DIALECTS } from "../schema/dialect.js";
import { requestLine } from "../spec/routes.js";
import type { OutputVersion } from "../spec/version.js";
import { componentNames } from "./component-names.js";
import type { Context } from "./context.js";
import { documentObject } from "./document.js";
import { eventStreams } from "./events.js";
import { FieldRules } from "./field-rules.js";
import type { Provenance } from "./reshape/reshape.js";
import { namedSchemes } from "./security.js";
import { SharedParts, type SharedNames } from "./shared-parts.js";
import { idleStyleFindings } from "./styles.js";
import { unpublishedRemarks } from "./unpublished.js";

// `reshape` is exported from here so that it is in the compiler's bundle.
export { reshape } from "./reshape/reshape.js";

export interface CompilerSettings extends DictionaryOptions {
  readonly version: OutputVersion;
  /** The config's `info`, `servers` and `security`. Its position stands in for parts with no source line. */
  readonly head?: Spec;
  /** For a spec that is only compared, never written: a body that takes examples gets one placeholder. */
  readonly skipsSampling?: boolean;
  /** For an editor: only the dictionary's own checks run, and no spec is made. */
  readonly checksOnly?: boolean;
  /** The config's `examples`. */
  readonly examples?: "generated" | "none";
  readonly keepReferences?: boolean;
  /** For an edition: the whole project's names for the components that operations share. */
  readonly sharedNames?: SharedNames;
  /** Receives the dictionary's model, which is otherwise released to save memory in the later stages. */
  readonly onDictionary?: (dictionary: Dictionary) => void;
}

export interface Compiled extends Provenance, Pick<Dictionary, "oncePerGeneric" | "schemaless"> {
  /** The spec with its schemas as overlays see them. `reshape` turns it into the written spec. */
  readonly spec: Spec;
  /** Components that are in use, or `@reserved`, even if nothing refers to them. */
  readonly usedSchemas: ReadonlySet<string>;
  /** The Example Objects whose content a user wrote. The compiler made up the others. */
  readonly writtenExamples: ReadonlySet<Json>;
  /** The Media Type Objects that have only generated examples, which the compiler has checked. */
  readonly checkedBodies: readonly JsonObject[];
  /** The security schemes that `@security` names, which overlays must define. */
  readonly namedSchemes: readonly Written<string>[];
  readonly sharedNames: SharedNames;
  /** The name of each rule's component. */
  readonly componentNames: ReadonlyMap<string, string>;
  /** The rule of each endpoint's request, by its method and its path or name. */
  readonly requestRules: ReadonlyMap<string, string>;
}

/** Sorts findings by file and position, and drops the repeats that spreads and shared bodies cause. */
function tidy(findings: readonly Finding[], sources: readonly Source[]): Finding[] {
  return [...new Map(findings.map((found) => [findingKey(found), found])).values()].sort(
    (a, b) => sources.indexOf(a.span.source) - sources.indexOf(b.span.source) || a.span.start - b.span.start,
  );
}

/** Compiles the files of one dictionary. There is no value if they have an error. */
export async function compileDictionary(
  sources: readonly Source[],
  {
    version,
    head,
    skipsSampling,
    checksOnly,
    examples,
    keepReferences,
    sharedNames,
    onDictionary,
    ...options
  }: CompilerSettings,
): Promise<Staged<Compiled | undefined>> {
  const { value: dictionary, findings } = await readDictionary(sources, {
    ...options,
    // In 3.0, `x | null` is one schema, so it has the `readOnly` or `writeOnly` of `x` in either language.
    flagsThroughNull: version === "3.0" || options.language === 2,
  });
  const [first] = sources;
  if (!dictionary || !first || checksOnly) return { value: undefined, findings: tidy(findings, sources) };
  onDictionary?.(dictionary);
  const streams = version === "3.2" ? eventStreams(dictionary) : { value: undefined, findings: [] };
  const names = componentNames([...(streams.value?.dictionary ?? dictionary).types.rules.values()]);
  const origins = new Origins(head?.origins.root ?? lineSpan(first, 0));
  const fieldRules = new FieldRules(origins);
  const context: Context = {
    dictionary,
    version: version === "3.2" ? "3.1" : version,
    isOpenApi32: version === "3.2",
    dialect: version === "3.2" ? { ...DIALECTS["3.1"], openapi: "3.2.0" } : DIALECTS[version],
    idleStyles: new Set(dictionary.looseStyles),
    origins,
    fieldRules,
    componentNames: names,
    addedComponents: new Map(),
    newComponentName: uniqueNamer(names.values()),
    inlined: new Set(dictionary.inlined),
    unpublished: new Set(dictionary.remarks),
    writtenExamples: new Set(),
    checkedBodies: [],
    shared: new SharedParts(sharedNames),
    asWritten: new Set(),
    madeUpExamples: examples === "none" ? "none" : skipsSampling ? "placeholder" : "all",
    streams: streams.value,
    findings: [...streams.findings],
  };
  let notInOperations = context.unpublished;
  const root = documentObject(context, head, () => (notInOperations = new Set(context.unpublished)));
  const spec = { root, origins };
  context.findings.push(...idleStyleFindings(context));
  if (!hasError(findings))
    for (const note of unpublishedRemarks(context, root, notInOperations, [...findings, ...context.findings]))
      context.findings.push(note);
  const { oncePerGeneric, schemaless, isDamaged } = dictionary;
  const own = oncePerGeneric(context.findings).filter(({ span }) => !isDamaged?.(span));
  const all = tidy([...findings, ...own, ...(dictionary.selection?.losses ?? [])], sources);
  if (hasError(own) && !options.keepsGoing) return { value: undefined, findings: all };
  const componentsOf = (rules: readonly string[]): Set<string> =>
    new Set(rules.flatMap((rule) => names.get(rule) ?? []));
  const copiedSchemas = componentsOf([...context.inlined]);
  const reservedSchemas = componentsOf(dictionary.reserved);
  const usedSchemas = new Set([...copiedSchemas, ...reservedSchemas]);
  const provenance = {
    dictionaries: new Set(sources),
    fieldRules,
    copiedSchemas,
    reservedSchemas,
    asWritten: context.asWritten,
    keepsReferences: keepReferences,
  };
  return {
    value: {
      ...provenance,
      spec,
      usedSchemas,
      writtenExamples: context.writtenExamples,
      checkedBodies: context.checkedBodies,
      namedSchemes: namedSchemes(dictionary.endpoints),
      sharedNames: context.shared.names,
      componentNames: names,
      requestRules: new Map(
        dictionary.endpoints.flatMap((each) => (each.rule ? [[requestLine(each), each.rule]] : [])),
      ),
      oncePerGeneric,
      schemaless,
    },
    findings: all,
  };
}
