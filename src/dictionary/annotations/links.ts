import type { Finding } from "../../findings/finding.js";
import { textAt, type Json } from "../../json/json.js";
import type { Annotation } from "../comments/content.js";
import type { Endpoint, ExternalDocs } from "../model.js";
import { badAnnotation } from "./refuse.js";
import { readJson, unquote } from "./values.js";

/** Reads `URL ["text"]`, the argument of `@externalDocs` and `@server`. */
function readLink({ name, text, span }: Annotation): ExternalDocs | Finding {
  const [, written = "", quoted] = /^(\S+)(?:\s+(.+))?$/.exec(text) ?? [];
  const url = unquote(written) ?? written;
  const description = quoted === undefined ? undefined : unquote(quoted);
  if (!/^([a-z][a-z\d+.-]*:.|\.{0,2}\/)/i.test(url) || (quoted !== undefined && description === undefined)) {
    const remedy = `Write \`@${name} URL ["text"]\`, such as \`@${name} https://files.example.com "For files"\`.`;
    return badAnnotation(span, `\`${text}\` is not an address and an optional text in quotes.`, remedy);
  }
  return { value: { url, ...(description !== undefined && { description }) }, span };
}

export function addExternalDocs(
  target: { externalDocs?: ExternalDocs },
  annotation: Annotation,
): Finding | undefined {
  const link = readLink(annotation);
  if ("code" in link) return link;
  if (target.externalDocs)
    return badAnnotation(link.span, "This is a second `@externalDocs`.", "Keep one of the two.");
  target.externalDocs = link;
  return undefined;
}

export function addServer({ servers }: Endpoint, annotation: Annotation): Finding | undefined {
  const { text, span } = annotation;
  const whole = readJson(text);
  if (textAt(whole, "url") !== undefined) return void servers.push({ value: whole as Json, span });
  const link = /^"?[^\s"]*\{/.test(text) ? undefined : readLink(annotation);
  if (!link)
    return badAnnotation(
      span,
      "An address with variables must define them.",
      'Write a Server Object: `@server {"url": "…", "variables": {…}}`.',
    );
  if ("code" in link) return link;
  servers.push(link);
  return undefined;
}

export function addCallback({ kind, callbacks }: Endpoint, { text, span }: Annotation): Finding | undefined {
  const [, name, quoted = ""] = /^(\S+)\s+(.+)$/.exec(text) ?? [];
  const expression = unquote(quoted);
  if (name === undefined || !expression) {
    const remedy =
      'Write `@callback NAME "EXPRESSION"`, such as `@callback done "{$request.body#/url}"`, and a `Webhook: done`.';
    return badAnnotation(span, `\`${text}\` is not a webhook's name and an address in quotes.`, remedy);
  }
  if (kind === "webhook")
    return badAnnotation(
      span,
      "A webhook has no callbacks.",
      "Move this to the endpoint that is given the address.",
    );
  if (callbacks.some(({ value }) => value.name === name))
    return badAnnotation(
      span,
      `This is a second callback \`${name}\`.`,
      "Keep one, or give the other a webhook of its own.",
    );
  callbacks.push({ value: { name, expression }, span });
  return undefined;
}
