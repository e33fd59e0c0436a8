import type { IFunctionResult, RulesetFunction } from "@stoplight/spectral-core";
import { memo } from "../../json/collections.js";
import { canonical, getOwn, isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import { SchemaChecker } from "../../schema/checker.js";
import { directionAt, HIDDEN_BY, type Direction } from "../../schema/direction.js";
import type { Located } from "../../spec/resolve.js";
import { versionOf } from "../../spec/version.js";
import type { ReferenceGraph } from "../references/graph.js";
import { Inliner, MAX_DEPTH } from "../references/inline.js";
import { withoutMisreadKeywords } from "./misread-keywords.js";
import { PlainSchemas } from "./plain-schema.js";

/** Ajv takes seconds to compile a schema of this many parts. */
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

/**
 * Quicker ways to the same results for those functions of `spectral:oas` that call Ajv. Spectral compiles each
 * example's schema anew, which is most of its time; most examples are valid and need no message.
 */
export class Shortcuts {
  readonly #plain: PlainSchemas;
  readonly #knowsDialect: boolean;
  #inliner: Inliner | undefined;
  readonly #checkers = new Map<Direction | undefined, SchemaChecker>();

  constructor(private readonly graph: ReferenceGraph) {
    this.#plain = new PlainSchemas(graph, versionOf(graph.root) === "3.1" ? "draft2020" : "draft4");
    this.#knowsDialect = !("swagger" in graph.root || "jsonSchemaDialect" in graph.root);
  }

  /** The function that serves in the place of a stock one, told by its options: bundlers rename functions. */
  insteadOf(stock: RulesetFunction, options: unknown): RulesetFunction {
    if (!isObject(options)) return stock;
    if ("schemaField" in options) return this.#checkExamples(stock, options.type === "schema");
    if (!("schema" in options)) return stock;
    return (input, ...rest) =>
      this.#quickVerdict(options.schema, input as Json) ? undefined : stock(input, ...rest);
  }

  #checkExamples(stock: RulesetFunction, isSchema: boolean): RulesetFunction {
    // A shared response or parameter is met at each use. Its faults are told once anyway, so it is checked once.
    const seen = new Set<JsonObject>();
    return (holder, options, context) => {
      if (!isObject(holder) || seen.has(holder)) return undefined;
      if (!isSchema) seen.add(holder);
      const schema = isSchema ? holder : holder.schema;
      const direction = isSchema ? undefined : directionAt(context.path);
      const verdicts = examplesIn(holder, isSchema).map(({ path, value }) => {
        const isValid = this.#quickVerdict(schema, value);
        // Spectral lets a `readOnly` or `writeOnly` field be missing only beside its `required`, and never in a
        // webhook. Inside a `oneOf`, its way of doing so makes branches match that do not.
        const goesItsWay =
          !isValid &&
          direction &&
          isObject(schema) &&
          this.#verdict({ node: schema, path: context.path }, value);
        return { path, isValid: isValid === false ? goesItsWay === true : isValid, goesItsWay };
      });
      if (this.#knowsDialect && verdicts.every(({ isValid }) => isValid)) return undefined;
      const isUnder = (example: Pick<Example, "path">, { path = [] }: IFunctionResult): boolean =>
        example.path.every((key, index) => path[context.path.length + index] === key);

      const { value, size, depth } = (this.#inliner ??= new Inliner(this.graph)).inline(holder);
      if (size <= MAX_COMPILED_SIZE && depth <= MAX_DEPTH) {
        const run = (given: Json): IFunctionResult[] =>
          (stock(given, options, context) ?? []) as IFunctionResult[];
        // A schema that Ajv cannot compile is still reported. It fails even where it applies to nothing.
        const probe = { schema: { properties: { absent: getOwn(value, "schema") ?? {} } }, example: {} };
        const hasHidden = direction && canonical(probe).includes(`"${HIDDEN_BY[direction]}":true`);
        const excused = hasHidden ? verdicts.filter(({ goesItsWay }) => goesItsWay) : [];
        const passed = excused.length > 0 && run(probe).length === 0 ? excused : [];
        const check = (given: Json): IFunctionResult[] =>
          run(given).filter((result) => !passed.some((example) => isUnder(example, result)));
        const results = check(value);
        const lenient =
          results.length > 0 &&
          withoutMisreadKeywords(
            value,
            isSchema ? "schema" : "media",
            examplesIn(holder, isSchema).map((each) => each.value ?? null),
          );
        if (!lenient || !isObject(schema)) return results;
        const others = check(lenient);
        return examplesIn(holder, isSchema).flatMap((example) => {
          if (this.#verdict({ node: schema, path: context.path }, example.value)) return [];
          const isAbout = (result: IFunctionResult): boolean => isUnder(example, result);
          return (others.some(isAbout) ? others : results).filter(isAbout);
        });
      }
      return verdicts
        .filter(({ isValid }) => isValid === false)
        .map(({ path }): IFunctionResult => ({
          message: "The example does not match its schema.",
          path: [...context.path, ...path],
        }));
    };
  }

  /** Nothing unless Ajv is sure to read the schema as our checker does. */
  #quickVerdict(node: Json | undefined, value: Json | undefined): boolean | undefined {
    return isObject(node) && this.#plain.has(node) ? this.#verdict({ node, path: [] }, value) : undefined;
  }

  #verdict(schema: Located, value: Json | undefined): boolean | undefined {
    const direction = directionAt(schema.path);
    const checker = memo(this.#checkers, direction, () => new SchemaChecker(this.graph.root, direction));
    return value === undefined ? undefined : checker.acceptsIfUsable(schema, value);
  }
}
