import { CannotRun, isCannotRun } from "../findings/cannot-run.js";
import { memo } from "../json/collections.js";
import { canonical, isObject, type Json, type JsonObject } from "../json/json.js";
import { toPointer, type Path } from "../json/pointer.js";
import type { Located } from "../spec/resolve.js";
import { versionOf, type OpenApiVersion } from "../spec/version.js";
import { applicatorsOf, meetsApplicator } from "./applicators.js";
import { hiddenFields, WITHHELD, withheldReadings, type Direction } from "./direction.js";
import { Discriminators, selectedBy, type Subtype } from "./discriminator.js";
import { meetsKeyword, valueKeywordsOf } from "./keywords.js";
import { dynamicTargets, jsonContentOf, partsOf, schemaAt } from "./parts.js";
import { isPattern } from "./patterns.js";

/** The depth at which a check is deferred and run from the top, so that no chain overflows the stack. */
const MAX_DEPTH = 200;

interface Keywords {
  readonly onValue: readonly string[];
  readonly applicators: readonly string[];
}

class DeferredCheck {
  constructor(
    readonly part: Located,
    readonly value: Json,
  ) {}
}

/**
 * Checks values against a spec's schemas, under the rules of the spec's own version. It interprets them,
 * since compiling one with Ajv takes longer than many checks. A schema that cannot be used throws
 * `CannotRun`.
 */
export class SchemaChecker {
  readonly discriminators: Discriminators;
  readonly #version: OpenApiVersion;
  readonly #keywords = new Map<JsonObject, Keywords>();
  readonly #parts = new Map<JsonObject, Located[]>();
  readonly #hidden = new Map<JsonObject, string[]>();
  readonly #readings = new Map<JsonObject, Map<Json, Json[]>>();
  readonly #verdicts = new Map<JsonObject, Map<Json, boolean>>();
  #undirected: SchemaChecker | undefined;
  #depth = 0;

  /**
   * With a direction, a request may lack its `readOnly` fields and a response its `writeOnly` ones. JSON
   * Schema leaves `contentSchema` unchecked; given `readContent`, the JSON in a string must meet it.
   */
  constructor(
    readonly root: JsonObject,
    readonly direction?: Direction,
    readonly readContent?: (text: string) => Json | undefined,
  ) {
    this.discriminators = new Discriminators(root);
    this.#version = versionOf(root);
  }

  /** Whether a schema, or the one at a path, accepts the value. */
  accepts(at: Path | Located, value: Json): boolean {
    const schema = "node" in at ? at : schemaAt({ node: this.root, path: [] }, ...at);
    return this.#run(() => this.#accepts(schema, value));
  }

