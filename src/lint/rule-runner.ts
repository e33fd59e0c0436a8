import * as coreFunctions from "@stoplight/spectral-functions";
import { decodePointerFragment } from "@stoplight/json";
import type {
  IFunctionResult,
  Rule,
  RulesetFunction,
  RulesetFunctionContext,
} from "@stoplight/spectral-core";
import { printValue } from "@stoplight/spectral-runtime";
import { textAt, type Json } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import { GuardedPattern } from "../schema/patterns.js";
import { dataMatcher } from "./data-matches.js";
import type { OnMatch } from "./given/engines.js";
import { once } from "./inventory.js";
import type { Said } from "./results.js";
import { isStockRule } from "./ruleset/shipped.js";
import type { Shortcuts } from "./shortcuts/shortcuts.js";
import { getLintTargets, type DocumentInventory } from "./spectral-internals.js";

type Then = Rule["then"][number];

export interface RuleContext {
  readonly inventory: DocumentInventory;
  readonly shortcuts: Shortcuts;
  /** Collects the promises of the rule functions that are async. */
  readonly pending: Promise<unknown>[];
  /** Called with each result of a function. `path` is in the document that the rule sees. */
  readonly onResult: (result: Said, path: readonly string[], isAboutKey: boolean) => void;
  readonly onFailure: (error: unknown, path: readonly string[]) => void;
}

const CORE_FUNCTIONS = new Set<unknown>(Object.values(coreFunctions));

/** Whether a rule uses only Spectral's core functions, whose results do not depend on the path to a part. */
export function ignoresPaths(rule: Rule): boolean {
  return rule.then.every((then) => CORE_FUNCTIONS.has(then.function));
}

function decoded(key: string | number): string {
  return typeof key !== "string" ? String(key) : key.includes("~") ? String(decodePointerFragment(key)) : key;
}

/** Returns the callback that runs a rule's functions on each match of its `given`. */
export function ruleRunner(rule: Rule, context: RuleContext): OnMatch {
  const runners = rule.then.map((then) => thenRunner(rule, then, context));
  const isData = isStockRule(rule) ? dataMatcher(rule) : undefined;
  return (value, path) => {
    if (isData?.(path)) return;
    for (const run of runners) run(value, path);
  };
}

/**
 * Replaces Spectral's `pattern` function with one that cannot backtrack without end, and has the same
 * messages. Any other function is returned as it is.
 */
function withoutStalling(check: RulesetFunction, options: unknown): RulesetFunction {
  if (check !== coreFunctions.pattern) return check;
  const tests = (["match", "notMatch"] as const).flatMap((key) => {
    const written = textAt(options as Json, key);
    if (written === undefined) return [];
    const [, source = written, flags = ""] = /^\/(.+)\/([a-z]*)$/.exec(written) ?? [];
    return { key, written, pattern: once(() => new GuardedPattern(source, flags)) };
  });
  return (input, ...rest) => {
    if (typeof input !== "string" || tests.length === 0) return check(input, ...rest);
    return tests
      .filter(({ key, pattern }) => pattern().test(input) !== (key === "match"))
      .map(({ key, written }) => ({
        message: `#{{print("value")}} must ${key === "match" ? "" : "not "}match the pattern ${printValue(written)}`,
      }));
  };
}

function thenRunner(rule: Rule, then: Then, context: RuleContext): OnMatch {
  const { inventory, shortcuts, pending, onResult, onFailure } = context;
  const { field, function: written, functionOptions: options = null } = then;
  const check: RulesetFunction = isStockRule(rule)
    ? shortcuts.insteadOf(written, options)
    : withoutStalling(written, options);
  const forbidsKey =
    written === coreFunctions.undefined || (written === coreFunctions.falsy && field !== undefined);

  const take = (results: unknown, input: unknown, path: Path): void => {
    if (results === undefined || results === null) return;
    assertResults(results);
    // A result is about a key if the function was given the key itself, as by `field: "@key"` or JSONPath's
    // `~`.
    const isAboutKey = forbidsKey || input === path.at(-1);
    for (const result of results) onResult(result, (result.path ?? path).map(decoded), isAboutKey);
  };
  const call = (input: unknown, path: (string | number)[]): void => {
    const given: RulesetFunctionContext = {
      document: inventory.document,
      documentInventory: inventory,
      rule,
      path,
    };
    const results = check(input, options, given);
    if (typeof results !== "object" || !results || !("then" in results)) return take(results, input, path);
    const later = Promise.resolve(results).then((settled) => take(settled, input, path));
    pending.push(later.catch((error: unknown) => onFailure(error, path.map(String))));
  };
  return (value: Json, givenPath) => {
    let path = [...givenPath];
    try {
      if (field === undefined) return call(value, path);
      for (const target of getLintTargets(value, field))
        call(target.value, (path = [...givenPath, ...target.path]));
    } catch (error) {
      onFailure(error, path.map(String));
    }
  };
}

function assertResults(results: unknown): asserts results is IFunctionResult[] {
  const isResult = (result: Partial<IFunctionResult> | null): boolean =>
    typeof result?.message === "string" && Array.isArray(result.path ?? []);
  if (!Array.isArray(results) || !results.every(isResult)) {
    throw new TypeError("its function must return nothing, or a list of { message, path }");
  }
}
