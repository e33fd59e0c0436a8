import type { Code } from "../findings/codes.js";
import { finding, type Finding } from "../findings/finding.js";
import { respelling } from "../findings/fix.js";
import { didYouMean, nearest } from "../findings/nearest.js";
import { getOwn, isContainer, isObject, type Json, type JsonObject } from "./json.js";
import type { Traced } from "./origins.js";
import type { Path } from "./pointer.js";

type Kind = "string" | "number" | "boolean" | "array" | "object" | "null";

/**
 * The part of JSON Schema that our own files need. Checking it here keeps Ajv's start-up out of every
 * run, and gives messages that speak of keys and lists.
 */
export interface Shape {
  readonly type?: Kind | readonly Kind[];
  readonly enum?: readonly Json[];
  readonly minLength?: 1;
  readonly pattern?: string;
  /** Our own keyword: what the value must be, in words, for messages where the type does not say enough. */
  readonly wanted?: string;
  /** Used in place of `wanted` in config.schema.json, which editors read too. */
  readonly title?: string;
  readonly minItems?: 1;
  readonly items?: Shape;
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly patternProperties?: Readonly<Record<string, Shape>>;
  readonly additionalProperties?: false | Shape;
}

export interface ShapeFault {
  readonly path: Path;
  readonly message: string;
  readonly remedy?: string;
  /** A misspelt word on the fault's line and its likely correction, from which a quick fix is made. */
  readonly misspelling?: readonly [written: string, meant: string | undefined];
}

const NOUNS: Record<Kind, string> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a map of keys",
  null: "empty",
};

/** Checks `value` against a shape and returns the faults. It deletes each known key that was left empty. */
export function fitShape(value: Json, shape: Shape, path: Path = []): ShapeFault[] {
  if (shape.enum) return shape.enum.includes(value) ? [] : [wrongChoice(value, shape.enum, path)];
  const kinds = [shape.type ?? []].flat();
  if (kinds.length > 0 && !kinds.includes(kindOf(value))) return [wrongKind(value, kinds, path, shape)];
  if ((shape.minLength && value === "") || (shape.minItems && Array.isArray(value) && value.length === 0)) {
    return [{ path, message: `${nameOf(path)} is empty.`, remedy: "Give it a value, or remove it." }];
  }
  if (shape.pattern && !new RegExp(shape.pattern).test(String(value))) {
    return [
      { path, message: `${nameOf(path)} is not valid.`, remedy: `Make it ${shape.wanted ?? shape.title}.` },
    ];
  }
  if (isObject(value)) return fitKeys(value, shape, path);
  const { items } = shape;
  return items && Array.isArray(value)
    ? value.flatMap((item, index) => fitShape(item, items, [...path, index]))
    : [];
}

function fitKeys(object: JsonObject, shape: Shape, path: Path): ShapeFault[] {
  const { properties = {}, patternProperties = {}, additionalProperties = {}, required = [] } = shape;
  const faults = Object.entries(object).flatMap(([key, child]) => {
    const known = Object.hasOwn(properties, key) ? properties[key] : undefined;
    if (child === null && (known?.type ?? known?.enum)) {
      Reflect.deleteProperty(object, key);
      return [];
    }
    const byPattern = Object.entries(patternProperties).find(([pattern]) => new RegExp(pattern).test(key));
    const inner = known ?? byPattern?.[1] ?? additionalProperties;
    return inner ? fitShape(child, inner, [...path, key]) : unknownKey(key, shape, path);
  });
  const missing = required.filter((key) => getOwn(object, key) === undefined);
  return [
    ...faults,
    ...missing.map((key) => ({ path, message: `${nameOf(path)} has no \`${key}\`.`, remedy: "Add it." })),
  ];
}

function unknownKey(key: string, { properties = {}, wanted }: Shape, parent: Path): ShapeFault {
  const keys = Object.keys(properties).filter((name) => !name.startsWith("$"));
  const holder = keys.find((name) => Object.hasOwn(properties[name]?.properties ?? {}, key));
  const guess = holder ? `Move it under \`${holder}\`.` : didYouMean(key, keys);
  return {
    path: [...parent, key],
    misspelling: [key, holder ? undefined : nearest(key, keys)],
    message: `Unknown key \`${key}\`${parent.length > 0 ? ` in ${nameOf(parent)}` : ""}.`,
    remedy: guess ?? (wanted ? `Make it ${wanted}.` : `The keys here are ${keys.join(", ")}.`),
  };
}

function wrongChoice(value: Json, choices: readonly Json[], path: Path): ShapeFault {
  const words = choices.some((choice) => typeof choice === "string")
    ? choices.filter((choice) => typeof choice === "string")
    : choices.map(String);
  const written = isContainer(value) || value === null ? NOUNS[kindOf(value)] : `\`${value}\``;
  const begun = typeof value === "string" && words.find((word) => value.toLowerCase().startsWith(word));
  const meant = typeof value === "string" && !/^\d/.test(value) && (begun || nearest(value, words));
  return {
    path,
    misspelling: [String(value), meant || undefined],
    message: `${nameOf(path)} cannot be ${written}.`,
    remedy: `${meant ? `Did you mean \`${meant}\`? ` : ""}It takes one of ${words.join(", ")}.`,
  };
}

function wrongKind(value: Json, kinds: readonly Kind[], path: Path, shape: Shape): ShapeFault {
  const required = shape.required?.[0];
  const wanted = kinds.map((kind) => NOUNS[kind]).join(" or ");
  const message = `${nameOf(path)} must be ${wanted}, but is ${NOUNS[kindOf(value)]}.`;
  if (shape.wanted) return { path, message, remedy: `Make it ${shape.wanted}.` };
  if (kinds.includes("string") && value !== null && !isContainer(value)) {
    return { path, message, remedy: "Put the value in quotes.", misspelling: [String(value), `"${value}"`] };
  }
  if (kinds.includes("array") && value !== null && !Array.isArray(value)) {
    return { path, message, remedy: "Start each item with `- `, or put the items in `[ ]`." };
  }
  if (kinds.includes("object") && typeof value === "string" && required) {
    return { path, message, remedy: `Write it as \`{ ${required}: ${value} }\`.` };
  }
  const isBuiltin = kinds.includes("string") && getOwn(value, "builtin") !== undefined;
  return {
    path,
    message,
    remedy: isBuiltin ? "Write `builtin:NAME` with no space after the colon." : undefined,
  };
}

function kindOf(value: Json): Kind {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return typeof value === "bigint" ? "number" : (typeof value as Kind);
}

function nameOf(path: Path): string {
  const name = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return path.length === 0 ? "The file" : `\`${name.slice(1)}\``;
}

/** Each fault as a finding, at its line in the file. */
export function shapeFindings(
  code: Code,
  { root, origins }: Traced,
  faults: readonly ShapeFault[],
): Finding[] {
  return faults.map(({ path, message, remedy, misspelling }) => {
    const span = origins.at(root, path);
    return finding(code, span, message, { remedy, fixes: misspelling && respelling(span, ...misspelling) });
  });
}
