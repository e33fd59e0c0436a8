// What both pages have: a frame, and a policy that lets the browser load nothing and run only our scripts.
import { createHash } from "node:crypto";
import { packageText } from "../io/package-folder.js";
import { brandStyle, type Brand } from "./brand.js";
import { Html, markup } from "./html.js";

export const REFERENCE_FILE = "index.html";
export const DICTIONARY_FILE = "dictionary.html";

const PAGE_NAMES = { [REFERENCE_FILE]: "API reference", [DICTIONARY_FILE]: "Data dictionary" };

export interface Page {
  readonly file: keyof typeof PAGE_NAMES;
  /** The API's title. */
  readonly title: string;
  readonly body: Html;
  readonly brand?: Brand;
  /** The files of dist/site to write into the page. The build makes them from `browser/` and Redoc. */
  readonly assets: readonly string[];
  /** What the Content Security Policy allows beyond `POLICY`. */
  readonly allows?: readonly string[];
}

const POLICY = [
  "default-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "img-src data:",
  "style-src 'unsafe-inline'",
];

function navigationBar({ file, title, brand }: Page): Html {
  const links = Object.entries(PAGE_NAMES).map(
    ([target, name]) =>
      markup`<a href="${target}"${target === file && markup` aria-current="page"`}>${name}</a>`,
  );
  const logo = brand?.logo && markup`<img src="${brand.logo}" alt="">`;
  return markup`<header class="bar">${logo}<span>${title}</span><nav aria-label="Pages">${links}</nav></header>`;
}

/** Whether a text is a page of this release or an earlier one, all of which start in this way. */
export function isOwnPage(text: string): boolean {
  return (
    /^<!doctype html><html lang="en"><head>\s*<meta charset="utf-8">\s*<meta http-equiv="Content-Security-Policy"/.test(
      text,
    ) && text.includes('<nav aria-label="Pages"><a href="index.html"')
  );
}

export function pageText(page: Page): string {
  const { file, title, body, assets, allows = [], brand = {} } = page;
  const textsOf = (ending: string): string[] =>
    ["frame.css", ...assets]
      .filter((name) => name.endsWith(ending))
      .map((name) => packageText("dist/site", name));
  const scripts = textsOf(".js");
  const hashes = scripts.map((script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`);
  const policy = [...POLICY, `script-src ${hashes.join(" ")}`, ...allows].join("; ");
  // The empty icon keeps a browser from asking for /favicon.ico.
  const { text } = markup`<!doctype html><html lang="en"><head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}: ${PAGE_NAMES[file]}</title>
    <link rel="icon" href="data:,">
    <style>${new Html(textsOf(".css").join("") + brandStyle(brand))}</style>
    </head><body>
    ${navigationBar(page)}${body}
    ${scripts.map((script) => markup`<script>${new Html(script)}</script>`)}
    </body></html>`;
  return `${text}\n`;
}
