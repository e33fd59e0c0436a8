import { finding, type Finding } from "../../findings/finding.js";
import { inserting, replacing, respelling } from "../../findings/fix.js";
import { nearestAmong } from "../../findings/nearest.js";
import { textOf, type Span } from "../../findings/source.js";
import { BUILT_IN_GENERICS, BUILT_INS } from "../built-ins.js";
import type { Declarations } from "../declarations.js";
import { isNoBody } from "../lowering/places.js";
import { childrenOf, walk, type Expression, type Name } from "../syntax/tree.js";

/** What other languages call the built-in types. */
const SYNONYMS = new Map(
  Object.entries({
    string: ["str", "text", "char", "varchar"],
    integer: ["int", "int8", "int16", "uint8", "uint16", "uint32", "short", "safeint"],
    int32: ["sint32", "sfixed32"],
    int64: ["long", "bigint", "sint64", "sfixed64", "uint64"],
    number: ["float", "double", "decimal", "real", "float32", "float64", "numeric"],
    boolean: ["bool"],
    datetime: ["timestamp", "utcdatetime", "offsetdatetime", "instant"],
    date: ["plaindate", "localdate"],
    binary: ["bytes", "blob", "file"],
    any: ["unknown"],
    object: ["json"],
    "map<x>": ["dict", "dictionary", "map", "record", "hashmap"],
    "...record - field": ["omit"],
    "partial<record>": ["partial"],
    "patch<record>": ["patch", "mergepatchupdate"],
    "{ item }": ["array", "list"],
  }).flatMap(([type, synonyms]) => synonyms.map((synonym) => [synonym, type])),
);

export function undefinedNames({ definitions, endpoints, defaults, commentedOut }: Declarations): Finding[] {
  const firstUses = new Map<string, Span>();
  /** The branches of choices that name no rule at all, as the values of an enum do in other languages. */
  const bareValues = new Map<Span, readonly Name[]>();
  const isUndefined = (node: Expression): node is Name =>
    node.kind === "name" && !definitions.has(node.name) && !BUILT_INS.has(node.name);
  const inAnnotations = [...endpoints, ...defaults].flatMap(({ uses }) =>
    Array.from(uses.values(), (body) => ({ body, parameters: [] })),
  );
  for (const { body, parameters } of [...definitions.values(), ...inAnnotations]) {
    if (!body) continue;
    let absent: Expression | undefined;
    walk(body, (node) => {
      if (isNoBody(node, { definitions })) [absent] = childrenOf(node);
      if (node === absent) return;
      const values = node.kind === "choice" ? node.items.filter(isUndefined) : [];
      const isValue = (item: Expression): boolean =>
        isUndefined(item) || item.kind === "literal" || textOf(item.span) === "null";
      if (values.length > 0 && childrenOf(node).every(isValue))
        for (const { span } of values) bareValues.set(span, values);
      if (!("name" in node) || definitions.has(node.name) || BUILT_INS.has(node.name)) return;
      if ("arguments" in node && node.arguments.length > 0 && BUILT_IN_GENERICS.has(node.name)) return;
      if (!firstUses.has(node.name) && !parameters?.some(({ name }) => name === node.name))
        firstUses.set(node.name, node.span);
    });
  }
  if (firstUses.size === 0) return [];
  const nearest = nearestAmong([...definitions.keys(), ...BUILT_INS.keys()]);
  return Array.from(firstUses, ([name, span]) => {
    if (commentedOut.has(name)) {
      const remedy = "Take its rule out of the comment, or remove this use.";
      return finding("undefined-rule", span, `\`${name}\` is not defined: its rule is commented out.`, {
        remedy,
      });
    }
    const [record = "", ...omitted] = name.split("-");
    if (/^[.…]/.test(textOf(span)) && definitions.has(record)) {
      const remedy = `To leave out a field, put a space before the \`-\`: \`...${[record, ...omitted].join(" - ")}\`.`;
      const fixes = respelling(span, name, [record, ...omitted].join(" - "));
      return finding("undefined-rule", span, `\`${name}\` is not defined.`, { remedy, fixes });
    }
    const near = SYNONYMS.get(name.toLowerCase()) ?? nearest(name);
    if (name === "undefined") {
      const remedy = "Write a field that may be absent as `[ name: x ]`.";
      return finding("undefined-rule", span, "`undefined` is no JSON value.", { remedy });
    }
    const values = bareValues.get(span);
    if (values && (values.length > 1 || !near)) {
      const remedy = `For a fixed value, put it in quotes: \`"${name}"\`. For a record, define its rule.`;
      const fixes = [replacing(span, `"${name}"`), ...respelling(span, name, near)];
      return finding("undefined-rule", span, `\`${name}\` is not defined.`, { remedy, fixes });
    }
    const define = `define it, as in \`${name} = string ;\`.`;
    const remedy = near
      ? `Did you mean \`${near}\`?${textOf(span).endsWith(">") ? "" : ` If not, ${define}`}`
      : `Check the spelling, or ${define}`;
    const { text } = span.source;
    const rule = `${text.endsWith("\n") ? "" : "\n"}\n${name} = string ;\n`;
    const fixes = [
      // A suggestion such as `map<x>` is a pattern to fill in, so it gets no automatic fix.
      ...respelling(span, name, near && !/[<{ ]/.test(near) ? near : undefined),
      // Only a plain name can be defined as a string: a spread needs a record, and arguments need a generic.
      ...(span.end - span.start === name.length
        ? [inserting(span, text.length, rule, `Define \`${name}\` as a string`)]
        : []),
    ];
    return finding("undefined-rule", span, `\`${name}\` is not defined.`, { remedy, fixes });
  });
}
