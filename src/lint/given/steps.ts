import { parse, type PathNode } from "nimma/parser";
import { memo } from "../../json/collections.js";
import { compileFilter, type Filter } from "./engines.js";

/**
 * One step of a JSONPath. It picks children by name, by a filter or, with neither, all of them. A deep step
 * (`..`) picks among all descendants.
 */
export interface Step {
  readonly isDeep: boolean;
  readonly names?: readonly (string | number)[];
  readonly filter?: Filter;
}

export interface Steps {
  readonly steps: readonly Step[];
  /** For a JSONPath with `^`: the keys to follow from the parent of each match. */
  readonly fromParent?: readonly (string | number)[];
  /** Whether the JSONPath ends in `~`, which selects the key in place of its value. */
  readonly wantsKey: boolean;
}

const filters = new Map<string, Filter | undefined>();

function stepOf({ type, value = [], deep: isDeep = false }: PathNode): Step | undefined {
  if (type === "WildcardExpression") return { isDeep };
  if (type === "MemberExpression" || type === "MultipleMemberExpression")
    return { isDeep, names: [value].flat() };
  if (type !== "ScriptFilterExpression") return undefined;
  const filter = memo(filters, String(value), () => compileFilter(String(value)));
  return filter && { isDeep, filter };
}

function parsed(expression: string): PathNode[] | undefined {
  try {
    return parse(expression);
  } catch {
    return undefined;
  }
}

export function picksOneName(step: Step | undefined): step is Step & { names: [string | number] } {
  return step?.names?.length === 1 && !step.isDeep;
}

const isWildcard = ({ names, filter }: Step): boolean => !names && !filter;

/**
 * Rewrites steps to mean what Spectral's engines take them to mean, which is not always what JSONPath
 * defines. Undefined where our walk cannot copy the engines. test/lint/given.test.ts compares the two.
 */
function asSpectralReads(steps: readonly Step[], goesUp: boolean): readonly Step[] | undefined {
  if (steps.length > 1 && steps[0]?.filter && !steps[0].isDeep) return undefined;
  const first = steps.findIndex(({ isDeep }) => isDeep);
  const last = steps.findLastIndex(({ isDeep }) => isDeep);
  const [deep, after] = steps.slice(last);
  if (first === last) {
    // The wildcard is dropped, since nimma reads `..*.a` as `..a`.
    const isDropped = deep?.isDeep && after && isWildcard(deep);
    if (!isDropped) return steps;
    return goesUp ? undefined : steps.toSpliced(last, 2, { ...after, isDeep: true });
  }
  const areNames = steps
    .slice(first, last)
    .every((step) => step.isDeep && step.names?.length === 1 && typeof step.names[0] === "string");
  return areNames && first <= 1 && (deep?.filter || deep?.names?.length === 1) ? steps : undefined;
}

/** Parses a rule's `given` into steps for our own walk. Undefined if only Spectral's engines can run it. */
export function stepsOf(given: string): Steps | undefined {
  const [, head = given, tail] = /^(.*[\]\w*])\^((?:\.[\w-]+)*)$/s.exec(given) ?? [];
  const nodes = parsed(head);
  if (!nodes) return undefined;
  const wantsKey = nodes.at(-1)?.type === "KeyExpression";
  const written = (wantsKey ? nodes.slice(0, -1) : nodes).map(stepOf);
  const steps = written.every((step) => step !== undefined) && asSpectralReads(written, tail !== undefined);
  if (!steps || (steps.length === 0 && (wantsKey || tail !== undefined))) return undefined;
  return { steps, wantsKey, fromParent: tail?.split(".").slice(1) };
}
