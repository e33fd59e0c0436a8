// Checks that an edition shows all that the server demands of its clients or sends them.
import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { canonical } from "../../json/json.js";
import type { Direction } from "../../schema/direction.js";
import { operationKey } from "../checks/endpoints.js";
import type { Dictionary } from "../dictionary.js";
import { ERROR_RULE } from "../examples/errors.js";
import { fieldsOf, typesInMessage, walkTypes } from "../fields.js";
import { goesOtherWay } from "../meaning/describes.js";
import { isNull } from "../meaning/types.js";
import type { Field, Member, RecordType, Rule, Scalar, Type } from "../model.js";
import { ownResponses } from "../responses.js";

/** The spans of the fields, values and branches that a rule or a message has. */
function spansIn(tops: readonly Type[]): Set<Span> {
  const spans = new Set<Span>();
  for (const top of tops)
    walkTypes(top, (type) => {
      spans.add(type.span);
      const parts = type.kind === "enum" ? type.values : type.kind === "record" ? fieldsOf(type.members) : [];
      for (const { span } of parts) spans.add(span);
    });
  return spans;
}

type Model = Pick<Dictionary, "types" | "messages" | "endpoints">;

function topsOf({ types, messages }: Model, rule: string): Type[] {
  const message = messages.get(rule);
  return message ? typesInMessage(message) : types.rules.has(rule) ? [types.typeOf(rule)] : [];
}

/** Walks the whole dictionary's requests or responses, and reports the parts that the edition lacks. */
class LossFinder {
  readonly findings: Finding[] = [];
  /** The rules still to walk. A set's loop also visits what is added on the way. */
  readonly rules = new Set<string>();
  #kept = new Set<Span>();

  constructor(
    private readonly whole: Model,
    private readonly edition: Model,
    private readonly direction: Direction,
  ) {}

  run(): Finding[] {
    for (const rule of this.rules) {
      const [message, tops] = [this.whole.messages.get(rule), topsOf(this.edition, rule)];
      if (tops.length === 0 && !message) continue;
      this.#kept = spansIn(tops);
      const bodies = message?.bodies.map(({ type }) => type) ?? [];
      for (const type of topsOf(this.whole, rule))
        if (!bodies.includes(type) || this.#kept.has(type.span)) this.#walk(type);
      const [body] = message?.bodies ?? [];
      if (!body || bodies.some(({ span }) => this.#kept.has(span))) continue;
      if (this.direction === "response") this.#unseen(body.span, "This body");
      else if (message?.requiresBody) this.#unsendable(body.span, "This body");
    }
    return this.findings;
  }

  #walk(type: Type): void {
    if (type.kind === "reference") this.rules.add(type.rule);
    if (type.kind === "list") this.#walk(type.item);
    if (type.kind === "enum")
      for (const { value, span } of type.values)
        if (!this.#kept.has(span)) this.#unseen(span, `The value ${canonical(value)}`);
    if (type.kind === "choice")
      for (const branch of type.branches)
        if (branch.kind === "enum" || isNull({ base: branch as Scalar }) || this.#kept.has(branch.span))
          this.#walk(branch);
        else this.#unseen(branch.span, "This branch");
    if (type.kind !== "record") return;
    this.#members(type, type.members, true);
    if (type.rest && this.#kept.has(type.rest.span)) this.#walk(type.rest);
    for (const { rule, tag } of type.mapping?.tags ?? [])
      if (this.edition.types.rules.has(rule)) this.rules.add(rule);
      else this.#lostChild(type, rule, tag);
  }

  #lostChild({ members, mapping }: RecordType, rule: string, tag: string): void {
    this.#unseen((this.whole.types.rules.get(rule) as Rule).span, `The child \`${rule}\``);
    const { types } = this.edition;
    const field = fieldsOf(members).find(({ name }) => name === mapping?.field)?.value;
    const isKept =
      field && this.#kept.has(field.span) && (field.kind !== "reference" || types.rules.has(field.rule));
    const values = (isKept ? this.whole.types.leavesOf(field) : []).flatMap(({ base }) =>
      base.kind === "enum" ? base.values : [],
    );
    const shown =
      field?.kind === "reference" && isKept
        ? spansIn(types.leavesOf(field).map(({ base }) => base))
        : this.#kept;
    for (const { span } of values.filter((each) => String(each.value) === tag && shown.has(each.span)))
      this.findings.push(
        finding("edition-leak", span, `This is the tag of \`${rule}\`, which is hidden.`, {
          remedy: "Mark this value too.",
        }),
      );
  }

  /**
   * Reports the members that clients need and the edition hides. `isTaken` says whether a client of the
   * edition may have to send these members.
   */
  #members(record: RecordType, members: readonly Member[], isTaken: boolean): void {
    const hasKept = (some: readonly Member[]): boolean =>
      fieldsOf(some).some(({ span }) => this.#kept.has(span));
    for (const member of members) {
      if (member.kind === "field") this.#field(record, member, isTaken);
      else if (member.kind === "optional") this.#members(record, member.members, hasKept(member.members));
      else
        for (const branch of member.branches)
          if (hasKept(branch.members) || !isTaken || !hasKept([member]))
            this.#members(record, branch.members, hasKept(branch.members));
          else this.#unseen(branch.span, "This branch");
    }
  }

  #field({ closed, rest }: RecordType, field: Field, isRequired: boolean): void {
    if (goesOtherWay(this.whole.types, field, this.direction)) return;
    if (this.#kept.has(field.span)) return this.#walk(field.value);
    if (this.direction === "request" && isRequired)
      this.#unsendable(field.span, `The required field \`${field.name}\``);
    if (closed || rest)
      this.#unseen(field.span, `The field \`${field.name}\` of a ${closed ? "closed record" : "map"}`);
  }

  #unsendable(span: Span, what: string): void {
    this.findings.push(
      finding("edition-unusable", span, `${what} is hidden, so clients could send nothing valid.`),
    );
  }

  #unseen(span: Span, what: string): void {
    if (this.direction === "response")
      this.findings.push(
        finding("edition-incomplete", span, `${what} is hidden, but clients may still receive it.`),
      );
  }
}

/**
 * Reports what an edition's clients would need but cannot see. `whole` is the same version with every
 * audience.
 */
export function lossesOf(edition: Model & Pick<Dictionary, "errorResponses">, whole: Model): Finding[] {
  const finders = {
    request: new LossFinder(whole, edition, "request"),
    response: new LossFinder(whole, edition, "response"),
  };
  const originals = new Map(whole.endpoints.map((endpoint) => [operationKey(endpoint), endpoint]));
  for (const endpoint of edition.endpoints) {
    // For a webhook the two directions are swapped: the API sends its request, and the client its response.
    const [asking, answering] =
      endpoint.kind === "endpoint"
        ? [finders.request, finders.response]
        : [finders.response, finders.request];
    const { rule, with: added } = originals.get(operationKey(endpoint)) ?? endpoint;
    for (const name of [rule ?? [], added.map(({ value }) => value)].flat()) asking.rules.add(name);
    for (const response of ownResponses(edition, endpoint))
      if (response.rule !== undefined) answering.rules.add(response.rule);
  }
  if (edition.errorResponses.length > 0) finders.response.rules.add(ERROR_RULE);
  return [...finders.request.run(), ...finders.response.run()];
}
