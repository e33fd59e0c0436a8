import { fieldsOf, isCalled, standingAlone } from "../dictionary/fields.js";
import { isNull, type Leaf } from "../dictionary/meaning/types.js";
import {
  sendsQuery,
  type Condition,
  type Endpoint,
  type Field,
  type Member,
  type Message,
  type Notes,
  type RecordType,
  type Type,
} from "../dictionary/model.js";
import { isObject } from "../json/json.js";
import { routeParameters } from "../spec/routes.js";
import type { Context } from "./context.js";

/** An endpoint's rule, split into its path parameters and its other fields that state no location. */
export interface RequestParts {
  readonly pathFields: readonly Field[];
  readonly rest?: Type;
}

/** The members of a record that are left once the field `name` is known to be present and is taken out. */
function given(name: string, members: readonly Member[]): readonly Member[] {
  const holds = (inner: readonly Member[]): boolean => fieldsOf(inner).some((field) => field.name === name);
  return members.flatMap((member): readonly Member[] => {
    if (!holds([member])) return [member];
    if (member.kind === "field") return [];
    if (member.kind === "optional") return given(name, member.members);
    const branches = member.branches
      .filter((branch) => holds(branch.members))
      .map((branch) => ({ ...branch, members: given(name, branch.members) }));
    return branches.length > 1 ? [{ ...member, branches }] : (branches[0]?.members ?? []);
  });
}

/** A record's description and annotations, with these fields removed from its `@example`. */
function notesWithout({ notes }: RecordType, names: readonly string[]): Notes | undefined {
  const hint = notes?.hint;
  if (hint?.kind !== "example" || !isObject(hint.value)) return notes;
  const value = Object.fromEntries(Object.entries(hint.value).filter(([name]) => !names.includes(name)));
  return { ...notes, hint: { ...hint, value } };
}

function withoutFields(record: RecordType, names: readonly string[]): RecordType {
  const conditions = record.conditions.flatMap((condition): Condition[] => {
    if (condition.kind === "combination") {
      return names.includes(condition.when) || names.includes(condition.then) ? [] : [condition];
    }
    const fields = condition.fields.filter((name) => !names.includes(name));
    return fields.length > 1 ? [{ ...condition, fields }] : [];
  });
  return {
    ...standingAlone(record),
    notes: notesWithout(record, names),
    members: names.reduce((members, name) => given(name, members), record.members),
    conditions,
  };
}

function isRecord({ base }: Leaf): boolean {
  return base.kind === "record";
}

/** Reads a rule that is no record, such as `getJob = jobId ;`, as one field of a path or a query. */
function asField({ dictionary }: Context, rule: string, whole: Type): Field {
  const own = dictionary.types.typeOf(rule);
  if (own.kind === "reference") return { kind: "field", name: own.rule, value: own, span: own.span };
  return { kind: "field", name: rule, value: whole, span: own.span };
}

function leavesOfRequest(context: Context, endpoint: Endpoint, rule: string, whole: Type): readonly Type[] {
  const leaves = context.dictionary.types.leavesOf(whole);
  if (sendsQuery(endpoint) ? leaves.every((leaf) => isRecord(leaf) || isNull(leaf)) : leaves.some(isRecord)) {
    return leaves
      .filter((leaf) => !(sendsQuery(endpoint) && isNull(leaf)))
      .map((leaf) => (isRecord(leaf) ? leaf.base : leaf.type));
  }
  const field = asField(context, rule, whole);
  if (!sendsQuery(endpoint) && !routeParameters(endpoint.route).includes(field.name)) return [];
  return [{ kind: "record", members: [field], closed: false, conditions: [], span: field.span }];
}

/** With `language: 2`, skips an alias: the body of `addNote = note ;` is a `note`, with no added schema. */
function withoutAlias(context: Context, body: Type): Type {
  const { language, types } = context.dictionary;
  const rule = body.kind === "reference" && language > 1 ? types.rules.get(body.rule) : undefined;
  if (rule?.type.kind !== "reference" || rule.componentName) return body;
  const { description, hasDoc, limitSpans, ...others } = rule.type.notes ?? {};
  const { base } = types.resolve(rule.type);
  if ((base.kind !== "record" && base.kind !== "choice") || Object.values(others).some(Boolean)) return body;
  context.inlined.add(rule.name);
  return { ...rule.type, notes: description && { description, hasDoc, limitSpans } };
}

export function splitRequest(context: Context, endpoint: Endpoint): RequestParts {
  const {
    messages,
    types: { rules },
  } = context.dictionary;
  const { rule, span } = endpoint;
  const message = messages.get(rule ?? "");
  const whole: Type | undefined =
    message || rule === undefined ? message?.fields : { kind: "reference", rule, span };
  const leaves = rule !== undefined && whole ? leavesOfRequest(context, endpoint, rule, whole) : [];
  const inPath = (holder: Message | undefined): Field[] =>
    fieldsOf(holder?.parameters.get("path")?.members ?? []);
  const added = endpoint.with.toReversed().flatMap(({ value }) => inPath(messages.get(value)));
  const fields = leaves.flatMap((leaf) => (leaf.kind === "record" ? fieldsOf(leaf.members) : []));
  const taken: string[] = [];
  const pathFields = (endpoint.kind === "webhook" ? [] : routeParameters(endpoint.route)).map(
    (name): Field => {
      const field = [...inPath(message), ...fields, ...added].find((one) => isCalled(one, name));
      if (field && !field.place) taken.push(field.name);
      const value: Type = rules.has(name)
        ? { kind: "reference", rule: name, span }
        : { kind: "scalar", type: "string", span };
      return { kind: "field", value, span, ...field, name };
    },
  );
  if (rule === undefined || !whole || (taken.length === 0 && !sendsQuery(endpoint)))
    return { pathFields, rest: whole && withoutAlias(context, whole) };

  context.inlined.add(rule);
  const branches = leaves.map((leaf) => (leaf.kind === "record" ? withoutFields(leaf, taken) : leaf));
  if (branches.every((branch) => branch.kind === "record" && branch.members.length === 0 && !branch.rest))
    return { pathFields };
  return { pathFields, rest: branches.length === 1 ? branches[0] : { kind: "choice", branches, span } };
}
