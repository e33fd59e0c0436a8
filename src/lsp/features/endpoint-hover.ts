import { describeEndpoint } from "../../dictionary/checks/endpoints.js";
import type { Dictionary } from "../../dictionary/dictionary.js";
import type { Endpoint } from "../../dictionary/model.js";
import { mappedErrors, ownResponses } from "../../dictionary/responses.js";
import { codeSpan } from "../../dictionary/sentences.js";
import { describePlace, textOf, type Span } from "../../findings/source.js";
import { capitalised } from "../../findings/wording.js";
import { canonical } from "../../json/json.js";

/** One thing that an endpoint has, as its annotation would say it, and the line that gave it. */
type Setting = readonly [annotation: string, span: Span];

function settingsOf(endpoint: Endpoint, dictionary: Dictionary): Setting[] {
  const { tags, security, deprecated, externalDocs, extensions = {}, callbacks, without } = endpoint;
  const asWritten = [...tags, ...security, externalDocs, deprecated && { span: deprecated }, ...callbacks];
  return [
    ...endpoint.with.map(({ value, span }): Setting => [`@with ${value}`, span]),
    ...ownResponses(dictionary, endpoint)
      .toSorted((a, b) => (a.status < b.status ? -1 : 1))
      .map(({ status, rule = "", span }): Setting => [`@response ${status} ${rule}`.trimEnd(), span]),
    ...without.map(({ value, span }): Setting => [`@without ${value}`, span]),
    ...asWritten.flatMap((written): Setting[] => (written ? [[textOf(written.span), written.span]] : [])),
    ...Object.entries(extensions).map(([name, { value, span }]): Setting => [
      `@${name} ${canonical(value)}`,
      span,
    ]),
  ];
}

/** The hover of an endpoint, in Markdown: all that it has, and where each inherited part comes from. */
export function aboutEndpoint(line: Span, dictionary: Dictionary): string | undefined {
  const endpoint = dictionary.endpoints.find(
    ({ span }) => span.source === line.source && span.start === line.start,
  );
  if (!endpoint) return undefined;
  const from = (what: string, span: Span): string =>
    `, from ${codeSpan(what)} at ${describePlace(span, line)}`;
  const own = settingsOf(endpoint, dictionary).map(([annotation, span]) => {
    const defaults = endpoint.inherited?.get(span);
    const origin = defaults
      ? from(textOf(defaults), defaults)
      : span === endpoint.span
        ? ", since no success is stated"
        : "";
    return `- ${codeSpan(annotation)}${origin}`;
  });
  const mapped = mappedErrors(dictionary, endpoint)
    .filter(({ status }) => endpoint.responses.every((response) => response.status !== status))
    .map(({ status, span }) => `- ${codeSpan(`@response ${status}`)}${from("@http_error_map", span)}`);
  const request = `- ${codeSpan(`@request ${endpoint.rule ?? "none"}`)}`;
  return [`${capitalised(describeEndpoint(endpoint))} has:\n`, request, ...own, ...mapped].join("\n");
}
