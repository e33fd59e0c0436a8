import type { Span } from "../findings/source.js";
import type { Json, JsonPrimitive } from "../json/json.js";
import type { Limits } from "../schema/limits.js";
import type { Method } from "../spec/routes.js";
import type { MessagePlace } from "./syntax/tree.js";

/** The config's `language`. Version 2 changes a few meanings, which a released dictionary must keep. */
export type Language = 1 | 2;

/** A value, and the line that gave it. */
export interface Written<T> {
  readonly value: T;
  readonly span: Span;
}

export type Hint = { readonly span: Span } & (
  | { readonly kind: "static"; readonly text: string }
  | { readonly kind: "example"; readonly value: Json }
  | { readonly kind: "random_int"; readonly low: number; readonly high: number }
  | { readonly kind: "faker"; readonly method: string }
  | { readonly kind: "aba_routing_number" }
);

/** The `x-` keys of a schema, a parameter or an operation. */
export type Extensions = Readonly<Record<`x-${string}`, Written<Json>>>;

/** A parameter's `@style`: OpenAPI's `style`, `explode` and flags. */
export interface Style {
  readonly style: string;
  readonly explode?: boolean;
  /** Which of `allowReserved` and `allowEmptyValue` are set. */
  readonly flags: readonly string[];
  readonly span: Span;
}

/** A named example. */
export interface Sample extends Written<Json> {
  readonly name: string;
  readonly summary?: string;
}

export type ExternalDocs = Written<{ readonly url: string; readonly description?: string }>;

/** A `@discriminator`, which names the field whose value says which rule a JSON value belongs to. */
export interface Mapping {
  readonly field: string;
  /** The tag of each rule. The written `tag=rule` pairs come first, and the rest once all types are known. */
  readonly tags: { readonly tag: string; readonly rule: string }[];
  readonly span: Span;
}

/** What `@structural` and `@discriminator` may say of a choice, be it a rule or the value of a field. */
export interface ChoiceShape {
  /** The span of `@structural bare_oneof`, with which no branch is sent as `{"name": value}`. */
  bare?: Span;
  /** The keyword that `@structural any_of` or `one_of` asks for. */
  keyword?: Written<"anyOf" | "oneOf">;
  mapping?: Mapping;
}

/** The annotations `@audience`, `@added` and `@removed`, which say which editions have a part. */
export interface Marks {
  readonly audience?: Written<readonly string[]>;
  readonly added?: Written<string>;
  readonly removed?: Written<string>;
}

/**
 * A rule, member, branch or endpoint that editions may hide. Its `@x-internal` and `@x-audience` name
 * audiences too.
 */
export interface Marked {
  marks?: Marks;
  extensions?: Extensions;
}

/** What comments say about a rule, a field or a branch. */
export interface Notes {
  description?: Written<string>;
  /** Whether the description is from `@doc`, and not from prose. */
  hasDoc?: boolean;
  limits?: Limits;
  limitSpans?: { [Key in keyof Limits]?: Span };
  /** The digits of a numeric default as they are written, such as `1.10`. */
  defaultDigits?: string;
  hint?: Hint;
  deprecated?: Span;
  title?: Written<string>;
  extensions?: Extensions;
  style?: Style;
  contentType?: Written<string>;
  samples?: readonly Sample[];
  externalDocs?: ExternalDocs;
  xml?: Written<Json>;
  /** The words of `@loose`, each with its span. */
  loose?: { readonly [Spelling in "type" | "null" | "ref"]?: Span };
  /** The `@structural` and `@discriminator` beside a field. Set only on the choice that is its value. */
  shape?: ChoiceShape;
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
  readonly notes?: Notes;
}

export interface Scalar extends Node<"scalar"> {
  readonly type: "string" | "integer" | "number" | "boolean" | "object" | "null" | "any";
  readonly format?: string;
  /** For a string that holds JSON: the type of that JSON. */
  readonly content?: Type;
}

export interface EnumValue extends Written<JsonPrimitive> {
  readonly description?: Written<string>;
}

export interface Enum extends Node<"enum"> {
  readonly values: readonly EnumValue[];
}

export interface RuleReference extends Node<"reference"> {
  readonly rule: string;
}

export interface ListType extends Node<"list"> {
  readonly item: Type;
  readonly min: number;
  readonly max: number;
}

export interface RecordType extends Node<"record"> {
  readonly members: readonly Member[];
  readonly closed: boolean;
  /** The type of each field that the members do not declare. A map has this and no members. */
  readonly rest?: Type;
  /** For `all_of`: the rules that the record spreads, and the members that it adds. `members` has all. */
  readonly inheritance?: { readonly parents: readonly RuleReference[]; readonly own: readonly Member[] };
  /** For a merge patch: the records that it is applied to. */
  readonly patchOf?: readonly RecordType[];
  /** The `@discriminator` of a parent of `all_of` records. */
  readonly mapping?: Mapping;
  /** The record's `@mutual_exclusion` and `@valid_combinations`, filled in once all types are known. */
  readonly conditions: Condition[];
}

/** A choice. Names that are sent as keys are records by now, and `null` is a branch like any other. */
export interface ChoiceType extends Node<"choice"> {
  readonly branches: readonly Type[];
  /** For `discriminated_oneof`: the field whose value alone selects the branch. */
  readonly discriminator?: Written<string>;
  /** Set if the choice is written with this keyword and with its branches just as they are. */
  readonly keyword?: "anyOf" | "oneOf";
  readonly mapping?: Mapping;
}

export type Type = Scalar | Enum | RuleReference | ListType | RecordType | ChoiceType;

