// Schemas that say the same in different ways get one plain form. The dictionary is drafted from the plain
// forms of a spec, and what it compiles to is compared with the spec by theirs.
//
// Beside JSON Schema's keywords, a plain form may have three keys of its own:
//   parents     the `$ref`s of an `allOf`, whose other parts are merged into the form
//   besideRef   in 3.0, the keywords beside a `$ref`, which tools are to ignore
//   nullable    in 3.0, a `nullable: true` that lets no `null` past a strict validator
import { memo } from "../../json/collections.js";
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  listAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { valueAt } from "../../json/pointer.js";
import { isCommentary } from "../../schema/annotations.js";
import { referredName } from "../../spec/components.js";
import { partsAt } from "../../spec/places.js";
import { versionOf } from "../../spec/version.js";
import { respelt, withoutImpliedType, type SpellingRules } from "./keywords.js";
import { coversType, mergeSchemas, typesOfValues, withoutKeys } from "./merge.js";

export const CHOICE_KEYWORDS = ["oneOf", "anyOf"] as const;

function hasOnly(schema: JsonObject, ...keys: string[]): boolean {
  return Object.keys(schema).every((key) => keys.includes(key));
}

/** Drops a title that only repeats the type, such as a build gives to each branch that is a bare type. */
function withoutTypeAsTitle(form: JsonObject): JsonObject {
  const types = [...listAt(form, "type"), ...typesOfValues(listAt(form, "enum")), "list of value"];
  return withoutKeys(form, (key) => key === "title" && types.includes(form.title ?? null));
}

export function isNullForm(form: JsonObject): boolean {
  return canonical(form.enum ?? null) === "[null]";
}

export function parentsOf(form: JsonObject): (string | undefined)[] {
  return textsAt(form, "parents").map(($ref) => referredName({ $ref }));
}

/**
 * Gives the plain (normalized) form of a spec's schemas. Only the top level of a schema is rewritten.
 *   { anyOf: [{ type: string }, { type: "null" }] }  becomes  { type: [string, "null"] }
 *   { allOf: [{ $ref: X }, { properties: P }] }      becomes  { parents: [X], properties: P }
 */
