// Translates response schemas to JSON Schema draft 7, which is what the Ajv 6 of Postman's sandbox reads.
//   { type: string, nullable: true }  becomes  { type: [string, "null"] }  (from 3.0)
import { memo } from "../../json/collections.js";
import { entriesAt, textsAt, type Json, type JsonObject } from "../../json/json.js";
import { toPointer } from "../../json/pointer.js";
import { namedTypes, namesNull } from "../../schema/dialect.js";
import { hiddenFields, isHidden } from "../../schema/direction.js";
import { FORMAT_GRAMMARS } from "../../schema/formats.js";
import { declaredFields } from "../../schema/members.js";
import {
  branchesIn,
  dynamicTargets,
  hasOwnKeywords,
  jsonContentOf,
  partsOf,
  possiblePartsOf,
  referencedSchema,
  requiredBy,
  schemaAt,
  schemasIn,
} from "../../schema/parts.js";
import type { Located } from "../../spec/resolve.js";
import type { ExportContext } from "../context.js";
import { reportUnchecked, unevaluatedAsDraft7, valueKeywords } from "./keywords.js";

/** The state that is shared while translating the schemas that apply to one and the same value. */
interface Scope {
  /** The `writeOnly` fields. A response lacks them, so each may count as present or as absent. */
  readonly hidden: readonly string[];
  /** Whether the schema is under an odd number of `not`s, where a `writeOnly` field counts as absent. */
  readonly isNegated: boolean;
  /** A choice that its own branches inherit. It is skipped inside a branch, or the check would never end. */
  readonly deciding?: Located;
  readonly inStream?: StreamPart;
}

/** The parts of an event stream: the list of its events, one event, or the text of an event's field. */
type StreamPart = "events" | "event" | "text";

/** Translates one spec's schemas, keeping only what constrains a value. `definitions` has what they name. */
export class Draft7 {
  readonly #root: JsonObject;
  readonly #names = new Map<string, number>();
  /** The grammar of each format that Ajv 6 would read otherwise than its RFC. */
  readonly formats: JsonObject = {};
  readonly #pending: (() => JsonObject)[] = [];

  constructor(private readonly context: ExportContext) {
    this.#root = context.root;
  }

