import { entriesAt, textAt } from "../../json/fields.js";
import { getOwn, type JsonObject } from "../../json/json.js";
import type { Located } from "../../spec/operations.js";
import { versionOf } from "../../spec/version.js";
import { partsOf, requiredBy, schemaAt, schemasIn } from "../parts.js";
import { typesOf } from "../values.js";

/** Each branch is the schemas that a value must meet if it takes that branch. */
type Choice = Located[][];

/** The order in which types are tried: `null` shows nothing, so it comes last. */
const TYPES = ["string", "integer", "number", "boolean", "object", "array", "null"];
const MOST_CHOICES = 500;

export function allPartsOf(root: JsonObject, schemas: readonly Located[]): Located[] {
  return schemas.flatMap((schema) => partsOf(root, schema));
}

/**
 * Every way to take one branch of each choice, as the parts that a value must then meet.
 * `mayGoOn` bounds the search, for there can be exponentially many.
 */
export function* settle(
  root: JsonObject,
  parts: readonly Located[],
  mayGoOn: () => boolean,
  open: readonly Choice[] = parts.flatMap(choicesOf),
  depth = 0,
): Generator<readonly Located[]> {
  const [choice, ...rest] = open;
  if (!choice) return yield parts;
  if (depth > MOST_CHOICES) return;
  const known = new Set(parts.map(({ node }) => node));
  for (const branch of choice) {
    if (!mayGoOn()) return;
    const added = allPartsOf(root, branch).filter(({ node }) => !known.has(node));
    const joined = [...parts, ...added];
    if (isHopeless(root, joined)) continue;
    yield* settle(root, joined, mayGoOn, [...added.flatMap(choicesOf), ...rest], depth + 1);
  }
}

function choicesOf(part: Located): Choice[] {
  const isNull = ({ node }: Located): boolean => node.type === "null" || getOwn(node.enum, 0) === null;
  const choices = ["oneOf", "anyOf"].map((keyword) =>
    schemasIn(part, keyword)
      .sort((a, b) => Number(isNull(a)) - Number(isNull(b)))
      .map((branch) => [branch, ...tagOf(part, branch)]),
  );
  if (part.node.if !== undefined) {
    choices.push([[schemaAt(part, "if"), schemaAt(part, "then")], [schemaAt(part, "else")]]);
  }
  return choices.filter((choice) => choice.length > 0);
}

/** A discriminator names the branch in a field whose own schema often takes any string. */
function tagOf(choice: Located, branch: Located): Located[] {
  const field = textAt(choice.node.discriminator, "propertyName");
  const ref = textAt(branch.node, "$ref");
  if (field === undefined || ref === undefined) return [];
  const name = ref.slice(ref.lastIndexOf("/") + 1);
  const mapped = entriesAt(choice.node.discriminator, "mapping").find(([, to]) => to === ref || to === name);
  const node = { required: [field], properties: { [field]: { const: mapped?.[0] ?? name } } };
  return [{ node, path: [...choice.path, "discriminator"] }];
}

function isHopeless(root: JsonObject, parts: readonly Located[]): boolean {
  const forbidden = forbiddenFields(parts);
  const clashes = parts.some(({ node }) => requiredBy(node).some((name) => forbidden.has(name)));
  return clashes || typesFor(root, parts).length === 0;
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

/** The types that all parts allow. Where none is named, the keywords show which is meant. */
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
