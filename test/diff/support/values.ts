import { Ajv2020 } from "ajv/dist/2020.js";
import memoize from "lodash/memoize.js";
import { randomPicks } from "./draws.js";

const SCALARS = {
  string: ["", "x", "y", "z", "xy", "xyzzy"],
  integer: [-1, 0, 1, 2, 3, 4, 8],
  number: [-1, 0, 0.25, 0.75, 1, 1.5, 2, 4, 4.5],
  boolean: [true, false],
  null: [null],
};
const BODY = "#/components/schemas/body";

/** Stock Ajv on the schema `body` of a 3.1 spec, and values to try on it. It shares no code with `diff`. */
export function oracleFor(root: any) {
  const ajv = new Ajv2020({ strict: false, validateSchema: false, meta: false, code: { optimize: false } });
  ajv.addSchema({ components: { schemas: root.components.schemas } }, "spec");
  // Each pointer is looked up thousands of times.
  const validatorAt = memoize((pointer: string) => ajv.getSchema(`spec${pointer}`)!);
  const nodeAt = memoize((pointer: string) =>
    pointer
      .split("/")
      .slice(1)
      .reduce((node, key) => node?.[key], root),
  );
  const accepts = (value: unknown, pointer = BODY) => validatorAt(pointer)(value) as boolean;

  /** A value that uses only fields declared by the branches that it takes; nothing if this try failed. */
  function attempt(pointers: string[], pick: ReturnType<typeof randomPicks>, depth: number): unknown {
    const parts = new Set(pointers);
    const taken: string[] = [];
    for (const pointer of parts) {
      const node = nodeAt(pointer);
      if (node.$ref) parts.add(node.$ref);
      node.allOf?.forEach((_, index) => parts.add(`${pointer}/allOf/${index}`));
      for (const keyword of ["oneOf", "anyOf"].filter((each) => node[each])) {
        taken.push(`${pointer}/${keyword}/${pick([...node[keyword].keys()])}`);
        parts.add(taken.at(-1)!);
      }
    }
    const nodes = [...parts].map(nodeAt);
    const inner = (key: string) => Array.from(parts, (at) => `${at}/${key}`).filter((at) => nodeAt(at));
    const type = pick(
      [nodes.findLast((node) => node.type)?.type ?? [...Object.keys(SCALARS), "array", "object"]].flat(),
    );
    let value: any = pick(nodes.findLast((node) => node.enum)?.enum ?? SCALARS[type] ?? [undefined]);
    if (value === undefined && type === "array") {
      value = Array.from({ length: depth > 2 ? 0 : pick([0, 1, 2]) }, () =>
        sample(inner("items"), pick, depth + 1),
      );
    } else if (value === undefined) {
      const required = nodes.flatMap((node) => node.required ?? []);
      const names = new Set<string>([
        ...nodes.flatMap((node) => Object.keys(node.properties ?? {})),
        ...required,
      ]);
      const sent = [...names].filter((name) => required.includes(name) || (depth < 3 && pick([true, false])));
      value = Object.fromEntries(
        sent.map((name) => [name, sample(inner(`properties/${name}`), pick, depth + 1)]),
      );
    }
    const isWhole = !Object.values(value ?? {}).includes(undefined);
    return isWhole && [...pointers, ...taken].every((pointer) => accepts(value, pointer)) ? value : undefined;
  }

  function sample(pointers: string[], pick: ReturnType<typeof randomPicks>, depth: number): unknown {
    for (let tries = depth < 6 ? (depth < 3 ? 3 : 1) : 0; tries > 0; tries--) {
      const value = attempt(pointers, pick, depth);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  const values = (seed: number, count: number) => {
    const pick = randomPicks(seed);
    return Array.from({ length: count }, () => sample([BODY], pick, 0)).filter(
      (value) => value !== undefined,
    );
  };
  return { accepts, values };
}
