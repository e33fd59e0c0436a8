import { isCannotRun } from "../../findings/cannot-run.js";
import { memo } from "../../json/collections.js";
import { canonical, isContainer, listAt, type Json, type JsonObject } from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { toPointer } from "../../json/pointer.js";
import { dereference, type Located } from "../../spec/resolve.js";
import { SchemaChecker } from "../checker.js";
import { withoutHidden, type Direction } from "../direction.js";
import { declaredFields } from "../members.js";
import { allPartsOf, jsonContentOf, schemaAt } from "../parts.js";
import { settle, typesFor } from "./branches.js";
import { arrays, objects, type Search } from "./containers.js";
import { RealisticValues, type ExampleRecord, type Subject } from "./realistic.js";
import { limitsOf, scalars } from "./scalars.js";
import { componentNamesOf, fieldNameAt } from "./subjects.js";

/**
 * The attempts at a sample. Each shows optional fields down to `richDepth`; if its steps run out, the next is
 * tried.
 */
const PASSES = [
  { richDepth: 4, steps: 1000 },
  { richDepth: 1, steps: 5000 },
  { richDepth: 0, steps: 20_000 },
];

/**
 * Finds values that a spec's schemas accept, the same ones in every run. It proposes and the checker
 * decides, so no value is taken on trust. Sampling libraries take every first branch, and heed no `not`.
 */
export class Sampler {
  readonly #checker: SchemaChecker;
  /** The samples made so far, by schema and then by the name of their field, parameter or header. */
  readonly #samples = new Map<JsonObject, Map<string | undefined, Json | undefined>>();
  /** The schemas being sampled: meeting one again is recursion. */
  readonly #open = new Set<string>();
  #realistic = new RealisticValues();
  #richDepth = 0;
  #stepsLeft = 0;

  constructor(
    private readonly root: JsonObject,
    private readonly direction: Direction,
  ) {
    this.#checker = new SchemaChecker(root, direction);
  }

