import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { canonical, isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import type { Blocks } from "../annotations/blocks.js";
import { badAnnotation, listed, suggest } from "../annotations/refuse.js";
import { readingsOf, readJson } from "../annotations/values.js";
import { fieldsOf, isCalled, requiredNames } from "../fields.js";
import { describes } from "../meaning/describes.js";
import type { Types } from "../meaning/types.js";
import { responseBodies } from "../media-types.js";
import type { ErrorExample, ErrorStatus, Field, Message, Type, Written } from "../model.js";
import { partThatGoes } from "./direction.js";
import type { Example, Examples } from "./examples.js";
import { fillTokens } from "./tokens.js";

export const ERROR_RULE = "errorResponse";

/** A status of `@http_error_map`, with an example for each of its codes. */
export interface ErrorResponse {
  readonly status: string;
  readonly span: Span;
  readonly examples: readonly (Example & { readonly span: Span })[];
}

interface Context {
  readonly types: Types;
  readonly messages: ReadonlyMap<string, Message>;
  readonly examples: Examples;
  readonly tokens: JsonObject;
  /** For an edition: takes the hidden fields out of a written value. */
  readonly clean?: (value: Json, type: Type) => Json | undefined;
  readonly findings: Finding[];
}

/** Fills the rule `errorResponse` with what the error blocks say. */
class ErrorBodies {
  readonly unknownTokens = new Map<string, Span>();
  private readonly fields: readonly Field[];
  private readonly required: ReadonlySet<string>;

  constructor(
    private readonly type: Type,
    private readonly context: Context,
  ) {
    const { base } = context.types.resolve(type);
    const members = base.kind === "record" ? base.members : [];
    this.fields = fieldsOf(members);
    this.required = new Set(requiredNames(members));
  }

  /**
   * A base for an error's example under this status: its required fields, or all if those alone are not
   * valid.
   */
  private start(status: string): JsonObject {
    const sample = this.context.examples.whole(this.type, ERROR_RULE, { direction: "response", status });
    const all = Object.entries(isObject(sample) ? sample : {});
    const least = Object.fromEntries(all.filter(([name]) => this.required.has(name)));
    return describes(this.context.types, this.type, least) ? least : Object.fromEntries(all);
  }

  make(
    { status, errorType, span }: ErrorStatus,
    code: string | undefined,
    entry?: ErrorExample,
  ): Json | undefined {
    const body = { ...this.start(status) };
    const { message, details } = entry ?? {};
    if (errorType !== undefined) this.fill(body, "errorType", [errorType, ...readingsOf(errorType)], span);
    if (code !== undefined) this.fill(body, "errorCode", [code, ...readingsOf(code)], span);
    if (message) this.fill(body, "errorMessage", [message.value], message.span);
    const written = details && this.readDetails(details);
    const type = this.fields.find((field) => isCalled(field, "errorDetails"))?.value;
    const value =
      written !== undefined && type && this.context.clean ? this.context.clean(written, type) : written;
    if (details && value !== undefined)
      this.fill(body, "errorDetails", [value, canonical(value)], details.span);
    const { types } = this.context;
    return describes(types, this.type, body) ? partThatGoes(types, this.type, body, "response") : undefined;
  }

  private readDetails({ value: text, span }: Written<string>): Json | undefined {
    const { json, unknown } = fillTokens(text, this.context.tokens);
    const value = readJson(json);
    if (value === undefined) {
      this.context.findings.push(
        badAnnotation(span, "`details` is not JSON.", "Write it as JSON on one line."),
      );
    }
    for (const name of unknown) if (!this.unknownTokens.has(name)) this.unknownTokens.set(name, span);
    return unknown.length > 0 ? undefined : value;
  }

  private fill(body: JsonObject, name: string, readings: readonly Json[], span: Span): void {
    const { types, findings } = this.context;
    const field = this.fields.find((one) => isCalled(one, name));
    const value = field && readings.find((reading) => describes(types, field.value, reading));
    if (field && value !== undefined) return setOwn(body, field.name, value);
    if (field) {
      const message = `${canonical(readings[0] ?? null)} is not a value of \`${name}\`.`;
      findings.push(badAnnotation(span, message, `Correct it, or change the rule of \`${name}\`.`));
    } else {
      const message = `\`${ERROR_RULE}\` has no field \`${name}\`, so its examples leave this out.`;
      findings.push(
        finding("unknown-annotation", span, message, { remedy: "Add the field, or remove this part." }),
      );
    }
  }
}

function checkEntries({ errorStatuses, errorExamples }: Blocks, findings: Finding[]): void {
  const seen = new Set<string>();
  const isRepeat = (key: string): boolean => seen.size === seen.add(key).size;
  for (const { status, span } of errorStatuses) {
    if (isRepeat(status))
      findings.push(badAnnotation(span, `The status ${status} is mapped twice.`, "Keep one line."));
  }
  for (const { status, code, span } of errorExamples) {
    const codes = errorStatuses.flatMap((line) =>
      line.status === (status ?? line.status) ? line.codes : [],
    );
    if (!codes.includes(code)) {
      const message = `\`@http_error_map\` does not list \`${code}\`${status ? ` under ${status}` : ""}.`;
      findings.push(
        badAnnotation(span, message, suggest(code, codes, span, "Add it to the `errorCodes` of a status.")),
      );
    } else if (isRepeat(`${status} ${code}`)) {
      findings.push(
        badAnnotation(span, `\`${code}\` has two examples.`, "Keep one, or put a status before each."),
      );
    }
  }
}

export function errorResponses(blocks: Blocks, context: Context): ErrorResponse[] {
  const { findings } = context;
  checkEntries(blocks, findings);
  const [first] = blocks.errorStatuses;
  if (!first) return [];
  const [body] = responseBodies(ERROR_RULE, first.span, context.messages);
  if (!body || !(context.types.rules.has(ERROR_RULE) || context.messages.has(ERROR_RULE))) {
    const message = `\`@http_error_map\` needs a rule \`${ERROR_RULE}\` for the body of these responses.`;
    findings.push(
      badAnnotation(first.span, message, `Add \`${ERROR_RULE} = errorType + errorCode + errorMessage ;\`.`),
    );
    return [];
  }
  const bodies = new ErrorBodies(body.type, context);
  const entries = new Map(blocks.errorExamples.map((entry) => [`${entry.status} ${entry.code}`, entry]));
  const responses = blocks.errorStatuses.map((line) => {
    const examples = (line.codes.length > 0 ? line.codes : [undefined]).flatMap((code) => {
      const entry = entries.get(`${line.status} ${code}`) ?? entries.get(`undefined ${code}`);
      const value = bodies.make(line, code, entry);
      const span = entry?.span ?? line.span;
      if (value) return { name: code ?? "default", summary: entry?.summary?.value, value, span };
      findings.push(
        finding("no-example", span, `\`${ERROR_RULE}\` does not accept this example, so it is left out.`),
      );
      return [];
    });
    return { status: line.status, span: line.span, examples };
  });
  const [span] = bodies.unknownTokens.values();
  if (span) {
    const names = listed(Array.from(bodies.unknownTokens.keys(), (name) => `{${name}}`));
    findings.push(
      finding(
        "unknown-token",
        span,
        `Each \`details\` with a token that has no value is left out: ${names}.`,
      ),
    );
  }
  return responses;
}
