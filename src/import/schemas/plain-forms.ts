// Schemas that say the same in different ways get one plain form. The dictionary is drafted from the plain
// forms of a spec, and what it compiles to is compared with the spec by theirs.
import { memo } from "../../json/collections.js";
import { canonical, entriesAt, getOwn, isObject, listAt, textsAt } from "../../json/json.js";
import type { Json, JsonObject } from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { valueAt } from "../../json/pointer.js";
import { isCommentary } from "../../schema/annotations.js";
import { referredName } from "../../spec/components.js";
import { partsAt } from "../../spec/places.js";
import { versionOf } from "../../spec/version.js";
import { respelt, withoutImpliedType, type SpellingRules } from "./keywords.js";
import { coversType, mergeSchemas, typesOfValues, withoutKeys } from "./merge.js";

export const CHOICE_KEYWORDS = ["oneOf", "anyOf"] as const;
const RECORD_KEYWORDS = ["type", "properties", "required"];

function hasOnly(schema: JsonObject, ...keys: string[]): boolean {
  return Object.keys(schema).every((key) => keys.includes(key));
}

/** A build gives such a title to each branch that is a bare type. */
function withoutTypeAsTitle(form: JsonObject): JsonObject {
  const types = [...listAt(form, "type"), ...typesOfValues(listAt(form, "enum")), "list of value"];
  return withoutKeys(form, (key) => key === "title" && types.includes(form.title ?? null));
}

/** Only a schema's own level is made plain: those within it stay as they are written. */
export class PlainForms {
  readonly rules: SpellingRules;
  readonly #known = new WeakMap<JsonObject, JsonObject>();
  readonly #bases = new WeakMap<JsonObject, readonly string[]>();
  readonly #types = new WeakMap<JsonObject, Json[] | undefined>();
  #depth = 0;

  constructor(
    readonly root: JsonObject,
    rules?: SpellingRules,
  ) {
    this.rules = rules ?? {
      isOpenApi30: versionOf(root) === "3.0",
      hasUnevaluated: partsAt(root, "schema").some(
        ({ node }) => "unevaluatedProperties" in node || "unevaluatedItems" in node,
      ),
    };
  }

  component(name: string | undefined): Json | undefined {
    return name === undefined ? undefined : valueAt(this.root, ["components", "schemas", name]);
  }

