import { holdsBigInteger, textAt, type JsonObject } from "../../json/json.js";
import { writeDocument } from "../../json/write.js";
import { operationsOf, webhooksOf } from "../../spec/operations.js";
import { ruleAnchor, type LinkedEndpoint } from "../endpoints.js";
import { Html, markup } from "../html.js";
import { DICTIONARY_FILE, REFERENCE_FILE, type Page } from "../page.js";

/** The most operations that are all drawn at once, so that the browser can search and print them. */
const MOST_DRAWN_AT_ONCE = 50;

function linkToRules({ operation, rule, statusesByRule }: LinkedEndpoint): void {
  const rules = new Set([rule, ...statusesByRule.keys()].flatMap((name) => name ?? []));
  if (!operation || rules.size === 0) return;
  const links = [...rules].map(
    (name) => `[${name.replaceAll("_", "\\_")}](${DICTIONARY_FILE}${ruleAnchor(name)})`,
  );
  const own = textAt(operation.node, "description") ?? "";
  operation.node.description = `${own}\n\nIn the data dictionary: ${links.join(", ")}.`.trimStart();
}

/** Makes the API reference page. It adds links to the dictionary to `root`, which must be a copy. */
export function referencePage(title: string, root: JsonObject, endpoints: readonly LinkedEndpoint[]): Page {
  endpoints.forEach(linkToRules);
  const isLarge = operationsOf(root).length + webhooksOf(root).length > MOST_DRAWN_AT_ONCE;
  const hasLongNumbers = holdsBigInteger(root);
  const text = hasLongNumbers ? writeDocument(root, "json").replace(/\n */g, "") : JSON.stringify(root);
  // Every `<` is escaped, so that none can end the script element or open a comment in it.
  const json = new Html(text.replaceAll("<", "\\u003c"));
  return {
    file: REFERENCE_FILE,
    title,
    body: markup`<main id="page.reference"></main>
      <noscript><p>The reference needs JavaScript. The data dictionary does not.</p></noscript>
      <script type="application/json" id="page.spec">${json}</script>`,
    assets: [
      "reference.css",
      "redoc.js",
      ...(isLarge ? ["on-demand.js"] : []),
      ...(hasLongNumbers ? ["long-numbers.js"] : []),
      "reference.js",
    ],
  };
}
