// Splits a `not`, or an `if` with `then: false`, into the conditions that it holds. Each is read as an entry
// of `allOf`, so that it has its own line, and so that one under a second `not` is compared as if it had
// neither.
import { canonical, type JsonObject } from "../../json/json.js";
import { schemaAt, schemasIn } from "../../schema/parts.js";
import type { Located } from "../../spec/resolve.js";
import type { SchemaLookup, Schema } from "./schema.js";

const OBJECT = { type: "object" };

/** Whether the schema has an `if` with `then: false` and no `else`, which means the same as a `not`. */
export function isRefusingIf(node: JsonObject): boolean {
  return node.if !== undefined && node.then === false && node.else === undefined;
}

/** Reads a schema's `not`, and an `if` with `then: false`, as one or several schemas that it refuses. */
export function readRefusals(schema: Schema, link: SchemaLookup): { not?: Schema; all: Schema[] } {
  const keywords = [
    ...(schema.node.not === undefined ? [] : ["not"]),
    ...(isRefusingIf(schema.node) ? ["if"] : []),
  ];
  const written = keywords.map((keyword) => schemaAt(schema, keyword));
  const refusals = written.flatMap((refused) => refusalsIn(refused, false));
  const [only, another] = refusals;
  if (!only) return { all: [] };
  if (!another && keywords[0] === "not" && only.at === written[0] && !only.isNegated)
    return { not: link(only.at), all: [] };
  const isObjectOnly = schema.kinds?.join() === "object";
  const all = refusals.map(({ at, isNegated, isOfObjects }) => {
    // The schema is linked before it is wrapped in a `not`, so that findings name its own path.
    const linked = link(at);
    const made = (node: JsonObject): Schema => link({ node, path: at.path });
    if (!isOfObjects || isObjectOnly) return isNegated ? linked : made({ not: at.node });
    return made(
      isNegated ? { anyOf: [at.node, { not: { ...OBJECT } }] } : { not: { ...OBJECT, allOf: [at.node] } },
    );
  });
  return { all };
}

interface Refusal {
  readonly at: Located;
  /** Whether the refused values are those that fail the schema, as under a second `not`. */
  readonly isNegated: boolean;
  readonly isOfObjects: boolean;
}

function refusalsIn(refused: Located, isWithinObjects: boolean): Refusal[] {
  const { node } = refused;
  const isOfObjects = isWithinObjects || node.type === "object";
  const keys = Object.keys(node).filter(
    (key) => key !== "description" && (key !== "type" || node.type !== "object"),
  );
  const [first, second, third] = schemasIn(refused, "allOf");
  switch (keys.join()) {
    case "anyOf":
      return schemasIn(refused, "anyOf").flatMap((each) => refusalsIn(each, isOfObjects));
    case "not":
      return [{ at: schemaAt(refused, "not"), isNegated: true, isOfObjects }];
    case "allOf":
      if (second && !third && canonical(first?.node ?? null) === canonical(OBJECT))
        return refusalsIn(second, true);
  }
  return [{ at: refused, isNegated: false, isOfObjects: isWithinObjects }];
}
