import type { IFunctionResult, RulesetFunction } from "@stoplight/spectral-core";
import { memo } from "../../json/collections.js";
import {
  canonical,
  getOwn,
  isContainer,
  isObject,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { shownValue } from "../../json/wording.js";
import { SchemaChecker } from "../../schema/checker.js";
import { directionAt, HIDDEN_BY, type Direction } from "../../schema/direction.js";
import { hasFormat } from "../../schema/formats.js";
import { walkValue } from "../../schema/walk-value.js";
import type { Located } from "../../spec/resolve.js";
import { isVersion32, versionOf } from "../../spec/version.js";
import type { ReferenceGraph } from "../references/graph.js";
import { Inliner, MAX_DEPTH } from "../references/inline.js";
import { OWN_CODE, type Said } from "../results.js";
import { hasNewerValue, readingDataValues } from "./data-values.js";
import { withoutMisreadKeywords } from "./misread-keywords.js";
import { PlainSchemas } from "./plain-schema.js";
import { SchemaTrimmer } from "./trimmed-schema.js";

/** The most parts of a schema that is given to Ajv, which takes seconds to compile one of this size. */
const MAX_COMPILED_SIZE = 100_000;

interface Example {
  readonly path: readonly string[];
  readonly value: Json | undefined;
}

/** The values that Spectral checks in a schema, or in a media type, parameter or header. */
function examplesIn(holder: JsonObject, isSchema: boolean): Example[] {
  const fields = (isSchema ? ["example", "default"] : ["example"]).filter((field) => field in holder);
  if (isSchema || fields.length > 0) return fields.map((field) => ({ path: [field], value: holder[field] }));
  return Object.entries(holder.examples ?? {})
    .filter(([, example]) => isContainer(example) && !("externalValue" in example))
    .map(([name, example]) => ({ path: ["examples", name, "value"], value: getOwn(example, "value") }));
}

/** Whether a result is about this example of the schema, media type or parameter at the path `holder`. */
function isUnder(holder: Path, example: Pick<Example, "path">, { path = [] }: IFunctionResult): boolean {
  return example.path.every((key, index) => path[holder.length + index] === key);
}

/**
 * Quicker ways to the same results for those functions of `spectral:oas` that call Ajv. Spectral compiles
 * each example's schema anew, which is most of its time; most examples are valid and need no message.
 */
export class Shortcuts {
  readonly #plain: PlainSchemas;
  readonly #knowsDialect: boolean;
  readonly #trimmer: SchemaTrimmer;
  #inliner: Inliner | undefined;
  readonly #flagged = new Map<string, Map<Json, boolean>>();
  readonly #checkers = new Map<Direction | undefined, SchemaChecker>();

  constructor(private readonly graph: ReferenceGraph) {
    this.#plain = new PlainSchemas(graph, versionOf(graph.root) === "3.1" ? "draft2020" : "draft4");
    this.#knowsDialect = !("swagger" in graph.root || "jsonSchemaDialect" in graph.root);
    this.#trimmer = new SchemaTrimmer(this.#plain, (node, value) => this.#verdict({ node, path: [] }, value));
  }

  /**
   * The function to run in place of one of Spectral's, which is recognized by its options since bundlers
   * rename functions.
   */
  insteadOf(stock: RulesetFunction, options: unknown): RulesetFunction {
    if (!isObject(options)) return stock;
    const isOpenApi32 = isVersion32(this.graph.root);
    if ("schemaField" in options) {
      const check = this.#checkExamples(stock, options.type === "schema");
      return isOpenApi32 ? readingDataValues(check) : check;
    }
    if (isOpenApi32 && textsAt(options, "properties").includes("externalValue"))
      return (input, ...rest) => (hasNewerValue(input) ? undefined : stock(input, ...rest));
    if (!("schema" in options)) return stock;
    return (input, ...rest) =>
      this.#quickVerdict(options.schema, input as Json) ? undefined : stock(input, ...rest);
  }

  #checkExamples(stock: RulesetFunction, isSchema: boolean): RulesetFunction {
    // A shared response or parameter is checked only at its first use, since its faults are reported once.
    const seen = new Set<JsonObject>();
    // So is a shared example, for each schema that it goes with.
    const schemasOfExample = new Map<Json, Set<string>>();
    return (holder, options, context) => {
      if (!isObject(holder) || seen.has(holder)) return undefined;
      if (!isSchema) seen.add(holder);
      const schema = isSchema ? holder : holder.schema;
      const direction = isSchema ? undefined : directionAt(context.path);
      const [only, other] = isSchema || "example" in holder ? [] : Object.values(holder.examples ?? {});
      if (isObject(only) && other === undefined) {
        const schemas = memo(schemasOfExample, only, () => new Set());
        const key = `${context.path[0]} ${direction} ${canonical(schema ?? null)}`;
        if (schemas.size === schemas.add(key).size) return undefined;
      }
      const verdicts = examplesIn(holder, isSchema).map(({ path, value }) => {
        const isValid = this.#quickVerdict(schema, value);
        // An example that lacks only `readOnly` fields in a request, or `writeOnly` ones in a response, is
        // taken as valid here. Spectral errs on those in a webhook, in a `oneOf` or away from `required`.
        const goesItsWay =
          !isValid &&
          direction &&
          isObject(schema) &&
          this.#verdict({ node: schema, path: context.path }, value);
        return { path, isValid: isValid === false ? goesItsWay === true : isValid, goesItsWay };
      });
      if (this.#knowsDialect && verdicts.every(({ isValid }) => isValid)) return undefined;
      const results = this.#askSpectral(holder, isSchema, verdicts, {
        path: context.path,
        run: (given) => (stock(given, options, context) ?? []) as IFunctionResult[],
      });
      const passed = examplesIn(holder, isSchema).filter(
        (example) => !results.some((result) => isUnder(context.path, example, result)),
      );
      if (!isObject(schema)) return results;
      return [
        ...results,
        ...passed.flatMap((example) => this.#formatNotes({ node: schema, path: context.path }, example)),
      ];
    };
  }

  /** Runs Spectral's check on a schema's or media type's examples, and drops the results it gets wrong. */
  #askSpectral(
    holder: JsonObject,
    isSchema: boolean,
    verdicts: readonly { path: Example["path"]; isValid?: boolean; goesItsWay: unknown }[],
    { path, run }: { path: Path; run: (holder: Json) => IFunctionResult[] },
  ): IFunctionResult[] {
    const { value, size, depth } = (this.#inliner ??= new Inliner(this.graph)).inline(holder);
    if (size > MAX_COMPILED_SIZE || depth > MAX_DEPTH) {
      return verdicts
        .filter(({ isValid }) => isValid === false)
        .map((example) => ({
          message: "The example does not match its schema.",
          path: [...path, ...example.path],
        }));
    }
    const schema = isSchema ? holder : holder.schema;
    const direction = isSchema ? undefined : directionAt(path);
    // The probe tests whether Ajv can compile the schema. Its example lacks the field that has the schema, so
    // any result must be a failure to compile.
    const probe = { schema: { properties: { absent: getOwn(value, "schema") ?? {} } }, example: {} };
    const excused = verdicts.filter(
      ({ goesItsWay }) => goesItsWay && direction && this.#hasFlag(probe.schema, HIDDEN_BY[direction]),
    );
    const compiles = (): boolean => run(this.#trimmed(probe, false)).length === 0;
    const passed = excused.length > 0 && compiles() ? excused : [];
    const check = (given: Json): IFunctionResult[] =>
      run(given).filter((result) => !passed.some((example) => isUnder(path, example, result)));
    const examples = examplesIn(holder, isSchema);
    const trimmed = this.#trimmed(value as JsonObject, isSchema);
    const results = check(trimmed);
    const lenient =
      results.length > 0 &&
      withoutMisreadKeywords(
        trimmed,
        isSchema ? "schema" : "media",
        examples.map((each) => each.value ?? null),
      );
    if (!lenient || !isObject(schema)) return results;
    const others = check(lenient);
    return examples.flatMap((example) => {
      if (this.#verdict({ node: schema, path }, example.value)) return [];
      const isAbout = (result: IFunctionResult): boolean => isUnder(path, example, result);
      return (others.some(isAbout) ? others : results).filter(isAbout);
    });
  }

  /** Whether `flag: true` stands anywhere in an inlined schema. */
  #hasFlag(node: Json, flag: string): boolean {
    if (!isContainer(node)) return false;
    return memo(
      memo(this.#flagged, flag, () => new Map()),
      node,
      () => getOwn(node, flag) === true || Object.values(node).some((each) => this.#hasFlag(each, flag)),
    );
  }

  /** Copies a schema or media type, with only those parts of the schema in which its examples can fail. */
  #trimmed(holder: JsonObject, isSchema: boolean): JsonObject {
    const schema = isSchema ? holder : holder.schema;
    if (!this.#knowsDialect || !isObject(schema)) return holder;
    const values = examplesIn(holder, isSchema).map(({ value }) => value ?? null);
    const trimmed = this.#trimmer.trim(schema, values);
    return isSchema ? trimmed : { ...holder, schema: trimmed };
  }

  /** For an example that Spectral has passed: the texts in it that break the RFC of their format. */
  #formatNotes(schema: Located, { path, value }: Example): (IFunctionResult & Said)[] {
    if (value === undefined || this.#verdict(schema, value) !== false) return [];
    return [...walkValue(this.#checkerAt(schema), [schema], value)].flatMap(({ value: text, at, parts }) => {
      const format = parts.map(({ node }) => String(node.format)).find((name) => !hasFormat(text, name));
      if (typeof text !== "string" || format === undefined) return [];
      const message = `${shownValue(text)} does not have the format \`${format}\`.`;
      return { [OWN_CODE]: "example-format" as const, message, path: [...schema.path, ...path, ...at] };
    });
  }

  #checkerAt({ path }: Located): SchemaChecker {
    const direction = directionAt(path);
    return memo(this.#checkers, direction, () => new SchemaChecker(this.graph.root, direction));
  }

  /** Whether our checker accepts the value. Undefined unless Ajv is sure to read the schema the same way. */
  #quickVerdict(node: Json | undefined, value: Json | undefined): boolean | undefined {
    return isObject(node) && this.#plain.has(node) ? this.#verdict({ node, path: [] }, value) : undefined;
  }

  #verdict(schema: Located, value: Json | undefined): boolean | undefined {
    return value === undefined ? undefined : this.#checkerAt(schema).acceptsIfUsable(schema, value);
  }
}
