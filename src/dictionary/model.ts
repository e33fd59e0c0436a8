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

/** How a parameter is written. */
export interface Style {
  readonly style: string;
  readonly explode?: boolean;
  /** `allowReserved` and `allowEmptyValue`. */
  readonly flags: readonly string[];
  readonly span: Span;
}

/** A named example. */
export interface Sample extends Written<Json> {
  readonly name: string;
  readonly summary?: string;
}

export type ExternalDocs = Written<{ readonly url: string; readonly description?: string }>;

/** `@discriminator`: the field whose value says which rule a value is of. */
export interface Mapping {
  readonly field: string;
  /** At first only the pairs that are written. Each other rule gets its own once all types are known. */
  readonly tags: { readonly tag: string; readonly rule: string }[];
  readonly span: Span;
}

/** What `@structural` and `@discriminator` may say of a choice, be it a rule or the value of a field. */
export interface ChoiceShape {
  /** `bare_oneof`, which sends no name as a key. */
  bare?: Span;
  /** `any_of` or `one_of`. */
  keyword?: Written<"anyOf" | "oneOf">;
  mapping?: Mapping;
}

/** Which editions have a part. */
export interface Marks {
  readonly audience?: Written<readonly string[]>;
  readonly added?: Written<string>;
  readonly removed?: Written<string>;
}

/** A rule, a member, a branch or an endpoint. Its `@x-internal` and `@x-audience` name audiences too. */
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
  /** A default that is a number, as it is written. */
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
  /** From `@loose`. */
  loose?: { readonly [Spelling in "type" | "null" | "ref"]?: Span };
  /** Only on the choice that is a field's value. */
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
  /** For a string that holds JSON: what that JSON is. */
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
  /** For `all_of`: the rules that it spreads, and the members that it has beside theirs. `members` has them all. */
  readonly inheritance?: { readonly parents: readonly RuleReference[]; readonly own: readonly Member[] };
  /** For a merge patch: the records that it is applied to. */
  readonly patchOf?: readonly RecordType[];
  /** Only on a parent. */
  readonly mapping?: Mapping;
  /** Filled in once all types are known. */
  readonly conditions: Condition[];
}

/** Names that are sent under their own key are records by now; `null` is a branch like any other. */
export interface ChoiceType extends Node<"choice"> {
  readonly branches: readonly Type[];
  /** The field whose value alone decides. */
  readonly discriminator?: Written<string>;
  /** The keyword that it is written with, with its branches just as they are. */
  readonly keyword?: "anyOf" | "oneOf";
  readonly mapping?: Mapping;
}

export type Type = Scalar | Enum | RuleReference | ListType | RecordType | ChoiceType;

export interface Field {
  readonly kind: "field";
  /** As it is sent. */
  readonly name: string;
  /** Before `@case` and `fieldCase`; missing if they do not apply to it. */
  readonly written?: string;
  readonly value: Type;
  readonly span: Span;
  /** The rule that it is written in, which a spread does not change. */
  readonly declaredIn?: string;
  /** The types that its parents give it, which hold too, where an `all_of` record narrows it. */
  readonly inherited?: readonly Type[];
  /** Only in a message. */
  readonly place?: Written<MessagePlace>;
  /** Whether `patch<r>` made it, so that its `null` removes the field. */
  readonly isPatch?: true;
}

/** All of the members, or none of their fields. */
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

/** The members of one branch, and no field that only the others declare. */
export interface InlineChoice {
  readonly kind: "inline-choice";
  readonly branches: readonly InlineBranch[];
  readonly span: Span;
}

/** No two members of one list share a field, though two branches of one choice may. */
export type Member = Field | OptionalGroup | InlineChoice;

export interface Exclusion {
  readonly kind: "exclusion";
  readonly fields: readonly string[];
  readonly span: Span;
}

/** While the field `when` holds `is`, the field `then` is absent or holds one of `allowed`. */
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
  /** Of its name. */
  readonly span: Span;
  readonly type: Type;
  /** From `@name`. */
  readonly componentName?: Written<string>;
}

export type ParameterPlace = Exclude<MessagePlace, "body">;

/** A body in one media type. */
export interface Body {
  /** Missing if the type decides it. */
  readonly mediaType?: string;
  /** Whether it is JSON even if its type is `binary`, since no `body` stands in front of it. */
  readonly isJson?: true;
  readonly declaredIn?: string;
  readonly type: Type;
  readonly span: Span;
}

/** A rule whose members have places: a request or a response, and no JSON value. */
export interface Message {
  readonly name: string;
  readonly span: Span;
  readonly notes: Notes;
  /** The members in each place that has any. */
  readonly parameters: ReadonlyMap<ParameterPlace, RecordType>;
  /** The members that have no place. */
  readonly fields?: RecordType;
  /** One for each media type that is offered. */
  readonly bodies: readonly Body[];
  readonly requiresBody: boolean;
  /** From `@name`. */
  readonly componentName?: Written<string>;
}

/** The schemes that a caller needs together, each with its scopes. With none, anyone may call. */
export type SecurityAlternative = Written<ReadonlyMap<string, readonly string[]>>;

/** The response of an endpoint that states no 2xx. */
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
  /** Whether a blank line parts it from the rule that it takes for coming next. */
  isApart?: boolean;
  readonly security: SecurityAlternative[];
  readonly tags: Written<string>[];
  readonly responses: DeclaredResponse[];
  externalDocs?: ExternalDocs;
  readonly servers: Written<Json>[];
  readonly samples: Sample[];
  /** Each names a webhook, and says where that is sent. */
  readonly callbacks: Written<{ readonly name: string; readonly expression: string }>[];
  /** The messages whose parameters it has too. A later one wins over an earlier. */
  readonly with: Written<string>[];
  /** Statuses and messages. Once defaults are applied, only the statuses that it does not have. */
  readonly without: Written<string>[];
  /** For the line of each annotation that it has from defaults, their `@defaults` line. */
  readonly inherited?: ReadonlyMap<Span, Span>;
}

/** The rules and messages of its request, its `@with` and its responses. */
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
