import { joined, quoted } from "../findings/wording.js";
import type { JsonObject } from "../json/json.js";
import { componentOf, declaredBy, partsOf, requiredBy, schemasIn } from "../schema/parts.js";
import type { Located } from "../spec/resolve.js";
import { versionOf } from "../spec/version.js";
import { deniedBy } from "./denial-faults.js";
import { allowedInWords } from "./value-faults.js";

const CHOICES = ["oneOf", "anyOf"];
const OWN_DEMANDS = ["type", "enum", "const", "properties", "required", "not"];

/** One branch of a `oneOf` or `anyOf`. */
export interface Branch extends Located {
  readonly parts: readonly Located[];
  /** The values or types that the branch takes, as words. */
  readonly allowed: readonly string[];
  readonly required: readonly string[];
  readonly fields: ReadonlySet<string>;
  /** Whether this is the "none of them" branch of an optional group. */
  readonly isNone: boolean;
}

/** The branches under a keyword. A branch that is only a choice itself is replaced by its own branches. */
function leavesOf(root: JsonObject, choice: Located, keyword: string): (Located & { parts: Located[] })[] {
  const leaves = [];
  const seen = new Set<JsonObject>([choice.node]);
  const pending = schemasIn(choice, keyword).reverse();
  for (let branch = pending.pop(); branch; branch = pending.pop()) {
    const parts = partsOf(root, branch);
    const inner = parts.flatMap((part) =>
      CHOICES.filter((each) => part.node[each]).map((each) => ({ part, each })),
    );
    const [only] = inner;
    if (!only || inner.length > 1 || parts.some(({ node }) => OWN_DEMANDS.some((each) => each in node))) {
      leaves.push({ ...branch, parts });
    } else if (!seen.has(only.part.node)) {
      seen.add(only.part.node);
      for (const leaf of schemasIn(only.part, only.each).reverse()) pending.push(leaf);
    }
  }
  return leaves;
}

/** The fields that these parts declare or may ask for, also in choices of their own. */
function fieldsIn(parts: readonly Located[]): string[] {
  return parts.flatMap((part) => [
    ...declaredBy(part.node),
    ...requiredBy(part.node),
    ...fieldsIn([...CHOICES, "allOf"].flatMap((keyword) => schemasIn(part, keyword))),
  ]);
}

export function choiceBranches(root: JsonObject, choice: Located, keyword: string): Branch[] {
  const leaves = leavesOf(root, choice, keyword).map((leaf) => ({
    ...leaf,
    allowed:
      leaf.parts.map(({ node }) => allowedInWords(node, versionOf(root))).find((words) => words.length > 0) ??
      [],
    own: fieldsIn(leaf.parts),
    foreign: new Set(
      leaf.parts
        .flatMap(deniedBy)
        .map(({ node }) => requiredBy(node))
        .filter(({ length }) => length === 1)
        .flat(),
    ),
    isNone: Object.keys(leaf.node).join() === "not",
  }));
  const isGuarded = leaves.some(({ foreign, isNone }) => foreign.size > 0 && !isNone);
  const everyField = [...new Set(leaves.flatMap(({ own, foreign }) => [...own, ...foreign]))];
  return leaves.map(({ own, foreign, ...leaf }) => {
    // An inline choice's branch lists no optional fields, so every field that it does not refuse counts as
    // its own.
    const isInline = isGuarded && leaf.allowed.length === 0;
    const fields = new Set(isInline ? everyField.filter((name) => !foreign.has(name)) : own);
    return { ...leaf, fields, required: leaf.parts.flatMap(({ node }) => requiredBy(node)) };
  });
}

/** How messages name a branch: by its component, else by its fields, else by its type. */
export function branchInWords({ parts, required, fields, allowed }: Branch): string {
  const rule = parts.find(({ path }) => path.length === 3);
  const name = rule && componentOf(rule.path);
  const members = [...fields].map((field) => (required.includes(field) ? field : `[ ${field} ]`));
  return name !== undefined || members.length > 0
    ? quoted(name ?? members.join(" + "))
    : joined(allowed, "or");
}
