import type { Dictionary } from "../dictionary/dictionary.js";
import type { Extensions, ExternalDocs, Style, Type, Written } from "../dictionary/model.js";
import { toAscii } from "../dictionary/spelling.js";
import type { Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { memo, remembering } from "../json/collections.js";
import { setOwn, type Json, type JsonObject } from "../json/json.js";
import type { Origin, Origins } from "../json/origins.js";
import { toPointer } from "../json/pointer.js";
import type { Dialect } from "../schema/dialect.js";
import type { OpenApiVersion } from "../spec/version.js";
import type { EventStreams } from "./events.js";
import type { FieldRules } from "./field-rules.js";
import { SharedParts } from "./shared-parts.js";

/** The state that all parts of the emitter share while they write one spec. */
export interface Context {
  readonly dictionary: Dictionary;
  /** The version whose schema dialect is written. It is 3.1 for OpenAPI 3.2. */
  readonly version: OpenApiVersion;
  readonly isOpenApi32: boolean;
  readonly dialect: Dialect;
  readonly origins: Origins;
  readonly componentNames: ReadonlyMap<string, string>;
  /** Rules that were written out in place, as parameters or as part of a body. */
  readonly inlined: Set<string>;
  /** Types with no rule that get a component: branches that another choice lists too, and response bodies. */
  readonly addedComponents: Map<Type, string>;
  readonly newComponentName: (wanted: string) => string;
  readonly fieldRules: FieldRules;
  /** Each `@style` that has not been applied to a parameter so far. */
  readonly idleStyles: Set<Style>;
  /** The lines of the prose and the annotations that have gone into no part of the spec so far. */
  readonly unpublished: Set<Span>;
  /** The Example Objects whose content a user wrote. */
  readonly writtenExamples: Set<Json>;
  readonly checkedBodies: JsonObject[];
  readonly shared: SharedParts;
  /**
   * The places of `any_of`, `one_of` and `all_of`. The keywords that they make are kept as they are when
   * schemas are rewritten for generators.
   */
  readonly asWritten: Set<Origin>;
  /** Whether bodies get generated examples, one placeholder, or none. */
  readonly madeUpExamples: "all" | "placeholder" | "none";
  /** Set only for OpenAPI 3.2, and only if the `data` of a server-sent event holds JSON. */
  readonly streams?: EventStreams;
  readonly findings: Finding[];
}

/** Sets a key, records the source text that it comes from, and counts that text as published. */
export function put(
  { origins, unpublished }: Context,
  parent: JsonObject,
  key: string,
  value: Json,
  span: Span,
): void {
  unpublished.delete(span);
  setOwn(parent, key, value);
  origins.set(parent, key, span);
}

export function putWritten(context: Context, parent: JsonObject, key: string, text?: Written<string>): void {
  if (text) put(context, parent, key, text.value, text.span);
}

export function putExternalDocs(context: Context, parent: JsonObject, docs: ExternalDocs | undefined): void {
  if (docs) put(context, parent, "externalDocs", { ...docs.value }, docs.span);
}

/**
 * A schema with one keyword such as `oneOf`, marked so that the rewriting for generators keeps its entries
 * and their order.
 */
export function listedAsWritten(context: Context, keyword: string, entries: Json[], span: Span): JsonObject {
  const [schema, origin] = [{}, { ...span }];
  context.asWritten.add(origin);
  put(context, schema, keyword, entries, origin);
  return schema;
}

export function putExtensions(context: Context, parent: JsonObject, extensions: Extensions = {}): void {
  for (const [key, { value, span }] of Object.entries(extensions))
    put(context, parent, key, context.origins.copy(value), span);
}

/** Makes an array whose items each keep their own source position. */
export function tracedList({ origins, unpublished }: Context, items: readonly Written<Json>[]): Json[] {
  const list = items.map(({ value }) => value);
  items.forEach(({ span }, index) => {
    origins.set(list, index, span);
    unpublished.delete(span);
  });
  return list;
}

/** A `$ref` to the component of a type that has no rule. The component is added at the first use. */
export function addedComponent(context: Context, type: Type, wanted: string): JsonObject {
  const component = memo(context.addedComponents, type, () => context.newComponentName(toAscii(wanted)));
  return context.origins.mark({ $ref: `#/components/schemas/${component}` }, type.span);
}

// All references to a schema share one string, which later stages then look up much faster.
const pointerOfSchema = remembering((name) => componentPointer("schemas", name));

export function schemaPointer({ componentNames }: Context, rule: string): string {
  return pointerOfSchema(componentNames.get(rule) ?? rule);
}

export function componentPointer(section: string, name: string): string {
  // A simple name skips the slow escaping, which only a `@name` in quotes can need.
  if (/^[\w.-]+$/.test(name)) return `#/components/${section}/${name}`;
  return `#${encodeURI(Buffer.from(toPointer(["components", section, name])).toString()).replaceAll("#", "%23")}`;
}
