// Decides from the syntax tree alone whether a rule describes a value. It follows docs/language.md
// and shares only the parser with the compiler.
import { parseFile } from "../../../src/dictionary/syntax/parse.js";
import { readConstraints } from "./constraints.js";
import { patchOf } from "./patches.js";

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

function any(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(true)) return true;
  return verdicts.includes(undefined) ? undefined : false;
}

const bare = (node) => (node.kind === "group" ? bare(node.inner) : node);
export const branches = (node) =>
  bare(node).kind === "choice" ? bare(node).items.flatMap(branches) : [bare(node)];

const isMap = (node) => node.name === "map" && node.arguments?.length > 0;

/** Asks about each node once: the answers depend on the dictionary alone, and every value needs them again. */
function perNode<T>(answer: (node) => T): (node) => T {
  const known = new Map<unknown, T>();
  return (node) => (known.has(node) ? known : known.set(node, answer(node))).get(node)!;
}

/** The JSON that a rule describes, which for a message is its body. */
function bodyOfMessage(rule) {
  const isPlaced = (member) => (member.kind === "optional" ? member.inner : member).kind === "placed";
  if (rule.kind !== "sequence" || !rule.items.some(isPlaced)) return rule;
  const body = rule.items.find(({ place }) => place === "body");
  return body?.inner ?? { ...rule, items: rule.items.filter((member) => !isPlaced(member)) };
}

/** A copy of a generic's body, in which each parameter is a name that knows its argument. */
function withArguments(node, given: Map<string, unknown>) {
  const copy = { ...node };
  if (node.kind === "name" && given.has(node.name)) copy.argument = given.get(node.name);
  if (node.inner) copy.inner = withArguments(node.inner, given);
  for (const key of ["items", "arguments"])
    copy[key] &&= node[key].map((child) => withArguments(child, given));
  return copy;
}

export class Interpreter {
  readonly rules = new Map<string, any>();
  /** Whether two branches have described one value. `null` and an enum's values may stand twice. */
  sawAmbiguity = false;
  private readonly verdicts = new Map<unknown, Map<string, Verdict>>();
  private readonly closed = new Set<any>();
  private readonly limits = new Map<any, (value: unknown) => boolean>();
  private readonly wrapping = new Set<any>();
  private readonly unwrapping = new Set<any>();
  /** The choices with `any_of`, `one_of` or `@discriminator`, and which of these each has. */
  private readonly asWritten = new Map<any, string>();
  private readonly readOnly = new Set<any>();
  private readonly generics = new Map<string, any>();

  constructor(
    text: string,
    private readonly allClosed = false,
  ) {
    const lines = text.split("\n");
    for (const { name, parameters, body: written } of parseFile({ path: "", text }).value.rules) {
      if (parameters) {
        this.generics.set(name, { parameters, body: written });
        continue;
      }
      const body = bodyOfMessage(written);
      this.rules.set(name, body);
      const line = lines.find((one) => one.startsWith(`${name} =`))!;
      this.limits.set(body, readConstraints(line));
      if (line.includes("named_wrapper_oneof")) this.wrapping.add(body);
      if (/bare_oneof|any_of|one_of|@discriminator/.test(line)) this.unwrapping.add(body);
      const [role] = /any_of|one_of/.exec(line) ?? /@discriminator/.exec(line) ?? [];
      if (body.kind === "choice" && role) this.asWritten.set(body, role);
      if (line.includes("readOnly=true")) this.readOnly.add(body);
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
    if (this.unwrapping.has(choice) || rest.every((branch) => this.kind(branch) === "enum")) return listed;
    const named = rest.filter(
      (one) => one.kind !== "spread" && this.meaning(one) && /enum|plain/.test(this.kind(one)),
    );
    const hasObject = rest.some((branch) => /record|choice/.test(this.kind(branch)));
    return listed.map((branch) =>
      named.includes(branch) && (hasObject || named.length > 1) ? wrap(branch) : branch,
    );
  });

