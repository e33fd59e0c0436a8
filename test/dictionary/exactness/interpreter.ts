// Decides from the syntax tree alone whether a rule describes a value. It follows docs/language.md
// and shares only the parser with the compiler.
import { parseFile } from "../../../src/dictionary/syntax/parse.js";
import { readConstraints } from "./constraints.js";

/** `undefined` where the language gives no verdict. */
type Verdict = boolean | undefined;

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

const TYPES = {
  string: (value) => typeof value === "string",
  integer: Number.isInteger,
  number: (value) => typeof value === "number",
  boolean: (value) => typeof value === "boolean",
  null: (value) => value === null,
  object: isObject,
};

function all(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

const bare = (node) => (node.kind === "group" ? bare(node.inner) : node);
export const branches = (node) =>
  bare(node).kind === "choice" ? bare(node).items.flatMap(branches) : [bare(node)];

/** Asks about each node once: the answers depend on the dictionary alone, and every value needs them again. */
function perNode<T>(answer: (node) => T): (node) => T {
  const known = new Map<unknown, T>();
  return (node) => (known.has(node) ? known : known.set(node, answer(node))).get(node)!;
}

export class Interpreter {
  readonly rules = new Map<string, any>();
  /** Whether two branches have described one value. `null` and an enum's values may stand twice. */
  sawAmbiguity = false;
  private readonly verdicts = new Map<unknown, Map<string, Verdict>>();
  private readonly closed = new Set<any>();
  private readonly limits = new Map<any, (value: unknown) => boolean>();
  private readonly wrapping = new Set<any>();

  constructor(
    text: string,
    private readonly allClosed = false,
  ) {
    const lines = text.split("\n");
    for (const { name, body } of parseFile({ path: "", text }).value.rules) {
      this.rules.set(name, body);
      const line = lines.find((one) => one.startsWith(`${name} =`))!;
      this.limits.set(body, readConstraints(line));
      if (line.includes("named_wrapper_oneof")) this.wrapping.add(body);
      if (line.includes("@closed")) this.closeAll(body);
    }
  }

  accepts(rule: string, value: unknown): Verdict {
    // Overlapping branches ask about one value again at each level, which would take exponential time.
    const known = this.verdicts.get(value) ?? new Map<string, Verdict>();
    this.verdicts.set(value, known);
    if (!known.has(rule)) known.set(rule, this.value(this.rules.get(rule), value));
    return known.get(rule);
  }

  /** The branches of a choice as they are sent, a name under its own key being a record of that one member. */
  readonly sent = perNode((choice) => {
    const listed = branches(choice);
    const rest = listed.filter((branch) => this.kind(branch) !== "null");
    const wrap = (branch) => ({ kind: "sequence", items: [branch], wraps: choice });
    if (this.wrapping.has(choice))
      return listed.map((branch) => (rest.includes(branch) ? wrap(branch) : branch));
    if (rest.every((branch) => this.kind(branch) === "enum")) return listed;
    const named = rest.filter(
      (one) => this.rules.has(one.name) && one.kind === "name" && /enum|plain/.test(this.kind(one)),
    );
    const hasObject = rest.some((branch) => /record|choice/.test(this.kind(branch)));
    return listed.map((branch) =>
      named.includes(branch) && (hasObject || named.length > 1) ? wrap(branch) : branch,
    );
  });

  /** The name and the value of a member that is one field. */
  readonly field = perNode((member): [string, any] | undefined => {
    if (member.kind === "name") return [member.name, member];
    if (member.kind === "label") return [member.label, member.inner];
    if (member.kind !== "list") return undefined;
    const item = bare(member.inner);
    return [item.kind === "name" && this.rules.has(item.name) ? `${item.name}s` : "items", member];
  });

  spreadTarget(node) {
    const body = bare(this.rules.get(node.name));
    return body.kind === "name" ? this.spreadTarget(body) : body;
  }

  private closeAll(node) {
    this.closed.add(node);
    for (const child of node.items ?? (node.inner ? [node.inner] : [])) this.closeAll(child);
  }

  private readonly kind = perNode((written): string => {
    const node = bare(written);
    if (node.kind === "name") {
      if (this.rules.has(node.name)) return this.kind(this.rules.get(node.name));
      return node.name === "null" ? "null" : "plain";
    }
    if (node.kind !== "choice") return { literal: "enum", list: "plain" }[node.kind] ?? "record";
    if (this.wrapping.has(node)) return "choice";
    const kinds = branches(node).map((branch) => this.kind(branch));
    const rest = kinds.filter((kind) => kind !== "null");
    if (rest.length <= 1) return rest[0] ?? "null";
    return rest.every((kind) => kind === "enum") ? "enum" : "choice";
  });

  private readonly memberNames = perNode((node): string[] => {
    const field = this.field(node);
    if (field) return [field[0]];
    if (node.kind === "spread") return this.memberNames(this.spreadTarget(node));
    return (node.items ?? [node.inner]).flatMap((child) => this.memberNames(child));
  });

  private readonly declared = perNode((written): string[] => {
    const node = bare(written);
    if (node.kind === "name")
      return this.rules.has(node.name) ? this.declared(this.rules.get(node.name)) : [];
    if (node.kind === "choice") return this.sent(node).flatMap((branch) => this.declared(branch));
    return node.kind === "literal" || node.kind === "list" ? [] : this.memberNames(node);
  });

  private value(node, value): Verdict {
    if (this.limits.get(node)?.(value) === false) return false;
    switch (node.kind) {
      case "name":
        return this.rules.has(node.name) ? this.accepts(node.name, value) : TYPES[node.name](value);
      case "literal":
        return node.value === value;
      case "group":
        return this.value(node.inner, value);
      case "list":
        if (!Array.isArray(value) || value.length < node.min || value.length > node.max) return false;
        return all(value.map((item) => this.value(node.inner, item)));
      case "choice":
        return this.choice(
          this.sent(node),
          value,
          (one) => this.value(one, value),
          (one) => this.declared(one),
        );
    }
    if (!isObject(value)) return false;
    const isClosed = this.allClosed || this.closed.has(node.wraps ?? node);
    if (isClosed && Object.keys(value).some((key) => !this.memberNames(node).includes(key))) return false;
    return this.member(node, value);
  }

  private member(node, value): Verdict {
    const field = this.field(node);
    if (field) return Object.hasOwn(value, field[0]) && this.value(field[1], value[field[0]]);
    if (node.kind === "spread") return this.member(this.spreadTarget(node), value);
    if (node.kind === "sequence") return all(node.items.map((item) => this.member(item, value)));
    if (node.kind === "choice") {
      return this.choice(
        branches(node),
        value,
        (one) => this.member(one, value),
        (one) => this.memberNames(one),
      );
    }
    const isLeftOut =
      node.kind === "optional" && !this.memberNames(node).some((name) => Object.hasOwn(value, name));
    return isLeftOut || this.member(node.inner, value);
  }

  private choice(options, value, accepts, declared): Verdict {
    const contested = isObject(value)
      ? Object.keys(value).filter((name) => options.some((one) => declared(one).includes(name)))
      : [];
    const verdicts: Verdict[] = options.map(accepts);
    const describing = verdicts.filter((_, at) =>
      contested.every((name) => declared(options[at]).includes(name)),
    );
    const joinsEnums =
      !isObject(value) && options.every((one, at) => !verdicts[at] || this.kind(one) === "enum");
    if (value !== null && !joinsEnums && describing.filter(Boolean).length > 1) this.sawAmbiguity = true;
    if (describing.includes(true)) return true;
    if (verdicts.every((verdict) => verdict === false)) return false;
    return verdicts.filter(Boolean).length > 1 && !describing.includes(undefined) ? false : undefined;
  }
}
