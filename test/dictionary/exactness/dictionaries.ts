import fc from "fast-check";
import { writeConstraints, type Limited } from "./constraints.js";

/** Few names, so that branches often share fields. */
export const LABELS = ["a", "b", "c", "d", "e"];
const LITERALS = ['"x"', '"y"', "1", "2", "true"];
const RULES = ["r0", "r1", "r2", "r3", "r4"];
/** The one generic's name, and its parameter's. */
const [GENERIC, PARAMETER] = ["g", "p"];
const TYPES = ["string", "integer", "integer", "number", "boolean", "object"];

type Random = (below: number) => number;

export const pick = <T>(random: Random, options: readonly T[]) => options[random(options.length)]!;

/** Draws from a list of numbers that fast-check can shrink; when it runs out, the simplest form is drawn. */
export const randomness = fc
  .array(fc.noBias(fc.nat(9999)), { minLength: 400, maxLength: 400 })
  .map((numbers) => () => {
    let at = 0;
    return ((below) => (numbers[at++] ?? 0) % below) as Random;
  });

/** Writes one rule. It may name any rule inside a record or a list, and only later ones where no value nests. */
class RuleWriter {
  /** A closed rule cannot spread a map. */
  private isClosed = false;

  constructor(
    private readonly random: Random,
    private readonly later: string[],
    /** Each with its first field, which is in no group. */
    private readonly laterRecords: [rule: string, field: string][],
    private readonly limited: Map<string, Limited>,
  ) {}

  body(name: string): string {
    const choice = () => this.choice(1 + Number(this.random(3) === 0), this.later);
    const record = () => this.record(1 + Number(this.random(3) === 0));
    const wrapped = () => `${this.later.slice(0, 3).join(" | ")} ; (* @structural named_wrapper_oneof *)`;
    const form = this.random(14);
    this.isClosed = form === 8;
    if (form === 0) return `${this.term(1, this.later)} ;`;
    if (form === 1 || form > 11) return this.withLimits(name);
    if (form === 2 && this.later.length > 1) return wrapped();
    if (form === 9 && this.laterRecords.length > 0) return `${this.spread()} + [ j: boolean ] ;`;
    if ((form === 10 || form === 7) && this.laterRecords.length > 0) return this.madeFromRecord();
    const role =
      form === 3
        ? this.one(["bare_oneof", "any_of", "one_of"])
        : form === 4 && this.one(["", "any_of", "one_of"]);
    if (form < 8) return `${choice()} ;${role ? ` (* @structural ${role} *)` : ""}`;
    return `${record()} ;${form === 8 ? " (* @closed *)" : ""}`;
  }

  /** Two rules that a tag tells apart, as branches or as children, and a choice that holds them. */
  family(): [rule: string, body: string][] {
    const own = () => this.members(1, [...LABELS]);
    const holder: [string, string] = ["holder", `tagged | ${this.choice(1, RULES)} ;`];
    if (this.random(2) === 0) {
      const child = () => `...tagged + ${this.field(1, [...LABELS])} ; (* @structural all_of *)`;
      return [
        ["tagged", `k: string + [ l: integer ] ; (* @discriminator k x=t0 *)`],
        ["t0", child()],
        ["t1", child()],
        holder,
      ];
    }
    const role = this.one(["", " (* @structural any_of *)"]);
    return [
      ["tagged", `t0 | t1${this.one(["", " | null"])} ; (* @discriminator k x=t0 *)${role}`],
      ["t0", `k: ${this.one(['"x"', "string"])} + ${own()} ;`],
      ["t1", `k: ${this.one(['"y"', "string"])} + ${own()} ;`],
      holder,
    ];
  }

  /** The generic's body. Where it uses itself, it hands its parameter on. */
  generic(): string {
    const form = this.random(4);
    if (form === 0) return `${PARAMETER} | ${this.choice(1, [])} ;`;
    const own = this.one([PARAMETER, `[ ${PARAMETER} ]`, `{ ${PARAMETER} }`, `h: map<${PARAMETER}>`]);
    return `${own} + ${form === 1 ? `[ ${GENERIC}<${PARAMETER}> ]` : this.members(1, [...LABELS])} ;`;
  }

  /** A request with parameters, whose body is a value or the fields that have no place. */
  message(): string {
    const body = this.random(2) === 0 ? `body ${this.term(1, RULES)}` : this.record(1);
    return `header a: string + [ query b: integer ] + ${body} ;`;
  }

  /** A scalar, a list, a map, or an alias that adds to the limits of a later rule. A date takes no more. */
  private withLimits(name: string) {
    const bases: [string, Limited][] = [
      ["integer", "integer"],
      ["number", "number"],
      ["string", "string"],
      ["string", "string"],
      ["{ integer }", "list"],
      ["map<integer>", "map"],
      ...this.limited,
    ];
    const [base, kind] = this.one(bases);
    let comment = writeConstraints(kind, this.random);
    const isDate = comment.includes('"date"');
    if (isDate && this.limited.has(base)) comment = "";
    if (!isDate) this.limited.set(name, kind);
    return `${base} ; ${comment}`;
  }

  /** A patch, or a child, which may make a field of its parent narrower. */
  private madeFromRecord() {
    const [rule, field] = this.one(this.laterRecords);
    const own = this.one(["", " + j: boolean", " + [ j: boolean + l: 1 ]", ` + [ ${field}: integer ]`]);
    return this.random(2) === 0 ? `patch<${rule}> ;` : `...${rule}${own} ; (* @structural all_of *)`;
  }

