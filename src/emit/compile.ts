import { readDictionary, type DictionaryOptions } from "../dictionary/dictionary.js";
import type { Finding, Staged } from "../findings/finding.js";
import { lineSpan, type Source } from "../findings/source.js";
import { uniqueNamer } from "../json/names.js";
import { Origins, type Spec } from "../json/origins.js";
import { DIALECTS } from "../schema/dialect.js";
import type { OpenApiVersion } from "../spec/version.js";
import { componentNames } from "./component-names.js";
import type { Context } from "./context.js";
import { documentObject } from "./document.js";
import { FieldRules } from "./field-rules.js";
import type { Provenance } from "./reshape/reshape.js";

// Exported from here, so that it is in the compiler's bundle.
export { reshape } from "./reshape/reshape.js";

export interface CompilerSettings extends DictionaryOptions {
  readonly version: OpenApiVersion;
  /** The config's `info` and `servers`; its root origin answers for what no one wrote. */
  readonly head?: Spec;
}

export interface Compiled extends Provenance {
  /** In the plain forms, which overlays address. `reshape` makes of it the spec that is written. */
  readonly spec: Spec;
  /** Components that are in use, or `@reserved`, even if nothing refers to them. */
  readonly usedSchemas: ReadonlySet<string>;
  /** The name of each rule's component. */
  readonly componentNames: ReadonlyMap<string, string>;
}

/** In the order of the files, and each once: a spread or a shared body meets one fault many times. */
function tidy(findings: readonly Finding[], sources: readonly Source[]): Finding[] {
  const keyOf = ({ code, span, message }: Finding): string =>
    `${code} ${span.source.path} ${span.start} ${message}`;
  return [...new Map(findings.map((found) => [keyOf(found), found])).values()].sort(
    (a, b) => sources.indexOf(a.span.source) - sources.indexOf(b.span.source) || a.span.start - b.span.start,
  );
}

/** Compiles the files of one dictionary. There is no value if they have an error. */
export async function compileDictionary(
  sources: readonly Source[],
  { version, head, ...options }: CompilerSettings,
): Promise<Staged<Compiled | undefined>> {
  const { value: dictionary, findings } = await readDictionary(sources, options);
  const [first] = sources;
  if (!dictionary || !first) return { value: undefined, findings: tidy(findings, sources) };
  const names = componentNames([...dictionary.types.rules.keys()]);
  const origins = new Origins(head?.origins.root ?? lineSpan(first, 0));
  const fieldRules = new FieldRules(origins);
  const context: Context = {
    dictionary,
    version,
    dialect: DIALECTS[version],
    origins,
    fieldRules,
    componentNames: names,
    sharedBranches: new Map(),
    newComponentName: uniqueNamer(names.values()),
    inlined: new Set(dictionary.inlined),
    findings: [...findings],
  };
  const spec = { root: documentObject(context, head), origins };
  const componentsOf = (rules: readonly string[]): Set<string> =>
    new Set(rules.flatMap((rule) => names.get(rule) ?? []));
  const copiedSchemas = componentsOf([...context.inlined]);
  const reservedSchemas = componentsOf(dictionary.reserved);
  const usedSchemas = new Set([...copiedSchemas, ...reservedSchemas]);
  const provenance = { dictionaries: new Set(sources), fieldRules, copiedSchemas, reservedSchemas };
  return {
    value: { ...provenance, spec, usedSchemas, componentNames: names },
    findings: tidy(context.findings, sources),
  };
}
