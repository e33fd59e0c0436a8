import fc from "fast-check";

const VALUES = [
  null,
  true,
  0,
  -1.5,
  "",
  "text",
  "<script>",
  "2020-13-45",
  [],
  ["a", "a"],
  {},
  { type: "array" },
];
const KEYWORDS = {
  example: [7, "text", {}, [null]],
  default: [7, "text"],
  enum: [[], [1, 1], ["a", 2], [null]],
  type: ["string", "integer", "array", "object", "strng", ["string", "null"]],
  nullable: [true, false],
  readOnly: [true],
  writeOnly: [true],
  required: [["gone"], [], true],
  minimum: [1e9],
  exclusiveMaximum: [true, 3],
  multipleOf: [0.3],
  maxLength: [1, -1],
  minItems: [5],
  pattern: ["^x", "("],
  format: ["date-time", "email", "int32"],
  additionalProperties: [false],
  description: ["eval(1)", 5],
  not: [{}],
  const: ["a"],
};

function* placesIn(node: any): Generator<[parent: any, key: string]> {
  if (typeof node !== "object" || node === null) return;
  for (const key of Object.keys(node)) {
    yield [node, key];
    yield* placesIn(node[key]);
  }
}

/** A copy of a spec with some faults, the same for the same seed.  */
export function mutate(spec: object, seed: number, faults: number): object {
  const copy: any = structuredClone(spec);
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: faults * 4 });
  const pick = <T>(list: T[]): T => list[numbers.pop()! % list.length];
  const named = new Set([copy, copy.components, ...Object.values(copy.components)]);
  for (let count = 0; count < faults; count++) {
    const [parent, key] = pick([...placesIn(copy)].filter(([parent]) => !named.has(parent)));
    const kind = pick(["remove", "replace", "keyword", "keyword", "retarget"]);
    if (key === "$ref" && kind === "replace") parent.$ref += "Gone";
    else if (kind === "remove" && Array.isArray(parent)) parent.splice(Number(key), 1);
    else if (kind === "remove") Reflect.deleteProperty(parent, key);
    else if (kind === "replace") parent[key] = structuredClone(pick(VALUES));
    else if (kind === "retarget") {
      const [holder] = pick([...placesIn(copy.paths)].filter(([, name]) => name === "schema"));
      holder.schema = { $ref: `#/components/schemas/${pick(Object.keys(copy.components.schemas))}` };
    } else if (!Array.isArray(parent)) {
      const [keyword, values] = pick<[string, unknown[]]>(Object.entries(KEYWORDS));
      parent[keyword] = structuredClone(pick(values));
    }
  }
  return copy;
}