  of(schema: Json | undefined): JsonObject {
    if (!isObject(schema)) return schema === false ? { not: {} } : {};
    return this.#once(this.#known, schema, { allOf: [schema] }, () => {
      const own = this.#withPlainChoice(respelt(schema, this.rules));
      const joined = this.joined(own) ?? own;
      const form = this.#withRequiredFields(this.#withoutRepeatedType(joined));
      this.#bases.set(form, this.basesOf(joined));
      this.#known.set(form, form);
      return form;
    });
  }

  /** The components whose fields an `allOf` brought into this form. */
  basesOf(form: JsonObject): readonly string[] {
    return this.#bases.get(form) ?? [];
  }

  /** The form of a component, past any aliases that only describe it. */
  resolved(name: string | undefined): JsonObject {
    let form = this.of(this.component(name));
    for (let steps = 0; steps < MAX_NESTING && referredName(form) !== undefined; steps++) {
      if (!hasOnly(withoutKeys(form, isCommentary), "$ref")) break;
      form = this.of(this.component(referredName(form)));
    }
    return form;
  }

  /** One form for a schema and its `allOf`. With `isLoose` it is the nearest one, where none is exact. */
  joined(own: JsonObject, isLoose = false): JsonObject | undefined {
    if (!Array.isArray(own.allOf) && !("$ref" in own && "properties" in own)) return undefined;
    const parts = [
      ...listAt(own, "allOf").map((part) => this.of(part)),
      withoutKeys(own, (key) => key === "allOf"),
    ];
    const references = parts.filter((part) => "$ref" in part);
    const names = references.flatMap((part) => referredName(part) ?? []);
    let inline: JsonObject | undefined = {};
    for (const part of parts)
      inline &&= mergeSchemas(
        inline,
        withoutKeys(part, (key) => key === "$ref"),
        isLoose,
      );
    if (!inline || (names.length < references.length && !isLoose)) return undefined;
    const inherited = parts.flatMap((part) => this.basesOf(part));
    const [only, second] = references;
    if (only && !second && !("properties" in inline || "required" in inline))
      return { $ref: only.$ref ?? null, ...inline };
    const bases = this.#fieldsOfBases(names, inline, isLoose);
    const form = bases && mergeSchemas(bases, inline, isLoose);
    if (form) this.#bases.set(form, [...names, ...inherited]);
    return form;
  }

  /** The JSON types that a schema may accept, if it limits them. */
  typesOf(schema: Json | undefined): Json[] | undefined {
    const form = this.of(schema);
    return this.#once(this.#types, form, undefined, () => {
      if ("nullable" in form || "besideRef" in form) return undefined;
      if (Array.isArray(form.enum)) return typesOfValues(form.enum);
      return Array.isArray(form.type) ? form.type : this.#typesOfParts(form);
    });
  }

  /** `inCycle` answers for a schema that leads back to itself, or is too far down a chain of references. */
  #once<T>(known: WeakMap<JsonObject, T>, key: JsonObject, inCycle: T, make: () => T): T {
    if (this.#depth > MAX_NESTING) return inCycle;
    return memo(known, key, () => {
      known.set(key, inCycle);
      this.#depth++;
      const value = make();
      this.#depth--;
      return value;
    });
  }

  #typesOfParts(form: JsonObject): Json[] | undefined {
    if ("$ref" in form) return this.typesOf(this.component(referredName(form)));
    const types = listAt(form, "oneOf" in form ? "oneOf" : "anyOf").map((branch) => this.typesOf(branch));
    return types.length > 0 && types.every((each) => each !== undefined) ? types.flat() : undefined;
  }

  #withoutRepeatedType(form: JsonObject): JsonObject {
    const stated = listAt(form, "type");
    const isRepeated =
      stated.length > 0 &&
      !("properties" in form) &&
      this.#typesOfParts(form)?.every((type) => coversType(stated, type));
    return isRepeated ? withoutKeys(form, (key) => key === "type") : withoutImpliedType(form);
  }

  /** A dictionary can only require a field by declaring it. */
  #withRequiredFields(form: JsonObject): JsonObject {
    const missing = textsAt(form, "required").filter((name) => getOwn(form.properties, name) === undefined);
    const isOpenRecord = "type" in form && !("additionalProperties" in form) && !this.rules.hasUnevaluated;
    if (missing.length === 0 || !isOpenRecord) return form;
    const added = missing.map((name): [string, Json] => [name, {}]);
    return { ...form, properties: Object.fromEntries([...entriesAt(form, "properties"), ...added]) };
  }

  #fieldsOfBases(names: readonly string[], inline: JsonObject, isLoose: boolean): JsonObject | undefined {
    let fields: JsonObject | undefined = {};
    for (const name of names) {
      const base = withoutKeys(this.resolved(name), isCommentary);
      if (!isLoose && !hasOnly(base, ...RECORD_KEYWORDS)) return undefined;
      const record = withoutKeys(base, (key) => !RECORD_KEYWORDS.includes(key));
      // A field that is restated keeps its new prose. The old is still in the base.
      const properties = entriesAt(base, "properties").map(([field, schema]): [string, Json] => {
        const restated = getOwn(inline.properties, field);
        if (!isObject(schema) || !isObject(restated)) return [field, schema];
        return [field, withoutKeys(schema, (key) => isCommentary(key) && key in restated)];
      });
      if (properties.length > 0) record.properties = Object.fromEntries(properties);
      fields &&= mergeSchemas(fields, record, isLoose);
    }
    return fields;
  }

  #withPlainChoice(own: JsonObject): JsonObject {
    const [keyword, other] = CHOICE_KEYWORDS.filter((key) => listAt(own, key).length > 0);
    if (!keyword || other || "discriminator" in own) return own;
    const rest = withoutKeys(own, (key) => key === keyword);
    const isNull = (branch: Json): boolean => canonical(this.of(branch).enum ?? null) === "[null]";
    const written = listAt(own, keyword);
    const branches = [...written.filter((branch) => !isNull(branch)), ...written.filter(isNull)];
    if (keyword === "oneOf" && !this.#areDisjoint(branches)) return { ...rest, oneOf: branches };
    const union = this.#unionOf(branches.map((branch) => withoutTypeAsTitle(this.of(branch))));
    return (union && mergeSchemas(union, rest)) ?? { ...rest, anyOf: branches };
  }

  /** Only what is plain to see: each branch has its own types, or its own values. */
  #areDisjoint(branches: readonly Json[]): boolean {
    const areAllDifferent = (lists: (Json[] | undefined)[]): boolean => {
      const all = lists.flatMap((list) => [...new Set(list?.map(canonical))]);
      return lists.every(Boolean) && new Set(all).size === all.length;
    };
    const asNumber = (type: Json): Json => (type === "integer" ? "number" : type);
    return (
      areAllDifferent(branches.map((branch) => this.typesOf(branch)?.map(asNumber))) ||
      areAllDifferent(branches.map((branch) => [this.of(branch).enum].find(Array.isArray)))
    );
  }

  /** One form for a choice of bare values, of bare types, or of one thing and `null`. */
  #unionOf(forms: readonly JsonObject[]): JsonObject | undefined {
    const [first = {}, second, third] = forms;
    if (!second) return first;
    if (forms.every((form) => hasOnly(form, "enum") && "enum" in form))
      return { enum: forms.flatMap((form) => listAt(form, "enum")) };
    const isNull = (form: JsonObject): boolean => canonical(form) === '{"enum":[null]}';
    if (forms.every((form) => isNull(form) || (hasOnly(form, "type") && "type" in form)))
      return { type: [...new Set(forms.flatMap((form) => (isNull(form) ? "null" : listAt(form, "type"))))] };
    const isComposed = ["$ref", "allOf", "not", "const", ...CHOICE_KEYWORDS].some((key) => key in first);
    if (third || !isNull(second) || isComposed || "enum" in first === "type" in first) return undefined;
    const [key, value] = "enum" in first ? ["enum", null] : ["type", "null"];
    return { ...first, [key]: [...new Set([...listAt(first, key), value])] };
  }
}