  /** The first of `examples` that the schema accepts, or else a value made for it, if one can be. */
  valueFor(schema: Located, examples: readonly Json[] = []): Json | undefined {
    return unlessMalformed(() => {
      const example = this.firstAccepted(schema, examples);
      if (example !== undefined) return example;
      const isBareRef = Object.keys(schema.node).length === 1;
      const target = (isBareRef && dereference(this.root, schema.node, schema.path)) || schema;
      const name = fieldNameAt(this.root, schema);
      const known = memo(this.#samples, target.node, () => new Map());
      return memo(known, name, () =>
        this.#search(target, { names: name === undefined ? [] : [name], nth: 0 }),
      );
    });
  }

  /**
   * The first of `examples` that the schema accepts, if possible without its `readOnly` fields in a request,
   * or its `writeOnly` fields in a response.
   */
  firstAccepted(schema: Located, examples: readonly Json[]): Json | undefined {
    return unlessMalformed(() => {
      for (const value of this.#travelling([schema], examples))
        if (this.#checker.accepts(schema.path, value)) return value;
      return undefined;
    });
  }

  #search(schema: Located, subject: Subject): Json | undefined {
    for (const { richDepth, steps } of PASSES) {
      [this.#richDepth, this.#stepsLeft] = [richDepth, steps];
      this.#open.clear();
      this.#realistic = new RealisticValues();
      const value = this.#pick([schema], 0, 0, subject);
      if (this.#stepsLeft > 0) return value;
    }
    return undefined;
  }

  /** A value that all these schemas accept. Each `variant` gives another, as long as there are others. */
  #pick(schemas: readonly Located[], depth: number, variant: number, subject: Subject): Json | undefined {
    const key = schemas.map(({ path }) => toPointer(path)).join(" ");
    if (this.#open.has(key) || depth > MAX_NESTING || this.#stepsLeft-- <= 0) return undefined;
    this.#open.add(key);
    const accepts = (value: Json): boolean => schemas.every(({ path }) => this.#checker.accepts(path, value));
    const own = allPartsOf(this.root, schemas);
    const owner: ExampleRecord = {
      names: [...componentNamesOf(own), ...subject.names],
      fields: declaredFields(own),
    };
    let items = 0;
    const subjectOf = ([inner]: readonly Located[]): Subject =>
      inner?.path.at(-2) === "properties"
        ? { names: [String(inner.path.at(-1))], owner, nth: 0 }
        : { ...subject, nth: items++ };
    const search: Search = {
      root: this.root,

      direction: this.direction,
      isRich: depth < this.#richDepth,
      accepts,
      pick: (inner, offset = 0) => this.#pick(inner, depth + 1, variant + offset, subjectOf(inner)),
    };
    let found: Json | undefined;
    for (const value of this.#proposals(schemas, own, search, variant, subject)) {
      if (!accepts(value)) continue;
      found = value;
      break;
    }
    this.#open.delete(key);
    return found;
  }

  *#proposals(
    schemas: readonly Located[],
    own: readonly Located[],
    search: Search,
    variant: number,
    subject: Subject,
  ): Generator<Json> {
    const path = schemas[0]?.path ?? [];
    const name = path.at(-2) === "properties" ? String(path.at(-1)) : "";
    yield* this.#travelling(schemas, statedValues(own, variant));
    for (const parts of settle(this.#checker, own, () => this.#stepsLeft-- > 0)) {
      yield* this.#travelling(parts, statedValues(parts.slice(own.length), variant));
      if (parts.some(({ node }) => node.enum !== undefined || node.const !== undefined)) continue;
      for (const content of parts.flatMap((part) => jsonContentOf(part) ?? [])) {
        const value = search.pick([content]);
        if (value !== undefined) yield canonical(value);
      }
      for (const type of typesFor(this.root, parts)) {
        if (type === "object") yield* objects(parts, search);
        else if (type === "array") yield* arrays(parts, search);
        else if (type === "boolean") yield* rotated([true, false], variant);
        else if (type === "null") yield null;
        else {
          // Only the first variant gets a realistic value, since a short list of those could repeat among the
          // others.
          if (variant === 0) yield* this.#realisticFor(type, parts, subject);
          yield* scalars(type, parts, name, variant);
        }
      }
    }
  }

  *#realisticFor(type: string, parts: readonly Located[], subject: Subject): Generator<Json> {
    const names = [...subject.names, ...componentNamesOf(parts)];
    const limits = parts.map(({ node }) => limitsOf(node));
    const widest = type === "integer" && typesFor(this.root, parts).includes("number") ? "number" : type;
    const value = this.#realistic.valueFor(widest, limits, { ...subject, names });
    if (value !== undefined) yield value;
  }

  *#travelling(schemas: readonly Located[], examples: readonly Json[]): Generator<Json> {
    for (const example of examples) {
      yield withoutHidden(this.root, schemas, example, this.direction);
      if (isContainer(example)) yield example;
    }
  }
}

/** Runs a search for a value, and gives undefined if it meets a malformed schema or pattern. */
function unlessMalformed(find: () => Json | undefined): Json | undefined {
  try {
    return find();
  } catch (error) {
    if (isCannotRun(error) || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/**
 * The values in `const`, examples, `default` and `enum`, with `null` last. Only variant 0 gets examples and
 * defaults.
 */
function statedValues(parts: readonly Located[], variant: number): Json[] {
  const single = (keyword: string): Json[] =>
    parts.flatMap(({ node }) => (keyword in node ? [node[keyword] as Json] : []));
  const listed = (keyword: string): Json[] => parts.flatMap(({ node }) => listAt(node, keyword));
  const examples = variant === 0 ? [...single("example"), ...listed("examples"), ...single("default")] : [];
  const values = [
    ...single("const"),
    ...examples.filter((value) => value !== null),
    ...rotated(listed("enum"), variant),
  ];
  return values.sort((a, b) => Number(a === null) - Number(b === null));
}

function rotated(values: readonly Json[], by: number): Json[] {
  return [...values.slice(by % values.length), ...values.slice(0, by % values.length)];
}

/** The schema of a parameter, header or media type. */
export function schemaIn(holder: Located): Located {
  return schemaAt(holder, "schema");
}
