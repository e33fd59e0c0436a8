// Collects the names of what an edition hides, since examples, omissions and blocks may still use them.
import { textOf } from "../../findings/source.js";
import { memo } from "../../json/collections.js";
import type { JsonPrimitive } from "../../json/json.js";
import type { HiddenNames } from "../../schema/hidden-data.js";
import { isReserved } from "../built-ins.js";
import type { Definition } from "../comments/attach.js";
import { plural } from "../spelling.js";
import {
  branchesOf,
  childrenOf,
  spreadOf,
  ungroup,
  walk,
  type Expression,
  type Name,
  type Spread,
} from "../syntax/tree.js";

/** A field's name without case and separators, since it may be named as it is written or as it is sent. */
function anyCase(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, "");
}

function wordsOfLine(text: string): string[] {
  return text.split(/[\s=:,|()[\]{}+"']+/).filter(Boolean);
}

/**
 * The names of the fields that these members make, through spreads too. With `isBranch`, a rule's name also
 * counts for that rule's fields.
 */
export function fieldsMadeBy(
  members: readonly Expression[],
  rules: ReadonlyMap<string, Definition>,
  isBranch = false,
): Set<string> {
  const names = new Set<string>();
  const pending = new Set(members);
  for (const node of pending) {
    const item = node.kind === "list" ? ungroup(node.inner) : undefined;
    if (node.kind === "label") names.add(node.label);
    else if (item) names.add("name" in item && !isReserved(item.name) ? plural(item.name) : "items");
    else if (!("name" in node)) for (const child of childrenOf(node)) pending.add(child);
    else if (node.kind !== "spread") names.add(node.name);
    if (!("name" in node) || (node.kind !== "spread" && !isBranch)) continue;
    const body = rules.get(node.name)?.body;
    if (body) pending.add(body);
    if (node.kind !== "name")
      for (const argument of node.arguments)
        pending.add(argument.kind === "name" ? spreadOf(argument) : argument);
    if (body?.kind === "name") pending.add(memo(SPREADS, body, () => spreadOf(body)));
  }
  return names;
}

/** Caches the spread that each alias is read as, so that a loop of aliases is noticed and ends. */
const SPREADS = new WeakMap<Name, Spread>();

export class HiddenParts implements HiddenNames {
  readonly #fields = new Set<string>();
  readonly #ofBranches = new Set<string>();
  readonly #values = new Set<string>();
  /** The bodies of the rules that are gone as a whole. A cross-field rule may be about their fields. */
  readonly #bodies: Expression[] = [];
  #wordsOfBodies?: Set<string>;

  readonly hasField = (name: string): boolean => this.#fields.has(anyCase(name));
  readonly hasFieldOfBranch = (name: string): boolean => this.#ofBranches.has(anyCase(name));
  readonly hasValue = (value: JsonPrimitive): boolean => this.#values.has(String(value));

  get isEmpty(): boolean {
    return this.#fields.size + this.#ofBranches.size + this.#values.size + this.#bodies.length === 0;
  }

  /** Whether a line of a block annotation names a hidden field or value. */
  mentions(text: string): boolean {
    const inBodies = (this.#wordsOfBodies ??= new Set(
      this.#bodies.flatMap(({ span }) => wordsOfLine(textOf(span))).map(anyCase),
    ));
    return wordsOfLine(text).some(
      (word) =>
        this.hasField(word) ||
        this.hasFieldOfBranch(word) ||
        this.hasValue(word) ||
        inBodies.has(anyCase(word)),
    );
  }

  addRules(rules: readonly Definition[]): void {
    for (const { body } of rules) if (body) this.#bodies.push(body);
    this.#wordsOfBodies = undefined;
  }

  addMembers(members: readonly Expression[], rules: ReadonlyMap<string, Definition>): void {
    for (const name of fieldsMadeBy(members, rules)) this.#fields.add(anyCase(name));
  }

  addBranches(branches: readonly Expression[], rules: ReadonlyMap<string, Definition>): void {
    for (const name of fieldsMadeBy(branches, rules, true)) this.#ofBranches.add(anyCase(name));
    // A branch's values are its own literals, its tag, and those of the enums that it names.
    const pending = new Set(branches);
    for (const branch of pending)
      walk(branch, (node) => {
        const body = node.kind === "name" ? rules.get(node.name)?.body : undefined;
        if (node.kind === "literal") this.addValue(node.value);
        else if (body && branchesOf(branch).includes(node)) pending.add(body);
      });
  }

  addValue(value: JsonPrimitive): void {
    this.#values.add(String(value));
  }
}
