import type { ValidateFunction } from "ajv";
import { CannotRun, messageOf } from "../findings/cannot-run.js";
import type { Json, JsonObject } from "../json/json.js";
import { toPointer, type Path } from "../json/pointer.js";
import type { Located } from "../spec/operations.js";
import { versionOf } from "../spec/version.js";
import { ajvKeywords, createAjv, type Links } from "./applicators.js";
import { exactTests, type KeywordTest } from "./keywords.js";
import { partsOf, requiredBy, schemaAt } from "./parts.js";

/** Deeper than this, a check is put off and run from the top, so that no chain overflows the stack. */
const MAX_DEPTH = 200;

interface Compiled {
  readonly tests: readonly KeywordTest[];
  readonly validate: ValidateFunction | undefined;
}

class PutOff {
  constructor(
    readonly part: Located,
    readonly value: Json,
  ) {}
}

/**
 * Checks values against a spec's schemas, under the rules of the spec's own version.
 *
 * Ajv gets one schema at a time, when a value first reaches it, so the size of the spec costs nothing.
 * This file loads Ajv: `import()` it. A schema that is itself malformed throws `CannotRun`.
 */
export class SchemaChecker {
  readonly #ajv = createAjv();
  readonly #linked: Located[] = [];
  readonly #parts = new Map<JsonObject, Located[]>();
  readonly #compiled = new Map<JsonObject, Compiled>();
  readonly #verdicts = new Map<JsonObject, Map<Json, boolean>>();
  #depth = 0;

  /** A request need not hold a required `readOnly` field, nor a response a `writeOnly` one. */
  constructor(
    readonly root: JsonObject,
    readonly direction?: "request" | "response",
  ) {
    this.#ajv.addKeyword({
      keyword: "linked",
      errors: false,
      validate: (index: number, value: Json) => this.#accepts(this.#linked[index] as Located, value),
    });
  }

  /** Whether a schema, or the one at a path, accepts the value. */
  accepts(at: Path | Located, value: Json): boolean {
    const schema = "node" in at ? at : schemaAt({ node: this.root, path: [] }, ...at);
    return this.#run(() => this.#accepts(schema, value));
  }

  /** Which of one schema's own keywords the value breaks; `$ref` and `allOf` are not followed. */
  brokenKeywords(part: Located, value: Json): string[] {
    return this.#run(() => this.#broken(part, value));
  }

  /** The fields that one schema requires of a value that travels in this direction. */
  requiredFields(part: Located): string[] {
    if (!this.direction) return requiredBy(part.node);
    const flag = this.direction === "request" ? "readOnly" : "writeOnly";
    return requiredBy(part.node).filter(
      (name) => !this.#partsOf(schemaAt(part, "properties", name)).some(({ node }) => node[flag] === true),
    );
  }

  #run<T>(check: () => T): T {
    const waiting: PutOff[] = [];
    this.#verdicts.clear();
    for (;;) {
      const next = waiting.at(-1);
      this.#depth = 0;
      try {
        if (!next) return check();
        this.#remember(next.part, next.value, this.#broken(next.part, next.value).length === 0);
        waiting.pop();
      } catch (thrown) {
        if (!(thrown instanceof PutOff)) throw thrown;
        // Until it is settled it counts as refused, which ends a choice that has itself as a branch.
        this.#remember(thrown.part, thrown.value, false);
        waiting.push(thrown);
      }
    }
  }

  #remember({ node }: Located, value: Json, verdict: boolean): boolean {
    this.#verdicts.set(node, (this.#verdicts.get(node) ?? new Map<Json, boolean>()).set(value, verdict));
    return verdict;
  }

  #accepts(schema: Located, value: Json): boolean {
    return this.#partsOf(schema).every((part) => {
      const known = this.#verdicts.get(part.node)?.get(value);
      if (known !== undefined) return known;
      if (this.#depth >= MAX_DEPTH) throw new PutOff(part, value);
      this.#depth++;
      const broken = this.#broken(part, value);
      this.#depth--;
      return this.#remember(part, value, broken.length === 0);
    });
  }

  #broken(part: Located, value: Json): string[] {
    const { tests, validate } = this.#compile(part);
    const broken = tests.filter(([, holds]) => !holds(value)).map(([keyword]) => keyword);
    if (!validate || validate(value)) return broken;
    const fromAjv = (validate.errors ?? []).map(({ schemaPath }) => schemaPath.split("/")[1] ?? "");
    return [...new Set([...broken, ...fromAjv])];
  }

  #partsOf(schema: Located): Located[] {
    const parts = this.#parts.get(schema.node) ?? partsOf(this.root, schema);
    this.#parts.set(schema.node, parts);
    return parts;
  }

  #compile(part: Located): Compiled {
    const known = this.#compiled.get(part.node);
    if (known) return known;
    try {
      const schema = this.#forAjv(part);
      const validate = Object.keys(schema).length > 0 ? this.#ajv.compile(schema) : undefined;
      const compiled = { tests: exactTests(part.node, versionOf(this.root)), validate };
      this.#compiled.set(part.node, compiled);
      return compiled;
    } catch (error) {
      throw new CannotRun(`The schema at ${toPointer(part.path)} cannot be used: ${messageOf(error)}`);
    }
  }

  #forAjv(part: Located): JsonObject {
    const inner = (schema: Located): JsonObject => ({ linked: this.#linked.push(schema) - 1 });
    const seesEvaluated = "unevaluatedProperties" in part.node || "unevaluatedItems" in part.node;
    // Those two keywords ask what the schemas beside them looked at, so Ajv must be shown them too.
    const shown = (parts: Located[]): Json[] => parts.map((each) => ajvKeywords(each, links));
    const same = (schema: Located): Json => ({ ...inner(schema), allOf: shown(this.#partsOf(schema)) });
    const links: Links = { inner, same: seesEvaluated ? same : inner };
    const schema = ajvKeywords(part, links);
    const required = this.requiredFields(part);
    if (required.length > 0) schema.required = required;
    if (seesEvaluated) schema.allOf = shown(this.#partsOf(part).slice(1));
    return schema;
  }
}
