import { finding, type Finding } from "../findings/finding.js";
import { canonical, getOwn, isObject, setOwn, type Json, type JsonObject } from "../json/json.js";
import { wordsOf } from "../json/names.js";
import type { Spec } from "../json/origins.js";
import { valueAt } from "../json/pointer.js";
import type { SchemaChecker } from "../schema/checker.js";
import { directionAt, withoutHidden, type Direction } from "../schema/direction.js";
import { declaredFields } from "../schema/members.js";
import { declaredBy, schemaAt } from "../schema/parts.js";
import type { Sampler } from "../schema/sampling/sampler.js";
import { walkValue } from "../schema/walk-value.js";
import { partsAt } from "../spec/places.js";
import type { Located } from "../spec/resolve.js";

interface Body extends Located {
  readonly direction: Direction;
  readonly examples: JsonObject;
}

/** The body examples that the compiler made, recorded before overlays change their schemas. */
export class GeneratedExamples {
  /** Each example's value as text, by which a value that an overlay has changed is recognized. */
  readonly #values = new Map<Json, string>();
  readonly #schemaNames: string[] = [];
  /** Missing if users wrote all the examples, since those are not remade when a schema changes. */
  readonly #demands?: string;
  /** The fields that each record declares. */
  readonly #fields = new Map<JsonObject, string[]>();

