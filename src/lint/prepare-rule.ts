import { decodePointerFragment, encodePointerFragment } from "@stoplight/json";
import type { IFunctionResult, Rule, RulesetFunction } from "@stoplight/spectral-core";
import { falsy, undefined as absent } from "@stoplight/spectral-functions";
import type { Path } from "../json/pointer.js";
import type { LinearResolver } from "./references/resolver.js";
import { isStockRule } from "./ruleset/shipped.js";
import type { Shortcuts } from "./shortcuts/shortcuts.js";

type Step = Rule["then"][number];

interface RuleContext {
  readonly resolver: LinearResolver;
  readonly shortcuts: Shortcuts;
  readonly onFailure: (rule: Rule, path: Path, error: unknown) => void;
}

/** Wraps a rule's functions: each finding is put where its part was written, and a throw names the rule. */
export function prepareRule(rule: Rule, context: RuleContext): void {
  rule.then = rule.then.map((step) => ({ ...step, function: guarded(rule, step, context) }));
}

function guarded(rule: Rule, step: Step, { resolver, shortcuts, onFailure }: RuleContext): RulesetFunction {
  const check = isStockRule(rule) ? shortcuts.insteadOf(step.function, step.functionOptions) : step.function;
  const forbidsKey = step.function === absent || (step.function === falsy && step.field !== undefined);

  return (input, options, context) => {
    const { path } = context;
    const place = (results: unknown): IFunctionResult[] | undefined => {
      if (results === undefined || results === null) return undefined;
      assertResults(results);
      if (!rule.resolved) return results;
      // `field: "@key"` and JSONPath's `~` both hand the function the key itself.
      const isAboutKey = forbidsKey || input === path.at(-1);
      return results.map((result) => {
        const keys = (result.path ?? path).map((key) => decodePointerFragment(String(key)));
        return { ...result, path: resolver.writtenAt(keys, isAboutKey).map(encodePointerFragment) };
      });
    };
    const fail = (error: unknown): undefined => void onFailure(rule, path, error);
    try {
      const results = check(input, options, context);
      return results && "then" in results ? Promise.resolve(results).then(place).catch(fail) : place(results);
    } catch (error) {
      return fail(error);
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