  /** Like `accepts`, but `required` holds for `readOnly` and `writeOnly` fields too, in both directions. */
  acceptsAsWritten(schema: Located, value: Json): boolean {
    const checker = this.direction ? (this.#undirected ??= new SchemaChecker(this.root)) : this;
    return checker.accepts(schema, value);
  }

  /** Like `accepts`, but gives undefined for a malformed schema, which the linter reports at its line. */
  acceptsIfUsable(at: Path | Located, value: Json): boolean | undefined {
    try {
      return this.accepts(at, value);
    } catch (error) {
      if (isCannotRun(error)) return undefined;
      throw error;
    }
  }

  /** Which of one schema's own keywords the value breaks; `$ref` and `allOf` are not followed. */
  brokenKeywords(part: Located, value: Json): string[] {
    const { onValue, applicators } = this.#keywordsOf(part);
    return this.#run(() => [
      ...onValue.filter((keyword) => !meetsKeyword(part.node, keyword, value, this.#version)),
      ...(this.#selected(part, value)?.length === 0 ? ["discriminator"] : []),
      ...(this.#meetsContent(part, value) ? [] : ["contentSchema"]),
      ...applicators.filter((keyword) => !meetsApplicator(part, keyword, value, this)),
    ]);
  }

  /**
   * The values to check in place of an object: the object itself, or copies with placeholders for the
   * `readOnly` or `writeOnly` fields that it rightly lacks. The object is valid if any one is.
   */
  readings(schema: Located, value: Json): Json[] {
    const { root, direction } = this;
    if (!direction || !isObject(value)) return [value];
    const parts = this.partsFor(schema, value);
    const hiddenIn = (part: Located): string[] =>
      memo(this.#hidden, part.node, () => hiddenFields(root, [part], direction));
    if (parts.every((part) => hiddenIn(part).length === 0)) return [value];
    // Verdicts are cached by object identity, so a check that is run again must get the same copies.
    const known = memo(this.#readings, schema.node, () => new Map());
    return memo(known, value, () => withheldReadings(value, parts, [...new Set(parts.flatMap(hiddenIn))]));
  }

  /**
   * The schemas that a value must meet: those behind `$ref` and `allOf`, and the subtype that its
   * discriminator selects.
   */
  partsFor(schema: Located, value: Json): Located[] {
    const own = this.#partsOf(schema);
    if (!own.some(({ node }) => node.discriminator)) return own;
    const parts = new Map(own.map((part) => [part.node, part]));
    for (const part of parts.values()) {
      const [subtype, another] = this.#selected(part, value) ?? [];
      if (subtype && !another) for (const each of this.#partsOf(subtype.schema)) parts.set(each.node, each);
    }
    return [...parts.values()];
  }

  #selected(part: Located, value: Json): Subtype[] | undefined {
    const discriminator = this.discriminators.of(part);
    return discriminator && selectedBy(discriminator, value);
  }

  #run<T>(check: () => T): T {
    // A nested call, as from `oneOf`, runs directly, as part of the check that is already running.
    if (this.#depth > 0) return check();
    const waiting: DeferredCheck[] = [];
    this.#verdicts.clear();
    this.#readings.clear();
    for (;;) {
      const next = waiting.at(-1);
      this.#depth = 1;
      try {
        if (!next) return check();
        this.#remember(next.part, next.value, this.#holds(next.part, next.value));
        waiting.pop();
      } catch (thrown) {
        if (!(thrown instanceof DeferredCheck)) throw thrown;
        // A deferred check counts as failed until it is settled, which ends a choice that has itself as a
        // branch.
        this.#remember(thrown.part, thrown.value, false);
        waiting.push(thrown);
      } finally {
        this.#depth = 0;
      }
    }
  }

  #remember({ node }: Located, value: Json, verdict: boolean): boolean {
    memo(this.#verdicts, node, () => new Map()).set(value, verdict);
    return verdict;
  }

  #accepts(schema: Located, value: Json): boolean {
    if (value === WITHHELD)
      return !this.#partsOf(schema).some(({ node }) => canonical(node.not ?? null) === "{}");
    const parts = this.partsFor(schema, value);
    return this.readings(schema, value).some((reading) => parts.every((part) => this.#meets(part, reading)));
  }

  #meets(part: Located, value: Json): boolean {
    // A schema with no subschemas is quicker to check than to look up in the cache.
    if (this.#keywordsOf(part).applicators.length === 0) return this.#holds(part, value);
    const known = this.#verdicts.get(part.node)?.get(value);
    if (known !== undefined) return known;
    if (this.#depth >= MAX_DEPTH) throw new DeferredCheck(part, value);
    this.#depth++;
    const verdict = this.#holds(part, value);
    this.#depth--;
    return this.#remember(part, value, verdict);
  }

  #holds(part: Located, value: Json): boolean {
    const { onValue, applicators } = this.#keywordsOf(part);
    return (
      onValue.every((keyword) => meetsKeyword(part.node, keyword, value, this.#version)) &&
      this.#selected(part, value)?.length !== 0 &&
      this.#meetsContent(part, value) &&
      applicators.every((keyword) => meetsApplicator(part, keyword, value, this))
    );
  }

  #meetsContent(part: Located, value: Json): boolean {
    if (!this.readContent || typeof value !== "string" || part.node.contentSchema === undefined) return true;
    const schema = jsonContentOf(part);
    if (!schema) return true;
    const content = this.readContent(value);
    return content !== undefined && this.#accepts(schema, content);
  }

  #keywordsOf(part: Located): Keywords {
    return memo(this.#keywords, part.node, () => {
      assertUsable(this.root, part);
      return { onValue: valueKeywordsOf(part.node), applicators: applicatorsOf(part.node) };
    });
  }

  #partsOf(schema: Located): Located[] {
    return memo(this.#parts, schema.node, () => partsOf(this.root, schema));
  }
}

function assertUsable(root: JsonObject, part: Located): void {
  const { node, path } = part;
  const unusable = (why: string): CannotRun =>
    new CannotRun(`The schema at ${toPointer(path)} cannot be used: ${why}.`);
  if (node.pattern !== undefined && !isPattern(String(node.pattern)))
    throw unusable("its `pattern` is no regular expression");
  if (!Object.keys(node.patternProperties ?? {}).every(isPattern))
    throw unusable("a key of `patternProperties` is no regular expression");
  if (dynamicTargets(root, part).length > 1) throw unusable("its `$dynamicRef` may name several schemas");
}