  /**
   * `written` are the users' own examples. These only lose removed fields; lint reports one that no longer
   * fits.
   */
  constructor(
    root: JsonObject,
    private readonly written: ReadonlySet<Json>,
  ) {
    const bodies = bodiesOf(root);
    for (const { examples } of bodies)
      for (const example of Object.values(examples)) this.#values.set(example, valueText(example));
    if (bodies.length === 0) return;
    this.#schemaNames = Object.keys(valueAt(root, ["components", "schemas"]) ?? {});
    if ([...this.#values.keys()].some((example) => !written.has(example)))
      this.#demands = this.#demandsOf(root, bodies);
    for (const { node } of partsAt(root, "schema"))
      if (node.properties) this.#fields.set(node, declaredBy(node));
  }

  /**
   * After overlays, removes the generated examples that no longer fit or that stand beside an overlay's
   * `example`, and makes a new one for a body left with none. They have no source line, so they are remade
   * and not reported.
   */
  async renew({ root, origins }: Spec): Promise<Finding[]> {
    if (this.#values.size === 0) return [];
    const bodies = bodiesOf(root)
      .map((body) => ({ ...body, made: this.#madeIn(body) }))
      .filter(({ made }) => made.length > 0);

    const removed = new Map(
      Array.from(
        this.#fields,
        ([node, names]) =>
          [node, names.filter((name) => getOwn(node.properties, name) === undefined)] as const,
      ).filter(([, names]) => names.length > 0),
    );
    // The validator is loaded only if the overlays changed what some schema accepts, which most do not.
    const isChanged =
      this.#demands === undefined ? removed.size > 0 : this.#demandsOf(root, bodies) !== this.#demands;
    const tools = isChanged ? await toolsFor(root) : undefined;
    const findings: Finding[] = [];
    for (const body of bodies) {
      const { node, path, examples, direction } = body;
      const hasOwn = "example" in node;
      const origin = origins.at(root, [...path, "examples"]);
      for (const [name, example] of body.made) {
        const own = tools?.[direction];
        const isNamedAfterOne = own && dropRemoved(own, body, name, example, removed);
        const isStale = own && !this.written.has(example) && (isNamedAfterOne || !refit(own, body, example));
        if (hasOwn || isStale) Reflect.deleteProperty(examples, name);
      }
      this.#putWrittenFirst(body.made, examples);
      if (Object.keys(examples).length > 0) continue;
      const value = hasOwn ? undefined : tools?.[direction].sampler.valueFor(schemaAt(body, "schema"));
      if (value !== undefined) examples.default = { value: origins.copy(value) };
      else delete node.examples;
      if (hasOwn || value !== undefined) continue;
      const message = "An overlay changes this body's schema so that no valid example could be made for it.";
      const remedy = "Give the body an `example` in the overlay, or make the change in the dictionary.";
      findings.push(finding("no-example", origin, message, { path, remedy }));
    }
    return findings;
  }

  /** Moves generated examples after written ones, since viewers, mocks and Postman take the first. */
  #putWrittenFirst(made: readonly [name: string, example: JsonObject][], examples: JsonObject): void {
    for (const [name, example] of made) {
      if (this.written.has(example) || !Object.hasOwn(examples, name)) continue;
      Reflect.deleteProperty(examples, name);
      setOwn(examples, name, example);
    }
  }

  #madeIn({ examples }: Body): [name: string, example: JsonObject][] {
    return Object.entries(examples).flatMap(([name, example]) => {
      return isObject(example) && this.#values.get(example) === valueText(example) ? [[name, example]] : [];
    });
  }

  /** A fingerprint of the compiler's schemas, without their prose, by which a change to them is noticed. */
  #demandsOf(root: JsonObject, bodies: readonly Body[]): string {
    const named = this.#schemaNames.map((name) => valueAt(root, ["components", "schemas", name]));
    return JSON.stringify([named, bodies.map(({ node }) => node.schema)], (key, value: unknown) => {
      if (typeof value === "string" && (key === "description" || key === "title")) return undefined;
      return typeof value === "bigint" ? String(value) : value;
    });
  }
}

/** The bodies that have examples, in operations and in components. */
function bodiesOf(root: JsonObject): Body[] {
  return partsAt(root, "media", "root", "schema").flatMap(({ node, path }) => {
    if (!isObject(node.examples) || !("schema" in node)) return [];

    return { node, path, direction: directionAt(path) ?? "response", examples: node.examples };
  });
}

function valueText(example: Json): string {
  return canonical(getOwn(example, "value") ?? null);
}

interface Tools {
  readonly checker: SchemaChecker;
  readonly sampler: Sampler;
  /** The pairs of schema and value, as text, that are known to fit. Many operations share a pair. */
  readonly fitting: Set<string>;
}

async function toolsFor(root: JsonObject): Promise<Record<Direction, Tools>> {
  const { SchemaChecker } = await import("../schema/checker.js");
  const { Sampler } = await import("../schema/sampling/sampler.js");
  const tools = (direction: Direction): Tools => ({
    checker: new SchemaChecker(root, direction),
    sampler: new Sampler(root, direction),
    fitting: new Set(),
  });
  return { request: tools("request"), response: tools("response") };
}

/**
 * Removes from an example the fields that overlays removed. Returns whether the example's name, summary or
 * description mentions one of them.
 */
function dropRemoved(
  { checker }: Tools,
  body: Body,
  name: string,
  example: JsonObject,
  removed: ReadonlyMap<JsonObject, readonly string[]>,
): boolean {
  if (removed.size === 0) return false;
  const caption = ` ${wordsOf([name, example.summary, example.description].join(" ")).join(" ")} `;
  let isNamed = false;
  for (const { value, parts } of walkValue(checker, [schemaAt(body, "schema")], example.value ?? null)) {
    for (const field of parts.flatMap(({ node }) => removed.get(node) ?? [])) {
      if (isObject(value) && !declaredFields(parts).includes(field)) Reflect.deleteProperty(value, field);
      isNamed ||= caption.includes(` ${wordsOf(field).join(" ")} `);
    }
  }
  return isNamed;
}

/**
 * Removes the fields that an overlay made `readOnly` or `writeOnly`, and returns whether the example still
 * fits.
 */
function refit({ checker, fitting }: Tools, body: Body, example: JsonObject): boolean {
  const schema = schemaAt(body, "schema");
  const text = valueText(example);
  const pair = canonical(schema.node) + text;
  if (fitting.has(pair)) return true;
  const value = withoutHidden(checker.root, [schema], example.value ?? null, body.direction);
  const fits = checker.acceptsIfUsable(schema.path, value) !== false;
  if (canonical(value) !== text) example.value = value;
  else if (fits) fitting.add(pair);
  return fits;
}
