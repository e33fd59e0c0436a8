import type { Dictionary } from "../../dictionary/dictionary.js";
import type { LinkedEndpoint } from "../endpoints.js";
import { markup } from "../html.js";
import { DICTIONARY_FILE, type Page } from "../page.js";
import { endpointTable } from "./endpoint-list.js";
import { entriesOf, ruleLink } from "./entries.js";
import { entrySection } from "./entry.js";
import { errorsSentence } from "./errors.js";
import { PageMarks } from "./marks.js";
import { findUses } from "./uses.js";

const STYLES = ["text.css", "layout.css", "entry.css", "table.css", "diagram.css", "print.css"];

const GUIDE = markup`<p class="guide">
  Read a diagram from left to right, along any one track. A fork is a choice, a track over a box makes it optional,${" "}
  and a loop makes a list. A <span class="rule">blue box</span> leads to another rule,${" "}
  a <span class="type">grey one</span> is a basic type, and a <span class="literal">green one</span> is a fixed value.</p>`;

export function dictionaryPage(
  title: string,
  version: string | undefined,
  dictionary: Dictionary,
  endpoints: readonly LinkedEndpoint[],
): Page {
  const entries = entriesOf(dictionary);
  const marks = new PageMarks(dictionary.selection?.marked);
  const context = { dictionary, entries, marks, uses: findUses(dictionary, entries, endpoints) };
  const names = [...entries.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);
  // The index comes after the rules, so that the keyboard need not pass through all of it.
  const body = markup`<div class="layout">
    <div class="search" role="search">
      <input id="page.search" type="search" placeholder="Search rules and fields" aria-label="Search rules and fields" autocomplete="off">
      <p id="page.found" role="status"></p>
    </div>
    <main>
      <div id="page.opening">
        <h1>Data dictionary</h1>
        <p class="subtitle">${title}${version && `, version ${version}`}</p>
        ${GUIDE}
        ${endpoints.length > 0 && markup`<div class="overview"><h2>Endpoints</h2>${endpointTable(endpoints, marks)}${errorsSentence(dictionary)}</div>`}${marks.removed && markup`<div class="overview"><h2>Only in older versions</h2>${marks.removed}</div>`}
      </div>
      <h2>Rules</h2>
      ${Array.from(entries.values(), (rule) => entrySection(context, rule))}
    </main>
    <nav id="page.index" aria-label="Rules from A to Z">${names.map(ruleLink)}</nav>
    </div>`;
  return { file: DICTIONARY_FILE, title, body, assets: [...STYLES, "search.js", "position.js"] };
}
