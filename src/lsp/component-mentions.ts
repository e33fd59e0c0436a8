// Finds where an overlay, a ruleset or a baseline names a component of the project's spec.
import { respelling } from "../findings/fix.js";
import type { Source, Span } from "../findings/source.js";
import { isContainer, isObject, listAt, textAt, type Json, type JsonObject } from "../json/json.js";
import type { Traced } from "../json/origins.js";
import { valueAt } from "../json/pointer.js";
import { readDocument } from "../json/read.js";
import type { Component } from "../spec/components.js";
import { COMPONENT_SECTIONS } from "../spec/places.js";

export interface ComponentMention extends Component {
  readonly span: Span;
}

const SECTIONS = Object.values(COMPONENT_SECTIONS);
const SECTION = `(?<section>${SECTIONS.join("|")})`;
/** A JSON pointer, with the name of the file that it points into. */
const POINTER = new RegExp(
  String.raw`(?<![\w.*/#-])(?:(?<file>[\w.*/-]*)#)?/components/${SECTION}/(?<names>[\w.-]*[\w-])`,
  "g",
);
/**
 * Matches a component in a JSONPath. Only `schemas` is no key of an operation too, so the others must follow
 * `components`.
 */
const JSON_PATH = new RegExp(
  String.raw`\b(?:(?=schemas)|components(?:\\?["']\])?(?:\.|\[\\?["']))${SECTION}(?:\\?["']\])?(?<names>\.[\w-]+|\[[\w\s.,"'\\-]+)`,
  "g",
);

function inText(source: Source, isSpec: (file: string) => boolean): ComponentMention[] {
  return [...source.text.matchAll(POINTER), ...source.text.matchAll(JSON_PATH)].flatMap((match) => {
    const { file, section = "", names = "" } = match.groups ?? {};
    if (file && !isSpec(file)) return [];
    // Each name gets its own mention, since a JSONPath may list several in one pair of brackets.
    return Array.from(names.matchAll(/\w[\w.-]*/g), ({ 0: name, index }) => {
      const start = match.index + match[0].length - names.length + index;
      return { section, name, span: { source, start, end: start + name.length } };
    });
  });
}

/** The span of a map's key or, given its `value`, of that value. */
function wordAt({ origins }: Traced, map: JsonObject, key: string, value?: string): Span[] {
  const origin = origins.own(map, key);
  if (!origin) return [];
  const start =
    value === undefined ? origin.start : origin.source.text.indexOf(":", origin.start + key.length);
  return respelling({ ...origin, start }, value ?? key, "").map(({ span }) => span);
}

/** The components of one section that an overlay names as keys, in a fragment or an action's `update`. */
function asKeys(file: Traced, section: string): ComponentMention[] {
  const way = ["components", section];
  const updated = listAt(file.root, "actions").map((action) => {
    const keys: string[] = textAt(action, "target")?.match(/\w+/g) ?? [];
    return keys.every((key, at) => key === way[at])
      ? valueAt(action, ["update", ...way.slice(keys.length)])
      : undefined;
  });
  return [valueAt(file.root, way), ...updated]
    .filter(isObject)
    .flatMap((map) =>
      Object.keys(map).flatMap((name) => wordAt(file, map, name).map((span) => ({ section, name, span }))),
    );
}

/** The schemas that a discriminator's `mapping` names, by a `$ref` or by a bare name. */
function inMappings(file: Traced, node: Json): ComponentMention[] {
  if (!isContainer(node)) return [];
  const mapping = valueAt(node, ["discriminator", "mapping"]);
  const own = isObject(mapping)
    ? Object.entries(mapping).flatMap(([tag, name]) =>
        typeof name === "string"
          ? wordAt(file, mapping, tag, name).map((span) => ({ section: "schemas", name, span }))
          : [],
      )
    : [];
  return [...own, ...Object.values(node).flatMap((child) => inMappings(file, child))];
}

/**
 * Finds each place where a file names a component. `isSpec` says whether the file before a pointer's `#` is
 * the project's spec; by default no named file is.
 */
export function componentMentions(
  source: Source,
  isSpec: (file: string) => boolean = () => false,
): ComponentMention[] {
  const { value: file } = /\.[cm]?[jt]s$/.test(source.path) ? { value: undefined } : readDocument(source);
  const inData = file
    ? [...SECTIONS.flatMap((section) => asKeys(file, section)), ...inMappings(file, file.root)]
    : [];
  return [...inText(source, isSpec), ...inData];
}
