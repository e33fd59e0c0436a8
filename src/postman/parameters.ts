import { textAt, type Json } from "../json/json.js";
import { schemaIn } from "../schema/sampling/sampler.js";
import { isJsonType } from "../spec/media-types.js";
import type { Operation } from "../spec/operations.js";
import { isRequired, parametersOf, type NamedParameter } from "../spec/parameters.js";
import { membersOf, type Located } from "../spec/resolve.js";
import type { ExportContext } from "./context.js";
import { exampleValues, namedExamples, type NamedExample } from "./examples.js";
import type { Pair } from "./format.js";
import { styledFields, styledText } from "./styles.js";
import { described, oneLineJson, percentEncode, plainText, UNSAFE } from "./text.js";

export interface LocatedParameter extends Located {
  readonly name: string;
  readonly in: string;
  /**
   * False for an optional parameter, which is listed but switched off: a made-up filter would spoil the
   * request.
   */
  readonly isSent: boolean;
  readonly value: Json;
  /** Set if the value is a `{{variable}}` that another request sets, or one of Postman's own. */
  readonly isHanded?: true;
  readonly examples: ReadonlyMap<string, NamedExample>;
}

const PLACES = ["path", "query", "header", "cookie"];

/** The headers that OpenAPI says to ignore as parameters, since it describes them in other ways. */
const IGNORED_HEADERS = /^(accept|content-type|authorization)$/i;

/**
 * An operation's parameters, each with a value. One in a place that `credentials` fill is left out, since
 * some specs list an API key as a parameter too, and its made-up value might win.
 */
export function filledParameters(
  context: ExportContext,
  operation: Operation,
  credentials: ReadonlySet<string>,
): LocatedParameter[] {
  return parametersOf(context.root, operation).flatMap((parameter) => {
    const { node, path, name, location } = parameter;
    if (credentials.has(`${location} ${name.toLowerCase()}`)) return [];
    if (location === "header" && /^authorization$/i.test(name)) {
      const message = "This header is left out, because OpenAPI ignores a parameter named Authorization.";
      context.note(
        path,
        message,
        "Describe it as a security scheme, or give the collection an auth in Postman.",
      );
    }
    if (location === "header" && IGNORED_HEADERS.test(name)) return [];
    if (node.name !== undefined && PLACES.includes(location)) return withValue(context, parameter);
    const message = "This parameter is left out, because it is not clear where it goes.";
    const remedy = `Give it a \`name\`, and one of ${PLACES.join(", ")} as its \`in\`.`;
    context.report("postman-limit", path, message, remedy);
    return [];
  });
}

function withValue(context: ExportContext, parameter: NamedParameter): LocatedParameter {
  const { name, location: place } = parameter;
  const isSent = isRequired(parameter);
  const [mediaType, media] = [...membersOf(context.root, parameter, "content")][0] ?? [];
  const holders = media ? [parameter, media] : [parameter];
  const stated = holders.flatMap((holder) => exampleValues(context, holder));
  const found = context.requests.valueFor(schemaIn(media ?? parameter), stated);
  if (found === undefined && isSent) {
    context.report(
      "postman-no-value",
      parameter.path,
      `No value that its schema accepts could be made for the parameter "${name}".`,
    );
  }
  // With `content` in place of a style, the whole value is one text.
  const carried = (value: Json): Json =>
    mediaType && isJsonType(mediaType) ? oneLineJson(value) : media ? plainText(value) : value;
  const examples = holders
    .flatMap((holder) => [...namedExamples(context, holder)])
    .map(([key, example]) => [key, { ...example, value: carried(example.value) }] as const);
  return {
    ...parameter,
    name,
    in: place,
    isSent,
    value: carried(found ?? stated[0] ?? ""),
    examples: new Map(examples),
  };
}

/** The parameters, with the values that they have in the example of this name. */
export function inExample(parameters: readonly LocatedParameter[], name: string): LocatedParameter[] {
  return parameters.map((parameter) => {
    const example = parameter.examples.get(name);
    return example ? { ...parameter, value: example.value, isSent: true } : parameter;
  });
}

export function encoderFor({ isHanded, value }: LocatedParameter, unsafe: RegExp): (text: string) => string {
  return (text) => (isHanded && text === value ? text : percentEncode(text, unsafe));
}

function pair({ node, isSent }: LocatedParameter, key: string, value: string): Pair {
  return { key, value, ...described(textAt(node, "description")), ...(!isSent && { disabled: true }) };
}

export function queryOf(parameters: readonly LocatedParameter[]): Pair[] {
  return parameters
    .filter((parameter) => parameter.in === "query")
    .flatMap((parameter) => {
      const { name, value, node } = parameter;
      const unsafe = node.allowReserved === true ? UNSAFE.queryWithReserved : UNSAFE.query;
      const fields = styledFields(name, value, node, encoderFor(parameter, unsafe));
      // An empty list or object has no fields, so it is listed switched off, to show that the parameter
      // exists.
      if (fields.length === 0)
        return [pair({ ...parameter, isSent: false }, percentEncode(name, unsafe), "")];
      return fields.map(([key, text]) => pair(parameter, key, text));
    });
}

export function headersOf(context: ExportContext, parameters: readonly LocatedParameter[]): Pair[] {
  return parameters
    .filter((parameter) => parameter.in === "header")
    .map((parameter) => {
      const { name, value, node, path } = parameter;
      const text = styledText(name, value, node, (each) => percentEncode(each, UNSAFE.header));
      if (!parameter.isHanded) context.checkPlaceholders(path, `the header "${name}"`, text);
      return pair(parameter, name, text);
    });
}

/**
 * The `Cookie` headers: one for the cookies that are sent, `credentials` among them, and a disabled one for
 * the rest.
 */
export function cookiesOf(parameters: readonly LocatedParameter[], credentials: readonly Pair[]): Pair[] {
  const cookies = (isSent: boolean): string[] =>
    parameters
      .filter((parameter) => parameter.in === "cookie" && parameter.isSent === isSent)
      .flatMap(({ name, value, node }) =>
        // The style `cookie` escapes nothing.
        styledFields(name, value, node, (text) =>
          node.style === "cookie" ? text : percentEncode(text, UNSAFE.cookie),
        ),
      )
      .map((field) => field.join("="));
  const sent = [...credentials.map(({ key, value }) => `${key}=${value}`), ...cookies(true)];
  return [
    { key: "Cookie", value: sent.join("; ") },
    { key: "Cookie", value: cookies(false).join("; "), disabled: true },
  ].filter(({ value }) => value !== "");
}
