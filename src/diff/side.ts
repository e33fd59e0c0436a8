import { memo } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { SchemaChecker } from "../schema/checker.js";
import type { Located } from "../spec/resolve.js";
import { readKeywords } from "./schemas/read-schema.js";
import { aliasOf, type Schema } from "./schemas/schema.js";

const NO_FIELDS = new Map<string, Schema>();

/** One of the two specs, with its schemas as `diff` reads them. */
export class Side {
  readonly checker: SchemaChecker;
  readonly anything: Schema;
  readonly #schemas = new Map<JsonObject, Schema>();
  readonly #conjunctions = new Map<string, Schema>();
  readonly #resolved = new Map<Schema, Schema>();

  constructor(
    readonly spec: Spec,
    readonly age: "old" | "new",
  ) {
    this.checker = new SchemaChecker(spec.root);
    this.anything = this.schema({ node: {}, path: [] });
  }

  /** Reads the schema at a place in the spec, and every schema that it leads to. */
  schema(at: Located): Schema {
    const unread: Schema[] = [];
    const link = (place: Located): Schema => {
      const known = this.#schemas.get(place.node);
      if (known) return known;
      const schema = this.#blank(place);
      unread.push(schema);
      return schema;
    };
    const schema = link(at);
    for (let next = unread.pop(); next; next = unread.pop()) readKeywords(next, link);
    return schema;
  }

  /** Joins schemas into one that a value meets by meeting them all. It has the path of the last. */
  allOf(schemas: readonly Schema[]): Schema {
    const last = schemas.at(-1) ?? this.anything;
    if (schemas.length < 2) return last;
    return memo(this.#conjunctions, schemas.map(({ id }) => id).join(), () =>
      Object.assign(this.#blank({ node: { allOf: schemas.map(({ node }) => node) }, path: last.path }), {
        all: schemas,
      }),
    );
  }

  /** The schema at the end of a chain of aliases. */
  resolve(schema: Schema): Schema {
    if (schema.all.length !== 1) return schema;
    const chain = new Set<Schema>();
    let end = schema;
    for (let next = aliasOf(end); next && !chain.has(end); next = aliasOf(end)) {
      chain.add(end);
      end = this.#resolved.get(end) ?? next;
    }
    for (const alias of chain) this.#resolved.set(alias, end);
    return end;
  }

  #blank({ node, path }: Located): Schema {
    // Old schemas get even ids and new ones odd ids, so that an id is unique across both specs.
    const id = 2 * this.#schemas.size + Number(this.age === "new");
    const lists = { limits: [], required: [], all: [], choices: [], opaque: [] };
    const schema: Schema = { id, side: this, node, path, fields: NO_FIELDS, notes: {}, ...lists };
    this.#schemas.set(node, schema);
    return schema;
  }
}

/** A number that identifies an ordered pair of schemas, for use as a map's key. */
export function pairKey(a: Schema, b: Schema): number {
  return a.id * 2 ** 26 + b.id;
}
