import { isObject, type JsonObject } from "../../json/json.js";
import type { Located } from "../../spec/resolve.js";
import { versionOf } from "../../spec/version.js";
import { SchemaChecker } from "../checker.js";
import { isNullSchema } from "../dialect.js";
import { tagSchema } from "../discriminator.js";
import { allPartsOf, requiredBy, schemaAt, schemasIn } from "../parts.js";
import { typesOf } from "../values.js";

/** The branches of a choice, each as the schemas that a value must meet if it takes that branch. */
type Choice = Located[][];

/** The order in which types are tried: `null` shows nothing, so it comes last. */
const TYPES = ["string", "integer", "number", "boolean", "object", "array", "null"];
const MOST_CHOICES = 500;

/**
 * Every way to take one branch of each choice, as the parts that a value must then meet.
 * `mayGoOn` bounds the search, for there can be exponentially many.
 */
export function* settle(
  checker: SchemaChecker,
  parts: readonly Located[],
  mayGoOn: () => boolean,
  open: readonly Choice[] = choicesOf(checker, parts),
  depth = 0,
): Generator<readonly Located[]> {
  const { root } = checker;
  const [choice, ...rest] = open;
  if (!choice) return yield parts;
  if (depth > MOST_CHOICES) return;
  const known = new Set(parts.map(({ node }) => node));
  for (const branch of choice) {
    if (!mayGoOn()) return;
    const added = allPartsOf(root, branch).filter(({ node }) => !known.has(node));
    const joined = [...parts, ...added];
    if (isHopeless(root, joined)) continue;
    yield* settle(checker, joined, mayGoOn, [...choicesOf(checker, added, joined), ...rest], depth + 1);
  }
}

/**
 * The choices that these schemas offer: `oneOf`, `anyOf`, a discriminator's subtypes, and `if`. `all` are the
 * schemas that the value must meet so far, which may already fix its subtype.
 */
function choicesOf(checker: SchemaChecker, parts: readonly Located[], all = parts): Choice[] {
  return parts.flatMap((part) => {
    const discriminator = checker.discriminators.of(part);
    const subtypes = new Map(discriminator?.subtypes.map((subtype) => [subtype.schema.node, subtype]));
    // The discriminator's field often takes any string, so each branch brings its own tag.
    const tagged = (branch: Located): Located[] => {
      const subtype = subtypes.get(branch.node);
      const node = discriminator && subtype && tagSchema(discriminator, subtype);
      return node ? [branch, { node, path: [...part.path, "discriminator"] }] : [branch];
    };
    const choices = ["oneOf", "anyOf"].map((keyword) =>
      schemasIn(part, keyword)
        .sort((a, b) => Number(isNullSchema(a.node)) - Number(isNullSchema(b.node)))
        .map(tagged),
    );
    if (discriminator && !discriminator.isChoice) {
      const [, ...children] = discriminator.subtypes.map(({ schema }) => schema);
      const own = all.find(({ node }) => node !== part.node && subtypes.has(node));
      choices.push((own ? [own] : children).map(tagged));
    }
    if (part.node.if !== undefined) {
      choices.push([[schemaAt(part, "if"), schemaAt(part, "then")], [schemaAt(part, "else")]]);
    }
    return choices.filter((choice) => choice.length > 0);
  });
}

function isHopeless(root: JsonObject, parts: readonly Located[]): boolean {
  const forbidden = forbiddenFields(parts);
  const clashes = parts.some(({ node }) => requiredBy(node).some((name) => forbidden.has(name)));
  const isFalse = parts.some(({ node }) => isObject(node.not) && Object.keys(node.not).length === 0);
  return clashes || isFalse || typesFor(root, parts).length === 0;
}

/** The fields that a `not` rules out, each on its own. */
export function forbiddenFields(parts: readonly Located[]): Set<string> {
  const refused = parts.flatMap((part) => [
    schemaAt(part, "not"),
    ...schemasIn(schemaAt(part, "not"), "anyOf"),
  ]);
  const single = refused.filter(
    ({ node }) => Object.keys(node).length === 1 && requiredBy(node).length === 1,
  );
  return new Set(single.flatMap(({ node }) => requiredBy(node)));
}

const HINTS: readonly (readonly [string, RegExp])[] = [
  ["object", /[pP]roperties$|^required$/],
  ["array", /[iI]tems$|^contains$/],
  ["number", /m(in|ax)imum$|^multipleOf$/i],
];

/** The JSON types that all these schemas allow. If none names a type, their keywords show which is meant. */
export function typesFor(root: JsonObject, parts: readonly Located[]): string[] {
  const named = parts.flatMap(({ node }) => {
    const types = typesOf(node, versionOf(root));
    return types ? [types.includes("number") ? [...types, "integer"] : types] : [];
  });
  const allowed = TYPES.filter((type) => named.every((types) => types.includes(type)));
  const meant = HINTS.filter(
    ([type, keyword]) =>
      allowed.includes(type) && parts.some(({ node }) => Object.keys(node).some((key) => keyword.test(key))),
  );
  return [...new Set([...meant.map(([type]) => type), ...allowed])];
}
