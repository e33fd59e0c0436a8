import type { Finding } from "../../findings/finding.js";
import { textOf, type Span } from "../../findings/source.js";
import { METHODS, routeParameters } from "../../spec/routes.js";
import type { Annotation } from "../comments/content.js";
import { joinLines, type Line } from "../comments/lines.js";
import { MEDIA_TYPE } from "../lowering/places.js";
import type { Endpoint, Written } from "../model.js";
import { plural } from "../spelling.js";
import { parseTerm } from "../syntax/parse.js";
import { NAME_PATTERN } from "../syntax/tokens.js";
import type { Expression } from "../syntax/tree.js";
import { addExtension } from "./extensions.js";
import { addCallback, addExternalDocs, addServer } from "./links.js";
import { addMark, isMark } from "./marks.js";
import { badAnnotation, suggest } from "./refuse.js";
import { withSample } from "./samples.js";
import { addSecurity } from "./security.js";
import { isExtension } from "./table.js";
import { unquote } from "./values.js";

export const ENDPOINT_METHODS = [...METHODS, "query"] as const;

/** An endpoint while its comments are being read. */
export interface DraftEndpoint extends Endpoint {
  /** Whether the path is quoted, which keeps it apart from one that differs only in parameter names. */
  readonly isQuoted?: boolean;
  /** The argument of the endpoint's `@request`. */
  request?: Written<string>;
  /** Each use of a generic that `@request` or `@response` has in place of a rule's name, by its text. */
  readonly uses: Map<string, Expression>;
  /** The name of a commented-out rule in the endpoint's comment, if there is one. */
  ownRule?: string;
  /**
   * The span of the next rule's name, if that rule is the request. The name alone would not identify it,
   * since versions may each have a rule of that name.
   */
  ruleSpan?: Span;
  /** The comment's prose, which gives the summary and the description where no annotation does. */
  readonly prose: readonly Line[];
}

/**
 * What is wrong with an endpoint's path, if anything. In quotes it may have `?` and `#`, with which some APIs
 * tell several operations at one address apart.
 */
