import type { Dictionary } from "../dictionary/dictionary.js";
import type { Type, Written } from "../dictionary/model.js";
import type { Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { setOwn, type Json, type JsonObject } from "../json/json.js";
import type { Origins } from "../json/origins.js";
import type { Dialect } from "../schema/dialect.js";
import type { OpenApiVersion } from "../spec/version.js";
import type { FieldRules } from "./field-rules.js";

/** What the files that each write one kind of object share. */
export interface Context {
  readonly dictionary: Dictionary;
  readonly version: OpenApiVersion;
  readonly dialect: Dialect;
  readonly origins: Origins;
  readonly componentNames: ReadonlyMap<string, string>;
  /** Rules that were written out in place, as parameters or as part of a body. */
  readonly inlined: Set<string>;
  /** Branches that have no rule, and get a component because another choice lists them too. */
  readonly sharedBranches: Map<Type, string>;
  readonly newComponentName: (wanted: string) => string;
  readonly fieldRules: FieldRules;
  readonly findings: Finding[];
}

/** Sets a key together with its origin. */
export function put({ origins }: Context, parent: JsonObject, key: string, value: Json, span: Span): void {
  setOwn(parent, key, value);
  origins.set(parent, key, span);
}

export function putWritten(context: Context, parent: JsonObject, key: string, text?: Written<string>): void {
  if (text) put(context, parent, key, text.value, text.span);
}

/** An array whose items each keep their own origin. */
export function tracedList({ origins }: Context, items: readonly Written<Json>[]): Json[] {
  const list = items.map(({ value }) => value);
  items.forEach(({ span }, index) => origins.set(list, index, span));
  return list;
}

export function schemaPointer({ componentNames }: Context, rule: string): string {
  return `#/components/schemas/${componentNames.get(rule)}`;
}
