// Finds which fields may stand together, by `required` under `not`, `if`, choices and dependencies.
import { entriesAt, textsAt, type JsonObject } from "../../json/json.js";
import type { Located } from "../../spec/resolve.js";
import { partsOf, requiredBy, schemaAt, schemasIn } from "../parts.js";

/** Whether a condition holds. Undefined while that depends on an undecided field, or on a field's value. */
type Verdict = boolean | undefined;
type Condition = (present: ReadonlyMap<string, boolean>) => Verdict;

const MOST_DECISIONS = 2000;
const MOST_SCHEMAS_READ = 5000;
const ON_PRESENCE_ALONE =
  /^(required|not|if|then|else|(all|any|one)Of|dependent(Required|Schemas)|\$ref|\$comment|title|description|x-.*)$/;

/**
 * Yields choices of which `optional` fields are present that break no condition on presence in the schemas.
 * Only fields that such a condition names are decided. With `isRich`, fuller sets come first.
 */
export function* fieldSets(
  root: JsonObject,
  parts: readonly Located[],
  {
    required,
    optional,
    isRich,
  }: { required: Iterable<string>; optional: readonly string[]; isRich: boolean },
): Generator<ReadonlyMap<string, boolean>> {
  const reader = new PresenceReader(root);
  const holds = all(parts.map((part) => reader.ownCondition(part)));
  const open = optional.filter((name) => reader.named.has(name));
  const present = new Map([...required].map((name) => [name, true]));
  let decisions = 0;
  function* decide(index: number): Generator<ReadonlyMap<string, boolean>> {
    if (decisions++ > MOST_DECISIONS || holds(present) === false) return;
    const name = open[index];
    if (name === undefined) return yield present;
    for (const isPresent of [isRich, !isRich]) {
      present.set(name, isPresent);
      yield* decide(index + 1);
    }
    present.delete(name);
  }
  if (open.length > 0) yield* decide(0);
}

class PresenceReader {
  readonly named = new Set<string>();
  readonly #open = new Set<JsonObject>();
  #schemasRead = 0;

  constructor(private readonly root: JsonObject) {}

  ownCondition(part: Located): Condition {
    const { node } = part;
    const at = (...keys: string[]): Condition => this.#condition(schemaAt(part, ...keys));
    const branches = (keyword: string): Condition[] =>
      schemasIn(part, keyword).map((branch) => this.#condition(branch));
    const conditions = requiredBy(node).map((name) => this.#has(name));
    if ("not" in node) conditions.push(not(at("not")));
    if ("anyOf" in node) conditions.push(any(branches("anyOf")));
    if ("oneOf" in node) conditions.push(one(branches("oneOf")));
    if ("if" in node) {
      const test = at("if");
      conditions.push(any([not(test), at("then")]), any([test, at("else")]));
    }
    for (const [name] of entriesAt(node, "dependentRequired"))
      conditions.push(
        any([
          not(this.#has(name)),
          all(textsAt(node.dependentRequired, name).map((each) => this.#has(each))),
        ]),
      );
    for (const [name] of entriesAt(node, "dependentSchemas"))
      conditions.push(any([not(this.#has(name)), at("dependentSchemas", name)]));
    for (const [name, schema] of entriesAt(node, "properties"))
      if (schema === false) conditions.push(not(this.#has(name)));
    const isAboutValues = Object.keys(node).some(
      (key) => !ON_PRESENCE_ALONE.test(key) && !(key === "type" && node.type === "object"),
    );
    return all(isAboutValues ? [...conditions, () => undefined] : conditions);
  }

  #condition(schema: Located): Condition {
    if (this.#open.has(schema.node) || this.#open.size > 100 || this.#schemasRead++ > MOST_SCHEMAS_READ)
      return () => undefined;
    this.#open.add(schema.node);
    const condition = all(partsOf(this.root, schema).map((part) => this.ownCondition(part)));
    this.#open.delete(schema.node);
    return condition;
  }

  #has(name: string): Condition {
    this.named.add(name);
    return (present) => present.get(name);
  }
}

function not(condition: Condition): Condition {
  return (present) => {
    const verdict = condition(present);
    return verdict === undefined ? undefined : !verdict;
  };
}

function all(conditions: readonly Condition[]): Condition {
  return (present) => {
    let verdict: Verdict = true;
    for (const condition of conditions) {
      const each = condition(present);
      if (each === false) return false;
      verdict &&= each;
    }
    return verdict;
  };
}

function any(conditions: readonly Condition[]): Condition {
  return not(all(conditions.map(not)));
}

function one(conditions: readonly Condition[]): Condition {
  return (present) => {
    const verdicts = conditions.map((condition) => condition(present));
    const holding = verdicts.filter(Boolean).length;
    return holding < 2 && verdicts.includes(undefined) ? undefined : holding === 1;
  };
}