  /**
   * The translated schemas, to which our custom keywords `meets` and `holdsJson` refer by index. Call it
   * after all translating.
   */
  definitions(): JsonObject[] {
    const definitions: JsonObject[] = [];
    // The loop also visits what is added on the way, so no chain of references deepens the stack.
    for (const make of this.#pending) definitions.push(make());
    return definitions;
  }

  /**
   * Translates the schema of an event's `data` or `id`, which is text and is parsed if the schema asks for
   * JSON.
   */
  translateText(schema: Located): JsonObject {
    const parts = possiblePartsOf(this.#root, [schema]);
    const types = new Set(parts.flatMap((part) => (jsonContentOf(part) ? "string" : namedTypes(part.node))));
    const asText = (): JsonObject => this.translate(schema, "text");
    const mayBeNull = parts.some(({ node }) => namesNull(node) || node.nullable === true);
    if (types.has("string") && types.size === 1 && !mayBeNull) return asText();
    const parsed = this.#holdsJson(schema);
    const takesText = types.has("string") || (types.size === 0 && declaredFields(parts).length === 0);
    return takesText ? { anyOf: [asText(), parsed] } : parsed;
  }

  /** Translates the schema of a body, a field or an item. */
  translate(schema: Located, inStream?: StreamPart): JsonObject {
    const scope = this.#widened({ hidden: [], isNegated: false, inStream }, schema);
    const subtypes = partsOf(this.#root, schema)
      .filter((part) => this.context.discriminators.of(part))
      .map((part) =>
        this.#named(["subtypes", toPointer(part.path), scope.hidden, inStream], () =>
          this.#subtypes(part, scope),
        ),
      );
    const isWriteOnly = schema.path.at(-2) === "properties" && isHidden(this.#root, [schema], "response");
    return allOf([this.#inPlace(schema, scope), ...subtypes, isWriteOnly ? { neverSent: true } : {}]);
  }

  /**
   * A reference by the custom keyword `meets`. A `$ref` would make Ajv compile schemas that the body never
   * reaches.
   */
  #named(key: unknown[], make: () => JsonObject): JsonObject {
    return { meets: this.#indexOf(key, make) };
  }

  #holdsJson(schema: Located): JsonObject {
    return { holdsJson: this.#indexOf(["value", toPointer(schema.path)], () => this.translate(schema)) };
  }

  #indexOf(key: unknown[], make: () => JsonObject): number {
    return memo(this.#names, JSON.stringify(key), () => this.#pending.push(make) - 1);
  }

  #widened(scope: Scope, schema: Located): Scope {
    const own = hiddenFields(this.#root, partsOf(this.#root, schema), "response");
    return { ...scope, hidden: [...new Set([...scope.hidden, ...own])].sort() };
  }

  /**
   * Translates a discriminator: a value meets the subtype that its tag selects, and has a known tag if all
   * have one.
   */
  #subtypes(owner: Located, scope: Scope): JsonObject {
    const { field = "", isChoice, subtypes = [] } = this.context.discriminators.of(owner) ?? {};
    const withTag = (tags: readonly Json[]): JsonObject => ({
      properties: { [field]: { enum: tags.flatMap(readingsOf) } },
    });
    const all = subtypes.flatMap(({ tags }) => tags);
    const isOpen = isChoice ? subtypes.some(({ tags }) => tags.length === 0) : subtypes.length < 2;
    const conditions = subtypes.flatMap(({ schema, tags }) => {
      const own = tags.filter((tag) => all.indexOf(tag) === all.lastIndexOf(tag));
      if (own.length === 0) return [];
      const then = this.#inPlace(schema, this.#branchScope(scope, owner, schema));
      return { if: { type: "object", required: [field], ...withTag(own) }, then };
    });
    return allOf([isOpen || all.length === 0 ? {} : withTag(all), ...conditions]);
  }

  #branchScope(scope: Scope, owner: Located, branch: Located): Scope {
    const inherits = partsOf(this.#root, branch).some(({ node }) => node === owner.node);
    return {
      ...this.#widened(scope, branch),
      ...(inherits && branchesIn(owner).length > 0 && { deciding: owner }),
    };
  }

  #inPlace(schema: Located, scope: Scope): JsonObject {
    const dynamic = dynamicTargets(this.#root, schema);
    if (dynamic.length > 1) reportUnchecked(this.context, schema, "$dynamicRef");
    const { hidden, isNegated, deciding, inStream } = scope;
    const references = [referencedSchema(this.#root, schema) ?? [], dynamic.length === 1 ? dynamic : []]
      .flat()
      .map((target) => {
        const key = [
          toPointer(target.path),
          hidden,
          isNegated && hidden.length > 0,
          toPointer(deciding?.path ?? []),
          inStream,
        ];
        return this.#named(key, () => this.#inPlace(target, scope));
      });
    if (!hasOwnKeywords(this.#root, schema)) return allOf(references);
    const grammar = FORMAT_GRAMMARS.get(String(schema.node.format));
    if (grammar) this.formats[String(schema.node.format)] = grammar.source;
    const required = [...new Set(requiredBy(schema.node))].filter(
      (name) => isNegated || !hidden.includes(name),
    );
    const content = inStream === "text" ? jsonContentOf(schema) : undefined;
    return allOf([
      content ? this.#holdsJson(content) : {},
      {
        ...valueKeywords(this.context, schema),
        ...(required.length > 0 && { required }),
        ...this.#members(schema, inStream),
      },
      ...references,
      ...schemasIn(schema, "allOf").map((part) => this.#inPlace(part, scope)),
      ...(deciding?.node === schema.node ? [] : this.#choices(schema, scope)),
      ...this.#conditions(schema, scope),
      ...unevaluatedAsDraft7(this.context, schema, (inner) => this.translate(inner)),
    ]);
  }

  #members(schema: Located, inStream: StreamPart | undefined): JsonObject {
    const { node } = schema;
    const ofItems = inStream === "events" ? "event" : undefined;
    const field = (keyword: string, name: string): JsonObject =>
      inStream === "event" && (name === "data" || name === "id")
        ? this.translateText(schemaAt(schema, keyword, name))
        : this.translate(schemaAt(schema, keyword, name));
    const result: JsonObject = {};
    for (const keyword of ["properties", "patternProperties"].filter((each) => each in node)) {
      const names = entriesAt(node, keyword).map(([name]) => name);
      result[keyword] = Object.fromEntries(names.map((name) => [name, field(keyword, name)]));
    }
    for (const keyword of ["additionalProperties", "propertyNames", "items", "contains"]) {
      if (keyword in node)
        result[keyword] = node[keyword] !== false && this.translate(schemaAt(schema, keyword), ofItems);
    }
    if (node.minContains === 0) delete result.contains;
    const tuple = schemasIn(schema, "prefixItems").map((item) => this.translate(item, ofItems));
    return tuple.length > 0 ? { ...result, items: tuple, additionalItems: result.items ?? {} } : result;
  }

  #choices(schema: Located, scope: Scope): JsonObject[] {
    return ["anyOf", "oneOf"].flatMap((keyword): JsonObject[] => {
      const branches = (isNegated: boolean): JsonObject[] =>
        schemasIn(schema, keyword).map((branch) =>
          this.#inPlace(branch, { ...this.#branchScope(scope, schema, branch), isNegated }),
        );
      const listed = branches(scope.isNegated);
      if (listed.length === 0) return [];
      if (keyword === "anyOf" || scope.isNegated || scope.hidden.length === 0) return [{ [keyword]: listed }];
      // A response lacks its `writeOnly` fields, so a `oneOf` is checked in two parts: some branch must match
      // with those fields assumed, and at most one may match on the fields that were sent.
      const bySent = branches(true);
      return [{ anyOf: listed }, { oneOf: [...bySent, { not: { anyOf: bySent } }] }];
    });
  }

  #conditions(schema: Located, scope: Scope): JsonObject[] {
    const { node } = schema;
    const negated = { ...scope, isNegated: !scope.isNegated };
    const at = (keyword: string, within = scope): JsonObject =>
      this.#inPlace(schemaAt(schema, keyword), within);
    const conditions: JsonObject[] = "not" in node ? [{ not: at("not", negated) }] : [];
    if ("if" in node && scope.hidden.length === 0)
      conditions.push({ if: at("if"), then: at("then"), else: at("else") });
    else if ("if" in node)
      conditions.push({
        anyOf: [allOf([at("if"), at("then")]), allOf([{ not: at("if", negated) }, at("else")])],
      });
    for (const [name] of entriesAt(node, "dependentRequired")) {
      const needed = this.#inPlace(
        { ...schema, node: { required: textsAt(node.dependentRequired, name) } },
        scope,
      );
      conditions.push({ dependencies: { [name]: needed } });
    }
    for (const [name] of entriesAt(node, "dependentSchemas"))
      conditions.push({
        dependencies: { [name]: this.#inPlace(schemaAt(schema, "dependentSchemas", name), scope) },
      });
    return conditions;
  }
}

/**
 * The values that a tag may stand for: a mapping's key `"1"` also matches the number, and `"true"` the
 * boolean.
 */
function readingsOf(tag: Json): Json[] {
  return typeof tag === "string" && /^(true|false|0|-?[1-9]\d*)$/.test(tag)
    ? [tag, JSON.parse(tag) as Json]
    : [tag];
}

function allOf(schemas: readonly JsonObject[]): JsonObject {
  const stated = schemas.filter((schema) => Object.keys(schema).length > 0);
  return stated.length > 1 ? { allOf: stated } : (stated[0] ?? {});
}
