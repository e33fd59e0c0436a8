// The rules of a dictionary while it is being written, and their names.
import { BUILT_INS, isReserved } from "../../dictionary/built-ins.js";
import { inCase } from "../../dictionary/spelling.js";
import { entriesAt } from "../../json/json.js";
import { uniqueNamer } from "../../json/names.js";
import type { PlainForms } from "../schemas/plain-forms.js";
import { commentsOf, type Term } from "./comments.js";

/** A rule or an endpoint, with its comments. */
export interface Entry {
  /** The same in each draft of one spec. */
  readonly key: string;
  readonly uses: Set<string>;
  /** Those in its text. */
  readonly annotations: string[];
  text: string;
  /** Only an endpoint has one. */
  tag?: string;
}

/** What the compiler has said of earlier drafts. */
export interface Lessons {
  /** By an entry's key, the annotations that were errors. */
  readonly refusedLines: Map<string, string[]>;
  /** The keys of entries that had any other error. */
  readonly refusedEntries: Set<string>;
}

/** Is among the refused entries once even the stand-in for that entry was refused. */
export function lastResortKey(key: string): string {
  return `${key} again`;
}

export function isPlainName(name: string): boolean {
  return /^\w+(?:-\w+)*$/.test(name) && !/^\d+$/.test(name) && !isReserved(name);
}

/** Nothing for a text that the language cannot quote. */
export function quotedText(text: string): string | undefined {
  const quote = ['"', "'"].find((mark) => !text.includes(mark));
  return quote === undefined || /[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text) ? undefined : quote + text + quote;
}

function asName(text: string): string {
  const name = text.replace(/\W+/g, "_");
  return isPlainName(name) && name !== "any" ? name : `_${name}_`.replace(/^_(\d+)_$/, "_$1");
}

export class Draft {
  readonly entries: Entry[] = [];
  /** The rule of each component schema. */
  readonly ruleNames = new Map<string, string>();
  readonly #unique: (wanted: string) => string;
  readonly #shared = new Map<string, string>();
  #current: Entry | undefined;

  constructor(
    readonly forms: PlainForms,
    readonly lessons: Lessons,
  ) {
    const names = entriesAt(forms.root.components, "schemas").map(([name]) => name);
    this.#unique = uniqueNamer([...names, ...BUILT_INS.keys(), "none", "standardResponse"]);
    for (const name of names)
      this.ruleNames.set(name, isPlainName(name) && name !== "any" ? name : this.#unique(asName(name)));
  }

  newName(wanted: string): string {
    return this.#unique(isPlainName(wanted) ? wanted : asName(inCase(wanted, "camel")));
  }

  /** Notes that the entry being written names this rule. */
  use(rule: string): string {
    this.#current?.uses.add(rule);
    return rule;
  }

  /** `write` is told whether an earlier draft of the entry was refused. */
  add(key: string, write: (isRefused: boolean) => string, tag?: string): void {
    const [outer, entry] = [this.#current, { key, uses: new Set<string>(), annotations: [], text: "", tag }];
    this.entries.push(entry);
    this.#current = entry;
    entry.text = write(this.lessons.refusedEntries.has(key));
    this.#current = outer;
  }

  /** Those that the compiler has not refused in the entry being written. */
  allowed(annotations: readonly string[]): string[] {
    const refused = this.lessons.refusedLines.get(this.#current?.key ?? "") ?? [];
    const allowed = annotations.filter((line) => !refused.includes(line));
    this.#current?.annotations.push(...allowed);
    return allowed;
  }

  addRule(name: string, write: () => Term, standIn = "any"): void {
    this.add(name, (isRefused) => {
      const rule = isRefused ? { text: standIn, annotations: [] } : write();
      const annotations = this.allowed(rule.annotations);
      return [...commentsOf({ ...rule, annotations }), ruleText(name, rule.text)].join("\n");
    });
  }

  /** A rule that the spec has no schema for. All uses with one `identity` share it. */
  sharedRule(identity: string, wanted: string, write: (name: string) => Term, standIn?: string): string {
    const known = this.#shared.get(identity);
    if (known !== undefined) return this.use(known);
    const name = this.newName(wanted);
    // Before it is written, since a spread can lead back to it.
    this.#shared.set(identity, name);
    this.addRule(name, () => write(name), standIn);
    return this.use(name);
  }

  /** Keeps these rules in the built spec, though nothing refers to them there. */
  reserve(rules: readonly string[]): void {
    const keys = new Set(rules);
    for (const entry of this.entries)
      if (keys.has(entry.key))
        entry.text = `(* @reserved so that it stays a schema of the spec *)\n${entry.text}`;
  }
}

export function ruleText(name: string, body: string): string {
  return body.startsWith("\n") ? `${name} =${body}  ;` : `${name} = ${body} ;`;
}

/** `pet` and `home_address` give `petHomeAddress`. */
export function nameWithin(outer: string, part: string): string {
  return outer + inCase(`x ${part}`, "camel").slice(1).replace(/\W/g, "");
}
