// Spectral's two JSONPath engines: nimma, and jsonpath-plus for what nimma refuses.
import { JSONPath } from "jsonpath-plus";
import toPath from "lodash/toPath.js";
import Nimma from "nimma";
import type { Json, JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";

/** The path is valid only during the call. */
export type OnMatch = (value: Json, path: Path) => void;
export type Filter = (value: Json, property: string | number) => unknown;

/** In nimma's code: a string, or `@`, `@parent` or `@root` with the keys after it. */
const READS =
  /"(?:[^"\\]|\\.)*"|(scope\.sandbox(?:\.at\(-?\d+\))?\.(?:value|parentValue|root))((?:\.[\w$]+|\[(?:"(?:[^"\\]|\\.)*"|'[^']*'|\d+)\])+)/g;
const KEYS = /\.([\w$]+)|\[(?:"(?:[^"\\]|\\.)*"|'[^']*'|\d+)\]/g;

/** Makes a key of `null`, or of a part that is missing, read as missing. Spectral stops there. */
function nullSafe(code: string): string {
  return code.replace(READS, (found, subject?: string, keys: string = "") =>
    subject ? subject + keys.replace(KEYS, (key, name?: string) => `?.${name ?? key}`) : found,
  );
}

/** Nothing if nimma refuses the expression. */
function compile(expression: string): Nimma | undefined {
  try {
    const nimma = new Nimma([expression], { unsafe: false });
    return Object.assign(nimma, { sourceCode: nullSafe(nimma.sourceCode) });
  } catch {
    return undefined;
  }
}

/** What nimma makes of a filter's text, if that reads no more than `@` and `@property`. */
export function compileFilter(text: string): Filter | undefined {
  const refusal = /^ *if \((.*)\) return;$/m.exec(compile(`$..[?(${text})]`)?.sourceCode ?? "")?.[1];
  const code = refusal?.replace(/\bscope\.sandbox\.(value|property)\b/g, "$1");
  if (code === undefined || /\bscope\./.test(code)) return undefined;
  return new Function("value, property", `return !(${code});`) as Filter;
}

/** Finds the matches as Spectral does. It meets a shared part again at each use. */
export function queryWithEngine(root: JsonObject, expression: string, onMatch: OnMatch): void {
  const nimma = compile(expression);
  if (nimma) {
    // Frozen, as Spectral's is: nimma then allows for parts that stand twice.
    const frozen = Object.freeze({ ...root });
    return nimma.query(frozen, { [expression]: ({ value, path }) => onMatch(value as Json, path) });
  }
  const query = (ignoreEvalErrors: boolean): { value: Json; path: string }[] =>
    JSONPath({ json: root, path: expression, resultType: "all", ignoreEvalErrors });
  let matches: ReturnType<typeof query>;
  try {
    matches = query(false);
  } catch (error) {
    // jsonpath-plus wraps the TypeError, and keeps only its text.
    if (!/Cannot read properties of (null|undefined)/.test(String(error))) throw error;
    matches = query(true);
  }
  for (const { value, path } of matches) onMatch(value, toPath(path.slice(1)));
}
