import { finding, type Finding } from "../findings/finding.js";
import { canonical, entriesAt, getOwn, isObject, type Json, type JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { valueAt } from "../json/pointer.js";
import type { SchemaChecker } from "../schema/checker.js";
import { directionAt, withoutHidden, type Direction } from "../schema/direction.js";
import { schemaAt } from "../schema/parts.js";
import type { Sampler } from "../schema/sampling/sampler.js";
import { operationsOf, PATH_SECTIONS } from "../spec/operations.js";
import type { Located } from "../spec/resolve.js";

interface Body extends Located {
  readonly direction: Direction;
  readonly examples: JsonObject;
}

/** The body examples that the compiler made, noted before overlays change the schemas that they were made for. */
export class GeneratedExamples {
  /** Each one's value as text, which tells whether an overlay has made it its own. */
  readonly #values = new Map<Json, string>();
  readonly #schemaNames: string[];
  readonly #demands: string;

  constructor(root: JsonObject) {
    const bodies = bodiesOf(root);
    for (const { examples } of bodies)
      for (const example of Object.values(examples)) this.#values.set(example, valueText(example));
    this.#schemaNames = Object.keys(valueAt(root, ["components", "schemas"]) ?? {});
    this.#demands = this.#demandsOf(root, bodies);
  }

  /**
   * Takes out those that no longer fit, or that stand beside an overlay's `example`, and makes a new one for
   * a body that is left with none. Generated examples have no source line, so they are remade and not reported.
   */
  async renew({ root, origins }: Spec): Promise<Finding[]> {
    const bodies = bodiesOf(root)
      .map((body) => ({ ...body, made: this.#madeIn(body) }))
      .filter(({ made }) => made.length > 0);
    // Most overlays change no demand, and then the validator is not loaded.
    const tools = this.#demandsOf(root, bodies) === this.#demands ? undefined : await toolsFor(root);
    const findings: Finding[] = [];
    for (const body of bodies) {
      const { node, path, examples, direction } = body;
      const hasOwn = "example" in node;
      const origin = origins.at(root, [...path, "examples"]);
      for (const [name, example, text] of body.made) {
        if (hasOwn || (tools && !refit(tools[direction], body, example, text)))
          Reflect.deleteProperty(examples, name);
      }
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

  #madeIn({ examples }: Body): [name: string, example: JsonObject, text: string][] {
    return Object.entries(examples).flatMap(([name, example]) => {
      const text = this.#values.get(example);
      return isObject(example) && text === valueText(example) ? [[name, example, text]] : [];
    });
  }

  /** A text that changes if what the compiler's schemas ask of a value does. */
  #demandsOf(root: JsonObject, bodies: readonly Body[]): string {
    const named = this.#schemaNames.map((name) => valueAt(root, ["components", "schemas", name]));
    return JSON.stringify([named, bodies.map(({ node }) => node.schema)], (key, value: unknown) => {
      if (typeof value === "string" && (key === "description" || key === "title")) return undefined;
      return typeof value === "bigint" ? String(value) : value;
    });
  }
}

/** The bodies that have examples. Those of errors are left out: users write them. */
function bodiesOf(root: JsonObject): Body[] {
  return PATH_SECTIONS.flatMap((section) => operationsOf(root, section)).flatMap((operation) => {
    const statuses = Object.keys(operation.node.responses ?? {}).filter((status) => /^[23]/.test(status));
    return [["requestBody"], ...statuses.map((status) => ["responses", status])].flatMap((holder): Body[] => {
      return entriesAt(valueAt(operation.node, holder), "content").flatMap(([type, node]) => {
        if (!isObject(node) || !isObject(node.examples) || !("schema" in node)) return [];
        const path = [...operation.path, ...holder, "content", type];
        return { node, path, direction: directionAt(path) ?? "response", examples: node.examples };
      });
    });
  });
}

function valueText(example: Json): string {
  return canonical(getOwn(example, "value") ?? null);
}

interface Tools {
  readonly checker: SchemaChecker;
  readonly sampler: Sampler;
  /** Each schema and value, as text, that fits unchanged. Many operations answer with the same. */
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

/** Takes out the fields that an overlay has made go the other way, and tells whether the rest still fits. */
function refit({ checker, fitting }: Tools, body: Body, example: JsonObject, text: string): boolean {
  const schema = schemaAt(body, "schema");
  const pair = canonical(schema.node) + text;
  if (fitting.has(pair)) return true;
  const value = withoutHidden(checker.root, [schema], example.value ?? null, body.direction);
  const fits = checker.acceptsIfUsable(schema.path, value) !== false;
  if (canonical(value) !== text) example.value = value;
  else if (fits) fitting.add(pair);
  return fits;
}
