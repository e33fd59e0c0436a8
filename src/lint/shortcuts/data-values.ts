// Teaches Spectral's checks that in OpenAPI 3.2 `dataValue` or `serializedValue` may replace `value`.
import type { IFunctionResult, RulesetFunction } from "@stoplight/spectral-core";
import { entriesAt, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";

export function hasNewerValue(example: unknown): example is JsonObject {
  return (
    isObject(example) && ("dataValue" in example || "serializedValue" in example) && !("value" in example)
  );
}

/**
 * Wraps Spectral's check of examples, so that it checks a `dataValue` as a `value`, and skips an example that
 * has only a `serializedValue`.
 */
export function readingDataValues(check: RulesetFunction): RulesetFunction {
  return (holder, options, context) => {
    const written = entriesAt(holder as Json, "examples");
    if (!written.some(([, example]) => hasNewerValue(example))) return check(holder, options, context);
    const examples = Object.fromEntries(
      written.flatMap(([name, example]): [string, Json][] => {
        if (!hasNewerValue(example)) return [[name, example]];
        return example.dataValue === undefined ? [] : [[name, { value: example.dataValue }]];
      }),
    );
    const results = check({ ...(holder as JsonObject), examples }, options, context) as
      IFunctionResult[] | undefined;
    const at = context.path.length;
    return results?.map((result) => {
      const { path = [] } = result;
      const isMoved =
        path[at + 2] === "value" &&
        hasNewerValue(getOwn(getOwn(holder as Json, "examples"), path[at + 1] ?? ""));
      return isMoved ? { ...result, path: path.with(at + 2, "dataValue") } : result;
    });
  };
}
