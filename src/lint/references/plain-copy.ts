import { types } from "node:util";
import { withPlainNumbers, type Json, type JsonObject } from "../../json/json.js";
import type { Origins } from "../../json/origins.js";
import { BigIntegers } from "./big-integers.js";

/** Matches integer keys, such as status codes, which JavaScript lists first however they were written. */
const INTEGER = /^\d+$/;

function withKeyOrder(node: JsonObject, keys: readonly string[]): JsonObject {
  const ownKeys = (): (string | symbol)[] => [
    ...new Set([...keys.filter((key) => Object.hasOwn(node, key)), ...Reflect.ownKeys(node)]),
  ];
  return new Proxy(node, { ownKeys });
}

/**
 * A deep copy for rules: Spectral throws on a bigint, and users' functions may change what they are given.
 * Given a file's source positions, keys keep their written order.
 */
export function plainCopy(value: Json, { floatFor }: BigIntegers, origins?: Origins): Json {
  return withPlainNumbers(value, floatFor, (copy, original) => {
    const keys = Object.keys(original);
    if (!origins || !INTEGER.test(keys[0] ?? "")) return copy;
    const start = (key: string): number => origins.own(original, key)?.start ?? 0;
    const written = keys.toSorted((a, b) => start(a) - start(b));
    return written.every((key, index) => key === keys[index]) ? copy : withKeyOrder(copy, written);
  });
}

export function shallowCopy(node: JsonObject): JsonObject {
  return types.isProxy(node) ? withKeyOrder({ ...node }, Object.keys(node)) : { ...node };
}