  /** The name and the value of a member that is one field. */
  readonly field = perNode((member): [string, any] | undefined => {
    if (member.kind === "name" || member.kind === "application") return [member.name, member];
    if (member.kind === "label") return [member.label, member.inner];
    if (member.kind !== "list") return undefined;
    const item = bare(member.inner);
    return [
      (item.kind !== "spread" && this.meaning(item)) || item.kind === "application"
        ? `${item.name}s`
        : "items",
      member,
    ];
  });

  /** What a rule's name, a parameter or a use of a generic stands for; nothing for a type, a map or any other node. */
  readonly meaning = perNode((node) => {
    if (!node.arguments?.length) return node.argument ?? this.rules.get(node.name);
    if (isMap(node)) return undefined;
    if (node.name === "patch") return this.patchOf([this.meaning(node.arguments[0])]);
    if (node.name === "partial") {
      const whole = this.meaning(node.arguments[0]);
      const record = {
        kind: "sequence",
        items: this.members(whole).map((inner) => ({ kind: "optional", inner })),
      };
      if (this.closed.has(whole)) this.closed.add(record);
      return record;
    }
    const { parameters, body } = this.generics.get(node.name);
    return withArguments(body, new Map(parameters.map(({ name }, at) => [name, node.arguments[at]])));
  });

  /** What a field of a patch takes besides `null`: one patch for all its records, and its other types whole. */
  readonly patchOptions = perNode(({ of }): any[] => {
    const leaves = of.flatMap((type) => this.leaves(type));
    const whole = leaves.filter((leaf) => this.kind(leaf) !== "record");
    const records = new Set(leaves.flatMap((leaf) => (whole.includes(leaf) ? [] : (leaf.records ?? leaf))));
    return records.size > 0 ? [this.patchOf([...records]), ...whole] : of;
  });

  isReadOnly(written): boolean {
    const [node, other] = branches(written).filter((branch) => branch.name !== "null");
    const meant = node && !other && node.kind === "name" && this.meaning(node);
    return this.readOnly.has(written) || (Boolean(meant) && this.isReadOnly(meant));
  }

  /** The members that a spread brings in, as one record. A map brings none. */
  readonly spreadTarget = perNode((node) => {
    const isKept = (member) => !node.omissions.some(({ field }) => field === this.field(member)?.[0]);
    return { kind: "sequence", items: isMap(node) ? [] : this.members(this.meaning(node)).filter(isKept) };
  });

  /** The type of the fields that a record or a map does not declare. */
  rest(node) {
    return (node.kind === "sequence" ? node.items : [node]).find(
      (one) => isMap(one) && (one === node || one.kind === "spread"),
    )?.arguments[0];
  }

  private patchOf(records: any[]) {
    const patch = patchOf(this, records);
    if (records.every((record) => this.closed.has(record.wraps ?? record))) this.closed.add(patch);
    return patch;
  }

  /** The records among a type's branches at any depth, and the other branches. */
  private leaves(written): any[] {
    const node = bare(written);
    if (node.kind === "patched") return this.patchOptions(node).flatMap((option) => this.leaves(option));
    if (!/record|choice/.test(this.kind(node))) return [node];
    if (node.kind === "choice") return this.sent(node).flatMap((branch) => this.leaves(branch));
    return node.kind !== "spread" && this.meaning(node) ? this.leaves(this.meaning(node)) : [node];
  }

  private members(written): any[] {
    const node = bare(written);
    if (node.kind === "spread") return this.spreadTarget(node).items;
    return node.kind === "sequence" ? node.items.flatMap((item) => this.members(item)) : [node];
  }

  private closeAll(node) {
    this.closed.add(node);
    for (const child of node.items ?? node.arguments ?? (node.inner ? [node.inner] : []))
      this.closeAll(child);
  }

  private readonly kind = perNode((written): string => {
    const node = bare(written);
    if (node.kind !== "spread" && this.meaning(node)) return this.kind(this.meaning(node));
    if (node.kind === "name") return node.name === "null" ? "null" : "plain";
    if (node.kind !== "choice") return { literal: "enum", list: "plain" }[node.kind] ?? "record";
    if (this.wrapping.has(node) || this.asWritten.has(node)) return "choice";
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
    if (node.kind === "name" || node.kind === "application")
      return this.meaning(node) ? this.declared(this.meaning(node)) : [];
    if (node.kind === "choice") return this.sent(node).flatMap((branch) => this.declared(branch));
    return node.kind === "literal" || node.kind === "list" ? [] : this.memberNames(node);
  });

