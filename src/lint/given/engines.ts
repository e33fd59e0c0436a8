// Spectral's two JSONPath engines: nimma, and jsonpath-plus for what nimma refuses.
import { JSONPath } from "jsonpath-plus";
import toPath from "lodash/toPath.js";
import Nimma from "nimma";
import type { Json, JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";

/** Called for each match of a JSONPath. `path` is reused, so it is valid only during the call. */
export type OnMatch = (value: Json, path: Path) => void;
export type Filter = (value: Json, property: string | number) => unknown;

/**
 * In the code that nimma generates, matches a string literal, or a read of keys from `@`, `@parent` or
 * `@root`.
 */
const READS =
  /"(?:[^"\\]|\\.)*"|(scope\.sandbox(?:\.at\(-?\d+\))?\.(?:value|parentValue|root))((?:\.[\w$]+|\[(?:"(?:[^"\\]|\\.)*"|'[^']*'|\d+)\])+)/g;
const KEYS = /\.([\w$]+)|\[(?:"(?:[^"\\]|\\.)*"|'[^']*'|\d+)\]/g;

/**
 * Turns `@.a.b` into `@?.a?.b` in nimma's code, so that a filter does not throw on a missing part, as it does
 * in Spectral.
 */
function nullSafe(code: string): string {
  return code.replace(READS, (found, subject?: string, keys: string = "") =>
    subject ? subject + keys.replace(KEYS, (key, name?: string) => `?.${name ?? key}`) : found,
  );
}

/** Compiles a JSONPath with nimma. Undefined if nimma refuses the expression. */
function compile(expression: string): Nimma | undefined {
  try {
    const nimma = new Nimma([expression], { unsafe: false });
    return Object.assign(nimma, { sourceCode: nullSafe(nimma.sourceCode) });
  } catch {
    return undefined;
  }
}

/**
 * Compiles the text of a `[?(…)]` filter to a function, with nimma. Undefined if it reads more than `@` and
 * `@property`.
 */
export function compileFilter(text: string): Filter | undefined {
  const refusal = /^ *if \((.*)\) return;$/m.exec(compile(`$..[?(${text})]`)?.sourceCode ?? "")?.[1];
  const code = refusal?.replace(/\bscope\.sandbox\.(value|property)\b/g, "$1");
  if (code === undefined || /\bscope\./.test(code)) return undefined;
  return new Function("value, property", `return !(${code});`) as Filter;
}

/** Runs a JSONPath with Spectral's own engines. They visit a `$ref`'s target again at each of its uses. */
export function queryWithEngine(root: JsonObject, expression: string, onMatch: OnMatch): void {
  const nimma = compile(expression);
  if (nimma) {
    // The root is frozen, as in Spectral, because only then does nimma allow for an object that stands in two
    // places.
    const frozen = Object.freeze({ ...root });
    return nimma.query(frozen, { [expression]: ({ value, path }) => onMatch(value as Json, path) });
  }
  const query = (ignoreEvalErrors: boolean): { value: Json; path: string }[] =>
    JSONPath({ json: root, path: expression, resultType: "all", ignoreEvalErrors });
  let matches: ReturnType<typeof query>;
  try {
    matches = query(false);
  } catch (error) {
    // The message is tested, because jsonpath-plus wraps the TypeError and keeps only its text.
    if (!/Cannot read properties of (null|undefined)/.test(String(error))) throw error;
    matches = query(true);
  }
  for (const { value, path } of matches) onMatch(value, toPath(path.slice(1)));
}