export function pathFault(route: string, isQuoted = false): [message: string, remedy: string] | undefined {
  if (!route.startsWith("/")) return ["The endpoint has no path.", "Write `Endpoint: METHOD /path`."];
  if (!isQuoted && /[?#]/.test(route)) {
    return ["A path has no `?` or `#`.", "Make query parameters fields of the endpoint's rule."];
  }
  if (/[{}]/.test(route.replace(/\{[^{}/]+\}/g, ""))) {
    return [`The braces in \`${route}\` do not enclose a name.`, "Write a path parameter as `{name}`."];
  }
  const names = routeParameters(route);
  if (new Set(names).size === names.length) return undefined;
  return [`\`${route}\` has one parameter twice.`, "Give each its own name."];
}

export function emptyEndpoint(
  line: Pick<DraftEndpoint, "kind" | "method" | "route" | "span" | "prose">,
): DraftEndpoint {
  return {
    ...line,
    uses: new Map(),
    security: [],
    tags: [],
    responses: [],
    servers: [],
    samples: [],
    callbacks: [],
    with: [],
    without: [],
  };
}

/** Reads an `Endpoint:` or `Webhook:` line. */
export function startEndpoint(
  { name, text, span }: Annotation,
  prose: readonly Line[],
  findings: Finding[],
): DraftEndpoint {
  const draft = (kind: Endpoint["kind"], method: Endpoint["method"], route: string): DraftEndpoint =>
    emptyEndpoint({ kind, method, route, span, prose });
  if (name === "Webhook:") {
    if (text === "")
      findings.push(badAnnotation(span, "The webhook has no name.", "Write `Webhook: event.name`."));
    return draft("webhook", "post", text);
  }
  const [word = "", written = ""] = text.startsWith("/") ? ["", text] : text.split(/ +(.*)/);
  const route = unquote(written) ?? written;
  const method = ENDPOINT_METHODS.find((known) => known === word.toLowerCase());
  if (!method) {
    const known = ENDPOINT_METHODS.map((known) => known.toUpperCase());
    const message = word ? `\`${word}\` is not an HTTP method.` : "The endpoint has no method.";
    findings.push(badAnnotation(span, message, suggest(word, known, span)));
  }
  const fault = method && pathFault(route, route !== written);
  if (fault) findings.push(badAnnotation(span, ...fault));
  return { ...draft("endpoint", method ?? "post", route), isQuoted: route !== written };
}

const USE = /^[^\s<"'“„‘]+<.*>$/;

/** Parses a use of a generic, such as `page<user>`, that an annotation has in place of a rule's name. */
function readUse({ uses }: DraftEndpoint, text: string, line: Span): Finding | undefined {
  if (!USE.test(text)) return undefined;
  const at = textOf(line).replace(/\s/g, " ").lastIndexOf(text);
  if (at < 0) return badAnnotation(line, `\`${text}\` is not on the annotation's line.`, "Move it up.");
  const { value, findings } = parseTerm({
    ...line,
    start: line.start + at,
    end: line.start + at + text.length,
  });
  if (value?.kind === "application") uses.set(text.normalize(), value);
  else
    return (
      findings.find(({ severity }) => severity === "error") ??
      badAnnotation(line, `\`${text}\` is not one rule.`, "Define a rule for it, and name that.")
    );
  return undefined;
}

function addResponse(endpoint: DraftEndpoint, { text, span }: Annotation): Finding | undefined {
  const [, code, rule, quoted] =
    /^([1-5](?:\d\d|xx)|default)(?:\s+([^\s<"'“„‘]+<[^\n]*?>(?=\s+["'“„‘]|$)|[^\s"'“„‘]+))?(?:\s+(.+))?$/is.exec(
      text,
    ) ?? [];
  const description = quoted === undefined ? undefined : unquote(quoted.replace(/\s*\n\s*/g, " "));
  const mediaType = [rule, quoted].find((word) => MEDIA_TYPE.test(word ?? ""));
  if (mediaType !== undefined) {
    const remedy = `Define a message such as \`answer = body "${mediaType}": ${rule === mediaType ? "x" : rule} ;\`, and name that here.`;
    return badAnnotation(span, "`@response` takes no media type.", remedy);
  }
  if (code === undefined || (quoted !== undefined && description === undefined)) {
    const remedy =
      'Write `@response STATUS [RULE] ["text"]`, such as `@response 404 problem "No such job"`. For a list or a choice, define a rule such as `items = { x } ;`, and name that.';
    return badAnnotation(span, `\`${text}\` is not a response.`, remedy);
  }
  const item = /^(?:(.+)\[\]|\[(.+)\]|\{(.+)\})$/
    .exec(rule ?? "")
    ?.slice(1)
    .find(Boolean);
  if (item !== undefined) {
    const remedy = `For a list, define \`${plural(item)} = { ${item} } ;\`, and name that here.`;
    return badAnnotation(span, `\`${rule}\` is not the name of a rule.`, remedy);
  }
  const status = /^\d/.test(code) ? code.toUpperCase() : "default";
  if (endpoint.responses.some((response) => response.status === status)) {
    return badAnnotation(
      span,
      `The response ${status} is stated twice.`,
      "Keep one; its rule may be a choice.",
    );
  }
  const fault = readUse(endpoint, rule ?? "", span);
  if (!fault) endpoint.responses.push({ status, rule: rule?.normalize(), description, span });
  return fault;
}

export function isStatus(word: string): boolean {
  return /^([1-5](\d\d|XX)|default)$/.test(word);
}

function addNames(endpoint: DraftEndpoint, { name, text, span }: Annotation): Finding | undefined {
  const words = text
    .normalize()
    .split(/[\s,]+/)
    .map((word) => word.replace(/^([1-5])xx$/i, "$1XX"));
  const isWord = new RegExp(`^${NAME_PATTERN}$`, "u");
  if (!words.every((word) => isWord.test(word))) {
    const remedy =
      name === "with" ? "Write `@with MESSAGE`." : "Write `@without STATUS` or `@without MESSAGE`.";
    return badAnnotation(
      span,
      `\`@${name}\` takes ${name === "with" ? "" : "statuses and "}names of messages.`,
      remedy,
    );
  }
  endpoint[name as "with" | "without"].push(...words.map((value) => ({ value, span })));
  return undefined;
}

/** Applies an annotation that may stand on an endpoint. */
export function annotateEndpoint(endpoint: DraftEndpoint, annotation: Annotation): Finding | undefined {
  const { name, text, span } = annotation;
  if (name === "response") return addResponse(endpoint, annotation);
  if (name === "security") return addSecurity(endpoint, annotation);
  if (isExtension(name)) return addExtension(endpoint, annotation);
  if (isMark(name)) return addMark(endpoint, annotation);
  if (name === "with" || name === "without") return addNames(endpoint, annotation);
  if (name === "callback") return addCallback(endpoint, annotation);
  if (name === "server") return addServer(endpoint, annotation);
  if (name === "externalDocs") return addExternalDocs(endpoint, annotation);
  if (name === "sample") {
    const samples = withSample(endpoint.samples, annotation);
    return Array.isArray(samples) ? void endpoint.samples.push(...samples.slice(-1)) : samples;
  }
  if (name === "deprecated") {
    endpoint.deprecated = span;
    return undefined;
  }
  if (text === "") return badAnnotation(span, `\`@${name}\` has no text.`, "Write it on the same line.");
  if (name === "tag") {
    endpoint.tags.push({ value: unquote(text) ?? text, span });
    return undefined;
  }
  const key = name as "summary" | "description" | "operationId" | "request";
  if (endpoint[key]) return badAnnotation(span, `This is a second \`@${key}\`.`, "Keep one of the two.");
  if (key === "request" && USE.test(text)) {
    const fault = readUse(endpoint, text, span);
    endpoint.request = { value: fault ? "none" : text.normalize(), span };
    return fault;
  }
  const quotedId = key === "operationId" && /\s/.test(text) ? unquote(text) : undefined;
  if ((key === "operationId" || key === "request") && /\s/.test(text) && quotedId === undefined) {
    return badAnnotation(span, `\`@${key}\` takes one word.`, "Give each annotation a line of its own.");
  }
  endpoint[key] = {
    value: key === "summary" && !annotation.isQuoted ? text.replace(/\s*\n\s*/g, " ") : (quotedId ?? text),
    span,
  };
  return undefined;
}

/**
 * Takes an endpoint's summary from its first line of prose and its description from the rest, unless
 * annotated.
 */
export function describeFromProse(endpoint: DraftEndpoint): void {
  const lines = endpoint.prose.map((line) => ({
    ...line,
    text: line.text.replace(/^use case +\w+ *: */i, ""),
  }));
  const start = lines.findIndex(({ text }) => text !== "");
  const first = lines[start];
  if (!first) return;
  endpoint.summary ??= { value: first.text, span: first.span };
  const rest = endpoint.prose.slice(start + 1);
  const second = rest.find(({ text }) => text !== "");
  if (second) endpoint.description ??= { value: joinLines(rest), span: second.span };
}