  /** Whether a map accepts the value, among the branches at any depth. A map declares every field. */
  private isTakenByMap(written, value): Verdict {
    const node = bare(written);
    if (this.limits.get(written)?.(value) === false) return false;
    if (node.kind !== "spread" && this.meaning(node)) return this.isTakenByMap(this.meaning(node), value);
    if (this.asWritten.has(node))
      return this.leaves(node).some((leaf) => this.rest(leaf)) && this.value(node, value);
    if (node.kind === "choice") return any(this.sent(node).map((branch) => this.isTakenByMap(branch, value)));
    return this.rest(node) !== undefined && this.value(node, value);
  }

  private value(node, value): Verdict {
    if (this.limits.get(node)?.(value) === false) return false;
    switch (node.kind) {
      case "name":
        if (node.argument) return this.value(node.argument, value);
        return this.rules.has(node.name) ? this.accepts(node.name, value) : TYPES[node.name](value);
      case "application":
        if (!isMap(node)) return this.value(this.meaning(node), value);
        return isObject(value) && all(Object.values(value).map((held) => this.value(this.rest(node), held)));
      case "literal":
        return node.value === value;
      case "group":
        return this.value(node.inner, value);
      case "list":
        if (!Array.isArray(value) || value.length < node.min || value.length > node.max) return false;
        return all(value.map((item) => this.value(node.inner, item)));
      case "patched":
        if (value !== null) return any(this.patchOptions(node).map((option) => this.value(option, value)));
        // The schema cannot leave out a field whose only value is `null`.
        return node.isRemovable || (node.of.some((type) => this.kind(type) === "null") ? undefined : false);
      case "choice":
        if (this.asWritten.has(node)) return this.choiceAsWritten(node, value);
        return this.choice(
          this.sent(node),
          value,
          (one) => this.value(one, value),
          (one) => this.declared(one),
          (one) => this.isTakenByMap(one, value),
        );
    }
    if (!isObject(value)) return false;
    const others = Object.keys(value).filter((key) => !this.memberNames(node).includes(key));
    const rest = this.rest(node);
    if (rest) return all([this.member(node, value), ...others.map((key) => this.value(rest, value[key]))]);
    const isClosed = this.allClosed || this.closed.has(node.wraps ?? node);
    return !(isClosed && others.length > 0) && this.member(node, value);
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

  private choiceAsWritten(node, value): Verdict {
    const verdicts = branches(node).map((branch) => this.value(branch, value));
    const accepting = verdicts.filter(Boolean).length;
    if (this.asWritten.get(node) === "any_of") return any(verdicts);
    // With no role it is a `oneOf` or an `anyOf`, which differ only on a value that no branch describes.
    if (this.asWritten.get(node) === "@discriminator") {
      const isDescribed = this.choice(
        branches(node),
        value,
        (one) => this.value(one, value),
        (one) => this.declared(one),
        undefined,
        false,
      );
      return isDescribed || (any(verdicts) === false ? false : undefined);
    }
    return accepting < 2 && verdicts.includes(undefined) ? undefined : accepting === 1;
  }

  private choice(
    options,
    value,
    accepts,
    declared,
    isTakenByMap: (one) => Verdict = () => false,
    isWatched = true,
  ): Verdict {
    const contested = isObject(value)
      ? Object.keys(value).filter((name) => options.some((one) => declared(one).includes(name)))
      : [];
    const verdicts: Verdict[] = options.map(accepts);
    const describing = options.map((one, at) =>
      all([verdicts[at], contested.every((name) => declared(one).includes(name)) || isTakenByMap(one)]),
    );
    const joinsEnums =
      !isObject(value) && options.every((one, at) => !verdicts[at] || this.kind(one) === "enum");
    if (isWatched && value !== null && !joinsEnums && describing.filter(Boolean).length > 1)
      this.sawAmbiguity = true;
    if (describing.includes(true)) return true;
    if (verdicts.every((verdict) => verdict === false)) return false;
    return verdicts.filter(Boolean).length > 1 && !describing.includes(undefined) ? false : undefined;
  }
}
