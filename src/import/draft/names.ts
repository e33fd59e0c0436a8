// Chooses the names of the rules that `import` writes.
import { BUILT_INS, isReserved } from "../../dictionary/built-ins.js";
import { SUCCESS_RULE } from "../../dictionary/model.js";
import { inCase, toAscii } from "../../dictionary/spelling.js";
import { PLACES } from "../../dictionary/syntax/tree.js";
import { classOf, numbered, wordsOf } from "../../json/names.js";

/** Words that cannot name a rule, since they have a meaning of their own in a request or an annotation. */
const SPECIAL_WORDS = ["any", "none"];
const LONGEST_NAME = 70;

export function isPlainName(name: string): boolean {
  return /^\w+(?:-\w+)*$/.test(name) && !/^\d+$/.test(name) && !isReserved(name);
}

/** Joins two names in camel case: `pet` and `home_address` give `petHomeAddress`. */
export function nameWithin(outer: string, part: string): string {
  return outer + inCase(`x ${part}`, "camel").slice(1).replace(/\W/g, "");
}

/** Makes a rule's name of free text: `X-Rate-Limit header` gives `xRateLimitHeader`. */
function nameOfWords(text: string): string {
  const [first = "", ...others] = wordsOf(toAscii(text.replace(/[^\p{L}\p{N}]+/gu, "_")));
  return /^\w+$/.test(text) && !text.includes("_") ? text : nameWithin(first, others.join(" "));
}

export class Names {
  /** The rule of each component schema. */
  readonly ofSchemas = new Map<string, string>();
  readonly #taken = new Set<string>([...BUILT_INS.keys(), ...SPECIAL_WORDS, ...PLACES, SUCCESS_RULE]);
  readonly #classes = new Set<string>();
  readonly #rules: ReadonlySet<string>;

  constructor(components: readonly string[]) {
    const keepsName = (name: string): boolean => isPlainName(name) && !SPECIAL_WORDS.includes(name);
    for (const name of components.filter(keepsName)) this.#take(name);
    for (const name of components)
      this.ofSchemas.set(name, keepsName(name) ? name : this.exact(name, "schema"));
    this.#rules = new Set(this.ofSchemas.values());
  }

  /** Whether a schema of the spec has taken the name of this built-in type. */
  replaces(builtIn: string): boolean {
    return this.#rules.has(builtIn);
  }

  /**
   * Takes the free rule name nearest to a name in the spec, such as an operation's id. `kind` is added on a
   * clash.
   */
  exact(name: string, kind: string): string {
    const legal = isPlainName(name)
      ? name
      : toAscii(name.replace(/[^\p{L}\p{N}]+/gu, "_")).replace(/^(\d+)$/, "_$1");
    const isFree = (each: string): boolean => isPlainName(each) && !this.#taken.has(each);
    const longer = nameWithin(legal, kind);
    return this.#take([legal, longer].find(isFree) ?? numbered(longer, (each) => !isFree(each)));
  }

  /**
   * Takes the first candidate that is free in any spelling, if one is. Each is a name, or words to make one
   * of.
   */
  firstFree(candidates: readonly string[]): string | undefined {
    const name = candidates
      .map(nameOfWords)
      .find((each) => /^[a-z]/i.test(each) && each.length <= LONGEST_NAME && this.#isFree(each));
    return name && this.#take(name);
  }

  /** Takes a name for a part of `owner`, with as few of the last `words` as make it unique. */
  within(owner: string, words: readonly string[]): string {
    const candidates = words.map((_, count) => nameWithin(owner, words.slice(-1 - count).join(" ")));
    const longest = candidates.at(-1) ?? owner;
    return this.#take(
      candidates.find((each) => this.#isFree(each)) ?? numbered(longest, (each) => !this.#isFree(each)),
    );
  }

  #isFree(name: string): boolean {
    return isPlainName(name) && !this.#taken.has(name) && !this.#classes.has(classOf(name));
  }

  #take(name: string): string {
    this.#taken.add(name);
    this.#classes.add(classOf(name));
    return name;
  }
}
