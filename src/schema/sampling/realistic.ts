import { memo, remembering } from "../../json/collections.js";
import { wordsOf } from "../../json/names.js";
import { withinLimits, type Limits } from "../limits.js";
import { dividesInBinary } from "./numbers.js";
import { isSampledFormat } from "./strings.js";
import { TERMS, type VocabularyEntry } from "./vocabulary.js";

/** An object in an example. Two objects are told apart by identity, even if they have the same names. */
export interface ExampleRecord {
  /** What the object is called: its type's name, then its field's. */
  readonly names: readonly string[];
  readonly fields: Iterable<string>;
}

/** A field, or an item of one, that needs a value. */
export interface Subject {
  /** What the value is called: its field's name, then its type's. */
  readonly names: readonly string[];
  readonly owner?: ExampleRecord;
  /** The index of a list's item, so that items get different values. */
  readonly nth: number;
}

interface Match {
  readonly term: VocabularyEntry;
  readonly words: readonly string[];
  /** The words of the field's name before those that the vocabulary knows: `billing` in `billingCity`. */
  readonly qualifier: string;
}

const LONGEST_ENDING = 3;
const FORMATS_WITH_TERMS = ["date", "date-time", "email", "hostname", "uri", "url", "uuid"];
/** The longest value to try against a `pattern`. A careless one takes exponential time on a long text. */
const LONGEST_FOR_PATTERN = 24;

/** Splits a name into words. A number is a word of its own, so `address1` has the words of `address_1`. */
const split = remembering((name): readonly string[] => wordsOf(name.replace(/(?<=\p{L})\d/gu, " $&")));

const termFor = remembering((ending): VocabularyEntry | null => {
  const singulars = [ending.replace(/s$/, ""), ending.replace(/es$/, ""), ending.replace(/ies$/, "y")];
  return TERMS.get([ending, ...singulars].find((each) => TERMS.has(each)) ?? "") ?? null;
});

function byEnding(words: readonly string[]): Match | undefined {
  for (let start = Math.max(words.length - LONGEST_ENDING, 0); start < words.length; start++) {
    const term = termFor(words.slice(start).join(" "));
    if (term) return { term, words, qualifier: words.slice(0, start).join(" ") };
  }
  return undefined;
}

/** Looks up a name without its final number: `phone2` is a phone, but not the same as `phone`. */
function byStem(words: readonly string[]): Match | undefined {
  const stem = /^\d+$/.test(words.at(-1) ?? "") ? byEnding(words.slice(0, -1)) : undefined;
  return stem && { ...stem, qualifier: words.join(" ") };
}

const byName = remembering((name): Match | null => byEnding(split(name)) ?? byStem(split(name)) ?? null);

/** What an object of this name may be, likeliest first: `billingContacts` gives `contact`, then `billing`. */
const kindsOf = remembering((name): readonly string[] =>
  split(name)
    .map((kind) => kind.replace(/(?<!s)s$/, ""))
    .reverse(),
);

/** The words whose meaning depends on the record around them. */
const OWNED_WORDS = new Set(Array.from(TERMS.keys(), (term) => term.replace(/^[^ .]*[ .]?/, "")));

/** Fields that show what a record is, whatever it is called. */
const TELLING_FIELDS = [
  ["address", /city|street|zip|post(al)?_?code/i],
  ["person", /e_?mail|phone|birth/i],
] as const;

/** Looks up a word whose meaning depends on the object around it, such as the `name` of a customer. */
function byOwner(word: string, { names, fields }: ExampleRecord): Match | undefined {
  if (!OWNED_WORDS.has(word)) return undefined;
  const shown = ["name", "state", "region"].includes(word)
    ? TELLING_FIELDS.filter(([, telling]) => [...fields].some((field) => telling.test(field)))
    : [];
  for (const kind of [...names.flatMap(kindsOf), ...shown.map(([each]) => each)]) {
    const term = TERMS.get(`${kind}.${word}`) ?? TERMS.get(`${kind} ${word}`);
    if (term) return { term, words: [kind, word], qualifier: "" };
  }
  return undefined;
}

function* matches(
  { names, owner }: Subject,
  format: string | undefined,
): Generator<Match | null | undefined> {
  if (format !== undefined) {
    const isStandard = isSampledFormat(format) || format === "binary";
    if (isStandard && !FORMATS_WITH_TERMS.includes(format)) return;
    // The format's words are added to the name: an `avatar` with the format `uri` is looked up as
    // `avatar uri`.
    const own = split(format);
    for (const words of names.map(split)) {
      const stem = words.filter((word) => ![...own, "url", "at", "on", "date", "time"].includes(word));
      if (own[0] === "date") yield byEnding(words);
      yield byEnding([...stem, ...own]);
    }
    if (isStandard) return;
  }
  for (const name of names) {
    const [word, another] = split(name);
    if (owner && word !== undefined && another === undefined) yield byOwner(word, owner);
    yield byName(name);
  }
}

/**
 * Gives realistic values to fields with well-known names. Use one instance per example, so that its people
 * differ.
 */
export class RealisticValues {
  readonly #counts = new Map<string, number>();
  readonly #things = new Map<ExampleRecord | undefined, Map<string, number>>();

  /**
   * A value that suits the field's name. Undefined if the name is unknown, or no value fits the type and
   * limits.
   */
  valueFor(type: string, limits: readonly Limits[], subject: Subject): string | number | undefined {
    const format = type === "string" ? limits.findLast((each) => each.format)?.format : undefined;
    const hasPattern = limits.some(({ pattern }) => pattern !== undefined);
    const fits = (value: string | number): boolean =>
      typeof value === "string"
        ? !(hasPattern && value.length > LONGEST_FOR_PATTERN) && withinLimits(value, limits)
        : (type === "number" || Number.isInteger(value)) &&
          withinLimits(value, limits) &&
          dividesInBinary(value, limits);
    for (const match of matches(subject, format)) {
      if (!match) continue;
      const values = match.term.values(this.#numberOf(match, subject), match.words.join(" "));
      const typed =
        type === "string" ? values.map(String) : values.filter((each) => typeof each === "number");
      const value = typed.find(fits);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** The index of the person, place or other thing that a field describes, so that related fields agree. */
  #numberOf({ term: { topic }, qualifier }: Match, { owner, nth }: Subject): number {
    const things = memo(this.#things, owner, () => new Map());
    return memo(things, `${topic} ${qualifier} ${nth}`, () => {
      const count = this.#counts.get(topic) ?? 0;
      this.#counts.set(topic, count + 1);
      return count;
    });
  }
}