  private one<T>(options: readonly T[]) {
    return pick(this.random, options);
  }

  /** A lone name or choice would be no record. */
  private record(depth: number) {
    const members = this.members(depth, [...LABELS, ...RULES]);
    if (this.random(8) === 7 && !this.isClosed) return `${members} + ...map<${this.term(0, RULES)}>`;
    return /^(\w:|\[|\.|\w+ \+ [^{])/.test(members) ? members : `${members} + [ f: boolean ]`;
  }

  private many(least: number, most: number, make: () => string) {
    return Array.from({ length: least + this.random(most - least + 1) }, make).filter(Boolean);
  }

  private term(depth: number, names: string[]): string {
    const form = this.random(depth > 0 ? 12 : 6);
    if (form > 9) return this.application(depth, names);
    if (form < 3) return this.one(TYPES);
    if (form === 3) return this.one(LITERALS);
    if (form < 6) return this.one(names.length > 0 ? names : TYPES);
    if (form === 6)
      return `${this.one(["", "", "1"])}{ ${this.term(depth - 1, RULES)} }${this.one(["", "", "2"])}`;
    return `( ${form === 7 ? this.record(depth - 1) : this.choice(depth - 1, names)} )`;
  }

  private application(depth: number, names: string[]): string {
    const form = this.random(3);
    if (form === 0) return `map<${this.term(depth - 1, RULES)}>`;
    if (form === 1 && this.laterRecords.length > 0)
      return `${this.one(["partial", "patch"])}<${this.one(this.laterRecords)[0]}>`;
    // Within the generic, any argument but its parameter might grow without end.
    return this.later.includes(PARAMETER) ? "map<string>" : `${GENERIC}<${this.term(depth - 1, names)}>`;
  }

  private spread(): string {
    const [rule, field] = this.one(this.laterRecords);
    return this.one([`...${rule}`, `...partial<${rule}>`, `( ...${rule} - ${field} + i: 1 )`]);
  }

  private choice(depth: number, names: string[]): string {
    const branch = () => {
      const form = this.random(10);
      if (form < 4) return `( ${this.record(depth - 1)} )`;
      if (form < 7 && names.length > 0) return this.one(names);
      if (form === 8 && this.random(2) === 1) return this.application(1, names);
      return form === 9 ? "null" : this.term(Math.max(depth - 1, 0), names);
    };
    return this.many(2, 3, branch).join(" | ");
  }

  /** Takes the names that it uses out of `free`, since a record has each field once. */
  private members(depth: number, free: string[]): string {
    const member = () => {
      const form = this.random(depth > 0 ? 12 : 7);
      if (form < 5) return this.field(depth, free);
      if (form < 7) return this.wrap("[", this.field(depth, free, RULES), "]");
      if (form === 7 && this.laterRecords.length > 0) return this.spread();
      return form < 9
        ? this.wrap("[", this.members(depth - 1, free), "]")
        : this.inlineChoice(depth, free, form === 9);
    };
    return this.many(1, 3, member).join(" + ");
  }

  private inlineChoice(depth: number, free: string[], optional: boolean) {
    const shares: string[][] = [];
    const options = this.many(2, 3, () =>
      this.wrap("(", this.members(depth - 1, shares[shares.push([...free]) - 1]!), ")"),
    );
    free.splice(0, Infinity, ...free.filter((name) => shares.every((share) => share.includes(name))));
    return optional ? this.wrap("[", options.join(" | "), "]") : this.wrap("(", options.join(" | "), ")");
  }

  private field(depth: number, free: string[], names = this.random(4) === 0 ? RULES : this.later) {
    const usable = free.filter((name) => LABELS.includes(name) || names.includes(name));
    const name = this.one(this.random(3) > 0 ? usable.slice(0, 3) : usable);
    if (!name) return "";
    free.splice(free.indexOf(name), 1);
    if (LABELS.includes(name))
      return `${name}: ${this.term(Math.max(depth - 1, 0) + this.random(2) * Number(depth > 0), names)}`;
    return this.random(4) === 0 ? `{ ${name} }` : name;
  }

  private wrap(open: string, inner: string, close: string) {
    return inner && `${open} ${inner} ${close}`;
  }
}

/** Five rules and a message, each the body of an endpoint: nested, overlapping and recursive. */
export function writeDictionary(random: Random): string {
  const lines: string[] = [];
  const records: [string, string][] = [];
  const limited = new Map<string, Limited>();
  for (const [index, name] of [...RULES.entries()].reverse()) {
    const body = new RuleWriter(random, RULES.slice(index + 1), [...records], limited).body(name);
    if (/^\w: /.test(body) && !body.includes("...map")) records.push([name, body[0]!]);
    lines.unshift(`(* Endpoint: POST /${name} *)`, `${name} = ${body}`);
  }
  lines.push(`${GENERIC}<${PARAMETER}> = ${new RuleWriter(random, [PARAMETER], [], new Map()).generic()}`);
  lines.push("(* Endpoint: POST /m *)", `m = ${new RuleWriter(random, RULES, records, limited).message()}`);
  for (const [name, body] of random(4) === 3 ? new RuleWriter(random, RULES, [], limited).family() : [])
    lines.push(`(* Endpoint: POST /${name} *)`, `${name} = ${body}`);
  return lines.join("\n");
}
