// The rules of a dictionary while it is being written.
import { memo } from "../../json/collections.js";
import { entriesAt, type Json } from "../../json/json.js";
import type { Operation } from "../../spec/operations.js";
import { PlainForms } from "../schemas/plain-forms.js";
import { Census } from "./census.js";
import { commentsOf, jsonInComment, withMark, type Term } from "./comments.js";
import { uncommented } from "./expression.js";
import { Names } from "./names.js";

/** A rule, an endpoint or a block of defaults, with its comments. */
export interface Entry {
  /** The same in each draft of one spec. */
  readonly key: string;
  readonly uses: Set<string>;
  /** Each annotation in it starts with a mark, which `Draft.allowed` explains. */
  text: string;
  /** For an endpoint, itself. For defaults, the endpoints that they reach. */
  operations?: readonly Operation[];
}

/** What the compiler has said of earlier drafts. */
export interface Lessons {
  /** The annotations that were errors, each with the part of the spec that it was about. */
  readonly refusedLines: Set<string>;
  /** By an entry's key, how often it had any other error. */
  readonly refusals: Map<string, number>;
}

/** Nothing for a text that the language cannot quote. */
export function quotedText(text: string): string | undefined {
  const quote = ['"', "'"].find((mark) => !text.includes(mark));
  return quote === undefined || /[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text) ? undefined : quote + text + quote;
}

/** What a rule that the spec has no schema for may be called. */
export interface Naming {
  /** Names that suit every use. If none is free, each use gets a rule of its own. */
  readonly shared: readonly string[];
  readonly owner: string;
  readonly words: readonly string[];
}

export class Draft {
  readonly entries: Entry[] = [];
  readonly names: Names;
  /** The annotation behind each mark, as `refusedLines` would have it. */
  readonly marked: string[] = [];
  readonly #marks = new Map<string, number>();
  readonly #shared = new Map<string, string>();
  #current: Entry | undefined;

  constructor(
    readonly forms: PlainForms,
    readonly census: Census,
    readonly lessons: Lessons,
  ) {
    this.names = new Names(entriesAt(forms.root.components, "schemas").map(([name]) => name));
  }

  /** How often an entry has been refused. It says less each time. */
  refusalsOf(key: string): number {
    return this.lessons.refusals.get(key) ?? 0;
  }

  /** Notes that the entry being written names this rule. */
  use(rule: string): string {
    this.#current?.uses.add(rule);
    return rule;
  }

  add(key: string, write: (entry: Entry) => string): Entry {
    const [outer, entry] = [this.#current, { key, uses: new Set<string>(), text: "" }];
    this.entries.push(entry);
    this.#current = entry;
    entry.text = write(entry);
    this.#current = outer;
    return entry;
  }

  isRefused(line: string, subject: Json): boolean {
    return (
      this.lessons.refusedLines.size > 0 &&
      this.lessons.refusedLines.has(`${this.census.idOf(subject)} ${line}`)
    );
  }

  /** The annotations that the compiler has not refused for this part of the spec. Each gets a mark, by which an error is traced to it. */
  allowed(annotations: readonly string[], subject: Json): string[] {
    return annotations
      .filter((line) => !this.isRefused(line, subject))
      .map((line) => {
        const key = `${this.census.idOf(subject)} ${line}`;
        return withMark(
          line,
          memo(this.#marks, key, () => this.marked.push(key) - 1),
        );
      });
  }

  addRule(name: string, write: () => Term, standIn = "any", kept: readonly string[] = []): void {
    this.add(name, () => {
      const rule = this.refusalsOf(name) > 1 ? uncommented(standIn) : write();
      return [
        ...commentsOf({ ...rule, annotations: [...kept, ...rule.annotations] }),
        ruleText(name, rule.text),
      ].join("\n");
    });
  }

  /** The rule that all uses with this `identity` share. Nothing if there is none yet and `name` gives none. */
  sharedRule(
    identity: string,
    name: () => string | undefined,
    write: (name: string) => Term,
    standIn?: string,
  ): string | undefined {
    const known = this.#shared.get(identity);
    const rule = known ?? name();
    if (rule === undefined) return undefined;
    // Before it is written, since a part of it can lead back to it.
    this.#shared.set(identity, rule);
    if (known === undefined) this.addRule(rule, () => write(rule), standIn);
    return this.use(rule);
  }

  /** A shared rule if it can have a name that suits every use, and otherwise one for this owner. */
  namedRule(
    identity: string,
    { shared, owner, words }: Naming,
    write: (name: string, isShared: boolean) => Term,
    standIn?: string,
  ): string {
    return (
      this.sharedRule(
        identity,
        () => this.names.firstFree(shared),
        (name) => write(name, true),
        standIn,
      ) ??
      (this.sharedRule(
        `${identity} ${owner} ${words.at(-1)}`,
        () => this.names.within(owner, words),
        (name) => write(name, false),
        standIn,
      ) as string)
    );
  }
}

export function ruleText(name: string, body: string): string {
  return body.startsWith("\n") ? `${name} =${body}  ;` : `${name} = ${body} ;`;
}

/** `@name`, for a rule that cannot be called as its component is. */
export function nameAnnotation(component: string): string {
  return `@name ${/^[\w.-]+$/.test(component) ? component : jsonInComment(component)}`;
}
