// The rules of a dictionary while it is being written.
import { memo } from "../../json/collections.js";
import { entriesAt, getOwn, isObject, type Json } from "../../json/json.js";
import { SchemaChecker } from "../../schema/checker.js";
import type { Operation } from "../../spec/operations.js";
import { PlainForms } from "../schemas/plain-forms.js";
import { Census } from "./census.js";
import { commentsOf, jsonInComment, sampleAnnotations, withMark, type Term } from "./comments.js";
import { uncommented } from "./expression.js";
import { Names } from "./names.js";

/** A rule, an endpoint or a block of defaults, with its comments. */
export interface Entry {
  /** The entry's name, which is the same in each draft of one spec. */
  readonly key: string;
  readonly uses: Set<string>;
  /**
   * The entry's text. Each annotation in it is tagged with a number, by which a compiler error is traced to
   * it.
   */
  text: string;
  /** The operation of an endpoint, or the operations that a `@defaults` block applies to. */
  operations?: readonly Operation[];
}

/** The compiler's errors in earlier drafts of the dictionary, which the next draft avoids. */
export interface Lessons {
  /** The annotations that were errors, each with the part of the spec that it was about. */
  readonly refusedLines: Set<string>;
  /** For each entry's key, how many drafts had some other error in that entry. */
  readonly refusals: Map<string, number>;
}

/** Puts a text in the quotes that it does not contain. Undefined if the language cannot quote it. */
export function quotedText(text: string): string | undefined {
  const quote = ['"', "'"].find((mark) => !text.includes(mark));
  return quote === undefined || /[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text) ? undefined : quote + text + quote;
}

/** The candidates for the name of a rule that has no component in the spec. */
export interface Naming {
  /** Names that suit every use. If none is free, each use gets a rule of its own. */
  readonly shared: readonly string[];
  readonly owner: string;
  readonly words: readonly string[];
}

export class Draft {
  readonly entries: Entry[] = [];
  readonly names: Names;
  /** For each number, the annotation that it tags, in the form that `refusedLines` holds. */
  readonly marked: string[] = [];
  readonly #marks = new Map<string, number>();
  readonly #shared = new Map<string, string>();
  readonly #checkers: readonly SchemaChecker[];
  #current: Entry | undefined;

  constructor(
    readonly forms: PlainForms,
    readonly census: Census,
    readonly lessons: Lessons,
  ) {
    this.names = new Names(entriesAt(forms.root.components, "schemas").map(([name]) => name));
    this.#checkers = (["request", "response"] as const).map((way) => new SchemaChecker(forms.root, way));
  }

  /**
   * Whether an example fits its schema in neither a request nor a response. The compiler would refuse it,
   * which costs a whole new draft.
   */
  isWrongExample(node: Json | undefined, value: Json | undefined): boolean {
    if (!isObject(node) || value === undefined) return false;
    // A non-object is wrong for a schema with `properties` and no `type`: that schema would take any value,
    // but the rule that is written for it takes only objects.
    const form = this.forms.of(node);
    if (!isObject(value) && "properties" in form && !("type" in form || "nullable" in form)) return true;
    return this.#checkers.every((checker) => checker.acceptsIfUsable({ node, path: [] }, value) === false);
  }

  /** Writes `@sample` for each example of a body or parameter that is not wrong. */
  samplesOf(holder: Json | undefined): string[] {
    const values = entriesAt(holder, "examples").map(([, example]) => getOwn(example, "value"));
    return sampleAnnotations(holder).filter(
      (_, at) => !this.isWrongExample(getOwn(holder, "schema"), values[at]),
    );
  }

  /** How many earlier drafts had an error in this entry. Each error makes the next draft of it simpler. */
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

  /**
   * Filters out the annotations that the compiler refused for this part of the spec in an earlier draft. Each
   * that is left gets a number, by which a new error is traced to it.
   */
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

  /**
   * Names the rule that all uses with this `identity` share, writing it at the first use. Undefined if `name`
   * gives none.
   */
  sharedRule(
    identity: string,
    name: () => string | undefined,
    write: (name: string) => Term,
    standIn?: string,
  ): string | undefined {
    const known = this.#shared.get(identity);
    const rule = known ?? name();
    if (rule === undefined) return undefined;
    // The name is stored before the rule is written, since the rule may refer to itself.
    this.#shared.set(identity, rule);
    if (known === undefined) this.addRule(rule, () => write(rule), standIn);
    return this.use(rule);
  }

  /** Names a rule for a part: a shared one if a free name suits every use, and else one for this owner. */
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

/** Writes `@name`, for a rule that cannot have the same name as its component. */
export function nameAnnotation(component: string): string {
  return `@name ${/^[\w.-]+$/.test(component) ? component : jsonInComment(component)}`;
}