export interface Field {
  readonly kind: "field";
  /** The field's name as it is sent. */
  readonly name: string;
  /** The name before `@case` and `fieldCase` respell it. Missing if they do not apply. */
  readonly written?: string;
  readonly value: Type;
  readonly span: Span;
  /** The rule that the field is written in, which a spread does not change. */
  readonly declaredIn?: string;
  /** Where an `all_of` record narrows the field: the types that its parents give it, which hold too. */
  readonly inherited?: readonly Type[];
  /** Where the field is sent, such as `query`. Set only in a message. */
  readonly place?: Written<MessagePlace>;
  /** Whether `patch<r>` made the field, so that `null` means its removal. */
  readonly isPatch?: true;
}

/** A group in `[ ]`: a value has all of the members, or none of their fields. */
export interface OptionalGroup {
  readonly kind: "optional";
  readonly members: readonly Member[];
  readonly span: Span;
}

export interface InlineBranch {
  readonly members: readonly Member[];
  readonly description?: Written<string>;
  readonly span: Span;
}

/** A choice among a record's members: a value has one branch's, and no field that only the others declare. */
export interface InlineChoice {
  readonly kind: "inline-choice";
  readonly branches: readonly InlineBranch[];
  readonly span: Span;
}

/** A member of a record. No two members of one list share a field, though two branches of one choice may. */
export type Member = Field | OptionalGroup | InlineChoice;

export interface Exclusion {
  readonly kind: "exclusion";
  readonly fields: readonly string[];
  readonly span: Span;
}

/**
 * A line of `@valid_combinations`: while the field `when` holds `is`, the field `then` is absent or holds one
 * of `allowed`.
 */
export interface Combination {
  readonly kind: "combination";
  readonly when: string;
  readonly is: JsonPrimitive;
  readonly then: string;
  readonly allowed: readonly JsonPrimitive[];
  readonly span: Span;
}

export type Condition = Exclusion | Combination;

export interface Rule {
  readonly name: string;
  /** The span of the rule's name. */
  readonly span: Span;
  readonly type: Type;
  /** The component's name from `@name`. */
  readonly componentName?: Written<string>;
}

export type ParameterPlace = Exclude<MessagePlace, "body">;

/** A body in one media type. */
export interface Body {
  /** The media type that is written. Missing if the type decides it. */
  readonly mediaType?: string;
  /** Whether the body is JSON even if its type is `binary`, since no `body` stands in front of it. */
  readonly isJson?: true;
  readonly declaredIn?: string;
  readonly type: Type;
  readonly span: Span;
}

/** A request or a response: a rule whose members have places such as `query`, and so is no JSON value. */
export interface Message {
  readonly name: string;
  readonly span: Span;
  readonly notes: Notes;
  /** The message's parameters, by place (`path`, `query`, `header` or `cookie`). */
  readonly parameters: ReadonlyMap<ParameterPlace, RecordType>;
  /** The members with no place, such as `query` or `body`, written before them. */
  readonly fields?: RecordType;
  /** One body for each media type that is offered. */
  readonly bodies: readonly Body[];
  readonly requiresBody: boolean;
  /** The component's name from `@name`. */
  readonly componentName?: Written<string>;
}

/** The schemes that a caller needs together, each with its scopes. With none, anyone may call. */
export type SecurityAlternative = Written<ReadonlyMap<string, readonly string[]>>;

/** The rule that is the body of the 200 which an endpoint gets if it states no 2xx. */
export const SUCCESS_RULE = "standardResponse";

export interface DeclaredResponse {
  readonly status: string;
  readonly rule?: string;
  readonly description?: string;
  readonly span: Span;
}

/** An `Endpoint:` or `Webhook:` line, with what its annotations say. */
export interface Endpoint {
  readonly kind: "endpoint" | "webhook";
  readonly method: Method | "query";
  /** The path, or the event's name. */
  readonly route: string;
  readonly span: Span;
  /** The request's rule; missing after `@request none`. */
  rule?: string;
  summary?: Written<string>;
  description?: Written<string>;
  operationId?: Written<string>;
  deprecated?: Span;
  extensions?: Extensions;
  marks?: Marks;
  /** Whether the endpoint takes the next rule as its request although a blank line parts them. */
  isApart?: boolean;
  readonly security: SecurityAlternative[];
  readonly tags: Written<string>[];
  readonly responses: DeclaredResponse[];
  externalDocs?: ExternalDocs;
  readonly servers: Written<Json>[];
  readonly samples: Sample[];
  /** The endpoint's `@callback`s, each with a webhook's name and the address that it is sent to. */
  readonly callbacks: Written<{ readonly name: string; readonly expression: string }>[];
  /** The messages whose parameters `@with` adds. A later one wins over an earlier. */
  readonly with: Written<string>[];
  /** The statuses and messages of `@without`. Once defaults are applied, only the statuses are left. */
  readonly without: Written<string>[];
  /** For each annotation that comes from defaults, by its span, the span of that `@defaults` line. */
  readonly inherited?: ReadonlyMap<Span, Span>;
}

/** The rules and messages that an endpoint names in its request, its `@with` and its responses. */
export function rulesNamedBy(endpoint: Endpoint): string[] {
  return [endpoint, ...endpoint.responses]
    .flatMap(({ rule }) => rule ?? [])
    .concat(endpoint.with.map(({ value }) => value));
}

export function sendsQuery({ method }: { readonly method: string }): boolean {
  return method === "get" || method === "head" || method === "delete";
}

/** A line of `@http_error_map`. */
export interface ErrorStatus {
  readonly status: string;
  readonly errorType?: string;
  readonly codes: readonly string[];
  readonly span: Span;
}

/** An entry of `@error_examples`. */
export interface ErrorExample {
  readonly status?: string;
  readonly code: string;
  readonly span: Span;
  summary?: Written<string>;
  message?: Written<string>;
  details?: Written<string>;
}