export class PlainForms {
  readonly rules: SpellingRules;
  readonly #known = new Map<JsonObject, JsonObject>();
  readonly #types = new Map<JsonObject, Json[] | undefined>();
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
      const written = this.#withoutTypeBesideRef(respelt(schema, this.rules));
      const own = this.#withPlainChoice(withoutKeys(written, (key) => key === "nullable"));
      const form = this.#withRequiredFields(this.#withoutRepeatedType(this.#joined(own) ?? own));
      const whole = "nullable" in written ? { ...form, nullable: written.nullable ?? null } : form;
      this.#known.set(whole, whole);
      return whole;
    });
  }

  /** The normalized schema of a component, past any aliases that only add a description. */
  resolved(name: string | undefined): JsonObject {
    let form = this.of(this.component(name));
    for (let steps = 0; steps < MAX_NESTING && referredName(form) !== undefined; steps++) {
      if (!hasOnly(withoutKeys(form, isCommentary), "$ref")) break;
      form = this.of(this.component(referredName(form)));
    }
    return form;
  }

  /** The JSON types that a schema may accept, if it limits them. */
  typesOf(schema: Json | undefined): Json[] | undefined {
    const form = this.of(schema);
    return this.#once(this.#types, form, undefined, () => {
      if ("nullable" in form || getOwn(form.besideRef, "nullable")) return undefined;
      if (Array.isArray(form.enum)) return typesOfValues(form.enum);
      return Array.isArray(form.type) ? form.type : this.#typesOfParts(form);
    });
  }

  /** Merges a schema with the parts of its `allOf`. Undefined if it has none, or they cannot be merged. */
  #joined(own: JsonObject): JsonObject | undefined {
    if (!Array.isArray(own.allOf) && !("$ref" in own && "properties" in own)) return undefined;
    const parts = [
      ...listAt(own, "allOf").map((part) => this.of(part)),
      withoutKeys(own, (key) => key === "allOf"),
    ];
    const parents = [
      ...new Set(parts.flatMap((part) => [...textsAt(part, "parents"), ...(part.$ref ? [part.$ref] : [])])),
    ];
    let inline: JsonObject | undefined = {};
    for (const part of parts)
      inline &&= mergeSchemas(
        inline,
        withoutKeys(part, (key) => key === "$ref" || key === "parents"),
      );
    const [only, second] = parents;
    if (!inline || only === undefined) return inline;
    return second === undefined && !("properties" in inline || "required" in inline)
      ? { $ref: only, ...inline }
      : { parents, ...inline };
  }

  /**
   * Caches `make` by schema. `inCycle` is the answer for a schema that leads back to itself, or lies too
   * deep.
   */
  #once<T>(known: Map<JsonObject, T>, key: JsonObject, inCycle: T, make: () => T): T {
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
    const inherited = parentsOf(form)
      .map((name) => this.typesOf(this.component(name)))
      .find(Boolean);
    const types = listAt(form, "oneOf" in form ? "oneOf" : "anyOf").map((branch) => this.typesOf(branch));
    return (
      inherited ?? (types.length > 0 && types.every((each) => each !== undefined) ? types.flat() : undefined)
    );
  }

  /** Drops a `type` beside a 3.0 `$ref` if the target has that type, since it then says nothing. */
  #withoutTypeBesideRef(form: JsonObject): JsonObject {
    const { besideRef, ...others } = form;
    if (
      !isObject(besideRef) ||
      canonical(this.#typesOfParts(form) ?? []) !== canonical([besideRef.type ?? null])
    )
      return form;
    return Object.keys(besideRef).length === 1
      ? others
      : { ...others, besideRef: withoutKeys(besideRef, (key) => key === "type") };
  }

  #withoutRepeatedType(form: JsonObject): JsonObject {
    const stated = listAt(form, "type");
    const isRepeated =
      stated.length > 0 &&
      ("parents" in form || !("properties" in form)) &&
      this.#typesOfParts(form)?.every((type) => coversType(stated, type));
    return isRepeated ? withoutKeys(form, (key) => key === "type") : withoutImpliedType(form);
  }

  /**
   * Declares each required field that `properties` lacks, since a dictionary can only require a declared
   * field.
   */
  #withRequiredFields(form: JsonObject): JsonObject {
    const missing = textsAt(form, "required").filter((name) => getOwn(form.properties, name) === undefined);
    const mayBeRecord = !("type" in form) || textsAt(form, "type").includes("object");
    if (missing.length === 0 || !mayBeRecord || "additionalProperties" in form || this.rules.hasUnevaluated)
      return form;
    const added = missing.map((name): [string, Json] => [name, {}]);
    return { ...form, properties: Object.fromEntries([...entriesAt(form, "properties"), ...added]) };
  }

  #withPlainChoice(own: JsonObject): JsonObject {
    const [keyword, other] = CHOICE_KEYWORDS.filter((key) => listAt(own, key).length > 0);
    if (!keyword || other || "discriminator" in own) return own;
    const rest = withoutKeys(own, (key) => key === keyword);
    const isNull = (branch: Json): boolean => isNullForm(this.of(branch));
    const written = listAt(own, keyword);
    const branches = [...written.filter((branch) => !isNull(branch)), ...written.filter(isNull)];
    if (keyword === "oneOf" && branches.length > 1 && !this.#areDisjoint(branches))
      return { ...rest, oneOf: branches };
    const union = this.#unionOf(branches.map((branch) => withoutTypeAsTitle(this.of(branch))));
    const isNullable = branches.length === 2 && branches.some(isNull);
    return (union && mergeSchemas(union, rest)) ?? { ...rest, [isNullable ? "anyOf" : keyword]: branches };
  }

  /**
   * Whether no value meets two branches, judged only by whether their types or their `enum` values all
   * differ.
   */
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

  /** Merges a choice of bare values, of bare types, or of one schema and `null` into a single form. */
  #unionOf(forms: readonly JsonObject[]): JsonObject | undefined {
    const [first = {}, second, third] = forms;
    if (!second) return first;
    if (forms.every((form) => hasOnly(form, "enum") && "enum" in form))
      return { enum: forms.flatMap((form) => listAt(form, "enum")) };
    const isNull = (form: JsonObject): boolean => canonical(form) === '{"enum":[null]}';
    if (forms.every((form) => isNull(form) || (hasOnly(form, "type") && "type" in form)))
      return { type: [...new Set(forms.flatMap((form) => (isNull(form) ? "null" : listAt(form, "type"))))] };
    const isComposed = ["$ref", "allOf", "parents", "not", "const", ...CHOICE_KEYWORDS].some(
      (key) => key in first,
    );
    if (third || !isNull(second) || isComposed || "enum" in first === "type" in first) return undefined;
    const [key, value] = "enum" in first ? ["enum", null] : ["type", "null"];
    return { ...first, [key]: [...new Set([...listAt(first, key), value])] };
  }
}
