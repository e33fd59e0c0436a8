import { pageText } from "../../src/site/page.js";
import { buildSite } from "../../src/site/site.js";
import { compile } from "../support/compile.js";

const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&" };

/** What a reader sees of some HTML, on one line. */
export function plain(html: string): string {
  return html
    .replace(/<\/?(a|b|em|code|span|small|tspan|wbr)\b[^>]*>/g, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&\w+;/g, (entity) => ENTITIES[entity])
    .replace(/\s+/g, " ")
    .trim();
}

/** Both pages of a dictionary. `change` stands in for an overlay. */
export async function pagesOf(
  text: string,
  options = {},
  change: (root: any) => void = () => undefined,
  brand = {},
) {
  // The styles and scripts of the pages are built into dist/.
  await import("../support/bundle.js");
  let model: any;
  const compiled = await compile(text, { ...options, onDictionary: (given) => (model = given) });
  if (!compiled.root) throw new Error(compiled.findings.map(({ message }) => message).join("\n"));
  change(compiled.root);
  const { pages, omissions } = buildSite(model, compiled.compiled.spec, brand);
  const [reference, dictionary] = pages.map(pageText) as [string, string];
  const section = (rule: string) =>
    new RegExp(`<section id="${rule}">.*?</section>`, "s").exec(dictionary)?.[0] ?? "";
  return {
    ...compiled,
    reference,
    dictionary,
    omissions,
    section,
    /** What Redoc is given. */
    embedded: JSON.parse(/id="page\.spec">(.*?)<\/script>/s.exec(reference)![1]!),
    diagram: (rule: string) =>
      /<svg.*?<\/svg>/
        .exec(section(rule))![0]
        .match(/<text.*?<\/text>/g)!
        .map(plain),
    rows: (rule: string) =>
      section(rule)
        .match(/<th scope="row">.*?<\/tr>/gs)!
        .map((row) => plain(row.replaceAll("<td>", " | "))),
    part: (rule: string, heading: string) =>
      plain(new RegExp(`<h4>${heading}</h4>(.*?)</div>`, "s").exec(section(rule))?.[1] ?? ""),
  };
}
