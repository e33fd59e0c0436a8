// Runs users' regular expressions, with JavaScript's verdicts, so that none can stall a command.
import { setFlagsFromString } from "node:v8";
import { createContext, Script } from "node:vm";
import { finding, type Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { remembering } from "../json/collections.js";
import type { Json } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { shownValue } from "../json/wording.js";
import { partsAt } from "../spec/places.js";

/** A match that cannot take more steps than this runs with no time limit, which is quicker to start. */
const MOST_UNWATCHED_STEPS = 10_000_000;
const SHORT_TRY_MS = 20;
const LONG_TRY_MS = 1000;

/** An upper bound on the steps of a match, given the text's length. A group that repeats has none. */
function stepBound(source: string): (length: number) => number {
  const bare = source.replace(/\\[pPu]\{[^}]*\}|\\[^]|\[(?:\\[^]|[^\]\\])*\]/g, "x").replace(/\(\?/g, "(");
  if (/\)[*+{]/.test(bare)) return () => Infinity;
  const repeats = bare.match(/[*+]|\{\d+,/g)?.length ?? 0;
  const forks = bare.match(/[?|]/g)?.length ?? 0;
  return (length) => (length + 1) ** (repeats + 1) * 2 ** forks;
}

let watchdog: { script: Script; context: { work?: () => boolean } } | undefined;

/**
 * Runs a match with a time limit, and gives undefined if it runs out. Only `node:vm` can stop one in this
 * thread.
 */
function within(timeout: number, work: () => boolean): boolean | undefined {
  watchdog ??= { script: new Script("work()"), context: createContext() };
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout }) as boolean;
  } catch {
    return undefined;
  }
}

const SURROGATE = /[\ud800-\udfff]/;

/** Compiles a pattern for V8's linear engine, which never backtracks but lacks lookahead and Unicode. */
function linearTwin({ source, flags, unicode }: RegExp): RegExp | undefined {
  if (unicode && (/\\[pPu]\{|\\ud[89a-f]/i.test(source) || SURROGATE.test(source))) return undefined;
  // The flag goes off again, since V8's code cache holds only for the flags that it was made with.
  setFlagsFromString("--enable-experimental-regexp-engine");
  try {
    return new RegExp(source, `${flags.replace("u", "")}l`);
  } catch {
    return undefined;
  } finally {
    setFlagsFromString("--no-enable-experimental-regexp-engine");
  }
}

/** For each pattern whose match was stopped, the first text that it was stopped on. */
export type Undecided = ReadonlyMap<string, string>;

let noticed: Map<string, string> | undefined;

/** A `RegExp` whose `test` cannot stall. Ajv's compiled schemas use it too. */
export class GuardedPattern {
  readonly #regExp: RegExp;
  readonly #steps: (length: number) => number;
  readonly #verdictOn = remembering((text) => this.#decide(text) ?? "undecided");
  /** Set once a match has been slow. `linear` is the pattern for V8's linear engine, if that can run it. */
  #slow: { linear?: RegExp; hasHadLongTry?: true } | undefined;

  constructor(
    private readonly source: string,
    flags: string,
  ) {
    this.#regExp = new RegExp(source, flags.replace(/[gy]/g, ""));
    this.#steps = stepBound(source);
  }

  /**
   * Whether the text matches. A match that times out counts as a pass inside `noticingUndecided`, which
   * reports the pattern, and as a failure anywhere else.
   */
  test(text: string): boolean {
    if (this.#steps(text.length) <= MOST_UNWATCHED_STEPS) return this.#regExp.test(text);
    const verdict = this.#verdictOn(text);
    if (verdict !== "undecided") return verdict;
    if (!noticed?.has(this.source)) noticed?.set(this.source, text);
    return noticed !== undefined;
  }

  toString(): string {
    return String(this.#regExp);
  }

  #decide(text: string): boolean | undefined {
    const backtrack = (): boolean => this.#regExp.test(text);
    const quick = this.#slow ? undefined : within(SHORT_TRY_MS, backtrack);
    if (quick !== undefined) return quick;
    const slow = (this.#slow ??= { linear: linearTwin(this.#regExp) });
    if (slow.linear && !(this.#regExp.unicode && SURROGATE.test(text))) return slow.linear.test(text);
    const verdict = within(slow.hasHadLongTry ? SHORT_TRY_MS : LONG_TRY_MS, backtrack);
    if (verdict === undefined) slow.hasHadLongTry = true;
    return verdict;
  }
}

/** Compiles a schema's `pattern` in Unicode mode or, if it has escapes such as `\_`, in the older syntax. */
export const toRegExp = remembering((pattern): GuardedPattern => {
  try {
    return new GuardedPattern(pattern, "u");
  } catch {
    return new GuardedPattern(pattern, "");
  }
});

export function isPattern(value: Json): boolean {
  try {
    return typeof value === "string" && toRegExp(value) instanceof GuardedPattern;
  } catch {
    return false;
  }
}

/**
 * Runs `work`, and returns its result with the patterns that timed out in it. If the work is asynchronous,
 * the map fills until its promise settles.
 */
export function noticingUndecided<T>(work: () => T): [T, Undecided] {
  const [outer, own] = [noticed, new Map<string, string>()];
  const finish = (): void => void (noticed = noticed === own ? outer : undefined);
  let result: T | undefined;
  noticed = own;
  try {
    return [(result = work()), own];
  } finally {
    if (result instanceof Promise) result.then(finish, finish);
    else finish();
  }
}

export function slowPattern(span: Span, pattern: string, text: string): Finding {
  const message = `The pattern \`${pattern}\` takes too long on ${shownValue(text)}, so that text is not checked.`;
  return finding("slow-pattern", span, message);
}

/**
 * Reports each pattern that timed out, at its line. A pattern that is not in the spec is reported at the
 * spec's start.
 */
export function slowPatternsIn({ root, origins }: Spec, undecided: Undecided): Finding[] {
  return Array.from(undecided, ([pattern, text]) => {
    const holder = partsAt(root, "schema").find(
      ({ node }) => node.pattern === pattern || Object.hasOwn(Object(node.patternProperties), pattern),
    );
    const path = holder ? [...holder.path, "pattern"] : [];
    return { ...slowPattern(origins.at(root, path), pattern, text), path };
  });
}
