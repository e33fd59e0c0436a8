import { joined, quoted, typeInWords } from "../../findings/wording.js";
import { getOwn } from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { componentOf } from "../../schema/parts.js";
import type { Both } from "../change.js";
import type { Kind } from "../schemas/limits.js";
import type { Schema } from "../schemas/schema.js";
import type { Variant } from "../schemas/variants.js";
import type { ChangeSite } from "./comparison.js";

/** Whether an old and a new schema lie in the same component schema, which may have been renamed. */
export function inSameRule(pair: Both<Schema>): boolean {
  const [before, after] = [componentOf(pair.old.path), componentOf(pair.new.path)];
  if (before === after) return true;
  const isGoneFrom = ({ side }: Schema, name: string | undefined): boolean =>
    name !== undefined && valueAt(side.spec.root, ["components", "schemas", name]) === undefined;
  return isGoneFrom(pair.new, before) && isGoneFrom(pair.old, after);
}

export function siteAt(subject: Schema, ...keys: Path): ChangeSite {
  return { subject, path: [...subject.path, ...keys] };
}

/**
 * Where to report a keyword of the new schema's `part`. If only the `$ref` to that part is new, the edit is
 * the reference, so the report points there.
 */
export function siteOfNew(variants: Both<Variant>, part: Schema, ...keys: Path): ChangeSite {
  const wasThere = [variants.old.site, ...variants.old.parts].some((old) => inSameRule({ old, new: part }));
  return wasThere ? siteAt(part, ...keys) : siteAt(variants.new.site);
}

/** Where to report a keyword that is gone from the old schema's `part`: at what is left of that part. */
export function siteOfGone(variants: Both<Variant>, part: Schema, ...keys: Path): ChangeSite {
  const heirs = variants.new.parts.filter((heir) => inSameRule({ old: part, new: heir }));
  const heir = heirs.find(({ path }) => path.length === part.path.length) ?? heirs[0] ?? variants.new.site;
  return { ...siteAt(heir), was: { path: [...part.path, ...keys], owner: part.path } };
}

/** How messages name a schema: `letter.recipients[].zip`, a parameter's name, or `the body`. */
export function schemaInWords({ path, side }: Schema): string {
  let name = componentOf(path);
  let at = 3;
  if (name === undefined) {
    at = path.findIndex((key) => key === "schema" || key === "itemSchema") + 1;
    const holder = path.slice(0, path[at - 3] === "content" ? at - 3 : at - 1);
    const parameter =
      holder.at(-2) === "headers" ? holder.at(-1) : getOwn(valueAt(side.spec.root, holder), "name");
    name = typeof parameter === "string" ? parameter : "";
  }
  for (; at < path.length; at++) {
    if (path[at] === "properties") name += `${name && "."}${path[++at]}`;
    else if (path[at] === "items") name += "[]";
    else if (path[at] === "additionalProperties") name += `${name && "."}*`;
  }
  return name === "" ? "the body" : quoted(name);
}

/** Words the kinds of value for a message, such as "a string or null". */
export function kindsInWords(kinds: readonly Kind[]): string {
  const types = kinds.flatMap((kind) => {
    if (kind === "integer" && kinds.includes("fraction")) return [];
    return typeInWords(kind === "fraction" ? "number" : kind);
  });
  return joined(types, "or") || "impossible to send";
}

/** The name of the component schema that a branch refers to, unless the branch is written inline. */
export function ruleOfBranch({ parts, pick }: Variant): string | undefined {
  if (!pick || pick.choice.conditional) return undefined;
  const { branch, choice } = pick;
  // A discriminator's branch may be wrapped in an `allOf` with its tag, so the inner schema is the one named.
  const [inner, another] = branch.all;
  const named = branch.side.resolve(
    choice.tag !== undefined && inner && !another && !branch.kinds ? inner : branch,
  );
  const main = named.path.length === 3 ? named : parts.slice(pick.partsBefore).findLast(({ kinds }) => kinds);
  return main?.path.length === 3 ? componentOf(main.path) : undefined;
}

/** How messages name a branch: by its rule, else by its fields, else by its type. */
export function nameOfBranch(variant: Variant): string {
  const rule = ruleOfBranch(variant);
  if (rule !== undefined) return quoted(rule);
  const { kinds, pick } = variant;
  if (pick?.choice.conditional === "if") return quoted(String(pick.branch.path.at(-1)));
  const parts = variant.parts.slice(pick?.partsBefore);
  const required = new Set(parts.flatMap((part) => part.required));
  const fields = new Set([...parts.flatMap((part) => [...part.fields.keys()]), ...required]);
  const members = [...fields].map((field) => (required.has(field) ? field : `[ ${field} ]`));
  return members.length > 0
    ? quoted(members.join(" + "))
    : quoted(kindsInWords(kinds).replace(/\ban? /g, ""));
}
