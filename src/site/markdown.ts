import markdownIt from "markdown-it";
import { remembering } from "../json/collections.js";
import { Html, markup } from "./html.js";

/**
 * The Markdown parser. With `html` off, tags are text; the library itself refuses `javascript:` and the like
 * in links.
 */
const parser = markdownIt({ html: false, linkify: true });
const { rules } = parser.renderer;

// Every heading in a description becomes `<h4>`, so that none outranks the heading of its rule.
rules.heading_open = () => "<h4>";
rules.heading_close = () => "</h4>";

// An image that is not embedded as a `data:` address becomes a link, since a page must make no request.
rules.image = (tokens, at, options, env, renderer) => {
  const address = String(tokens[at]?.attrGet("src") ?? "");
  const text = renderer.renderInlineAsText(tokens[at]?.children ?? [], options, env);
  if (address.startsWith("data:")) return markup`<img src="${address}" alt="${text}">`.text;
  const isInLink = tokens.slice(0, at).findLast(({ type }) => type.startsWith("link_"))?.type === "link_open";
  return (isInLink ? markup`${text || address}` : markup`<a href="${address}">${text || address}</a>`).text;
};

/** Renders Markdown, with a cache, since a rule's description is repeated at each field that names it. */
const render = remembering((text) => new Html(parser.render(text).trim()));

export function fromMarkdown(text: string | undefined): Html | undefined {
  return text ? render(text) : undefined;
}
