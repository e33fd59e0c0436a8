import { LABELS, pick } from "./dictionaries.js";
import { branches, type Interpreter } from "./interpreter.js";

const SCALARS = {
  string: ["x", "y", "z", "x", "xy", "", "xyx", "é", "😀😀", "2030-01-15"],
  integer: [0, 1, 2, 3, 4, 1, 2, 2 ** 31],
  number: [1, 1.5, 2, 2.5, 1.15, 2.005],
  boolean: [true, false],
  null: [null],
  object: [{}, { a: 1 }, { b: "x" }],
};
const ANYTHING = Object.values(SCALARS).flat();

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Values that a rule mostly describes, and near misses of them. */
export function valuesFor(interpreter: Interpreter, rule: string, random, count: number): unknown[] {
  function fields(node, depth: number) {
    const field = interpreter.field(node);
    if (field) return { [field[0]]: value(field[1], depth + 1) };
    if (node.kind === "spread") return fields(interpreter.spreadTarget(node), depth);
    if (node.kind === "choice") return fields(pick(random, branches(node)), depth);
    if (node.kind === "sequence") return Object.assign({}, ...node.items.map((item) => fields(item, depth)));
    return node.kind === "optional" && (depth > 2 || random(2) === 0) ? {} : fields(node.inner, depth);
  }

  /** What a map holds, partly under names that records have too. */
  function entries(node, depth: number) {
    const rest = interpreter.rest(node);
    const keys = Array.from({ length: rest && depth < 3 ? random(4) : 0 }, () =>
      pick(random, ["a", "b", "y", "z"]),
    );
    return Object.fromEntries(keys.map((key) => [key, value(rest, depth + 1)]));
  }

  function value(node, depth: number) {
    if (depth > 6) return null;
    switch (node.kind) {
      case "name":
      case "application":
        if (interpreter.meaning(node)) return value(interpreter.meaning(node), depth);
        return node.kind === "name" ? pick(random, SCALARS[node.name]) : entries(node, depth);
      case "patched":
        return random(4) === 0 ? null : value(pick(random, interpreter.patchOptions(node)), depth);
      case "literal":
        return node.value;
      case "group":
        return value(node.inner, depth);
      case "list":
        return Array.from({ length: node.min + (depth > 2 ? 0 : random(3)) }, () =>
          value(node.inner, depth + 1),
        );
      case "choice":
        return value(pick(random, interpreter.sent(node)), depth);
      default:
        return { ...entries(node, depth), ...fields(node, depth) };
    }
  }

  /** Drops, adds or retypes a part, or mixes in the fields of `other`, another value of the same place. */
  function miss(right, other) {
    if (Array.isArray(right) && right.length > 0) {
      return random(3) === 0 ? right.slice(1) : [miss(right[0], other?.[0]), ...right.slice(1)];
    }
    if (!isObject(right) || random(12) === 0) return pick(random, [...ANYTHING, []]);
    const key = pick(random, Object.keys(right));
    const form = random(5);
    if (form < 2 && isObject(other)) return { ...other, ...right };
    if (form < 3 || key === undefined)
      return { ...right, [pick(random, [...LABELS, "other"])]: pick(random, ANYTHING) };
    if (form === 3) return Object.fromEntries(Object.entries(right).filter(([name]) => name !== key));
    return { ...right, [key]: miss(right[key], other?.[key]) };
  }

  const right = () => value(interpreter.rules.get(rule), 0);
  return Array.from({ length: count }, (_, at) => (at % 3 === 0 ? right() : miss(right(), right())));
}
