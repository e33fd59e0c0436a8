import { textAt, type JsonObject } from "../../json/json.js";
import { ruleAnchor, type LinkedEndpoint } from "../endpoints.js";
import { Html, markup } from "../html.js";
import { DICTIONARY_FILE, REFERENCE_FILE, type Page } from "../page.js";

function linkToRules({ operation, rule, statusesByRule }: LinkedEndpoint): void {
  const rules = new Set([rule, ...statusesByRule.keys()].flatMap((name) => name ?? []));
  if (!operation || rules.size === 0) return;
  const links = [...rules].map(
    (name) => `[${name.replaceAll("_", "\\_")}](${DICTIONARY_FILE}${ruleAnchor(name)})`,
  );
  const own = textAt(operation.node, "description") ?? "";
  operation.node.description = `${own}\n\nIn the data dictionary: ${links.join(", ")}.`.trimStart();
}

/** Adds the links to the dictionary to `root`, which must be a copy. */
export function referencePage(title: string, root: JsonObject, endpoints: readonly LinkedEndpoint[]): Page {
  endpoints.forEach(linkToRules);
  // No `<` is left that could end the element, or open a comment in it.
  const json = new Html(JSON.stringify(root).replaceAll("<", "\\u003c"));
  return {
    file: REFERENCE_FILE,
    title,
    body: markup`<main id="page.reference"></main>
      <noscript><p>The reference needs JavaScript. The data dictionary does not.</p></noscript>
      <script type="application/json" id="page.spec">${json}</script>`,
    assets: ["reference.css", "redoc.js", "reference.js"],
  };
}
