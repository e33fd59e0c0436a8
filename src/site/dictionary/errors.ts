// Shows the errors of `@http_error_map` and `@error_examples` on the dictionary page, under their rule.
import type { Dictionary } from "../../dictionary/dictionary.js";
import { ERROR_RULE } from "../../dictionary/examples/errors.js";
import type { Example } from "../../dictionary/examples/examples.js";
import { Html, markup } from "../html.js";
import { ruleLink } from "./entries.js";
import { exampleBlock } from "./example.js";

function errorRow(status: string, { name, summary, value }: Partial<Example>): Html {
  const code = name !== undefined && name !== "default" && markup` <code>${name}</code>`;
  return markup`<tr>
    <th scope="row">${status}${code}${summary && markup`<p>${summary}</p>`}</th>
    <td>${value !== undefined && exampleBlock(value)}</td></tr>`;
}

/** A row for each code of each status, with the body that the API answers with. */
export function errorTable({ errorResponses }: Dictionary): Html | undefined {
  if (errorResponses.length === 0) return undefined;
  const rows = errorResponses.flatMap(({ status, examples }) =>
    (examples.length > 0 ? examples : [{}]).map((example) => errorRow(status, example)),
  );
  return markup`<table class="fields errors"><thead><tr><th>Error</th><th>Example</th></tr></thead>
    <tbody>${rows}</tbody></table>`;
}

/** The sentence below the list of endpoints that links to the table of errors. */
export function errorsSentence({ errorResponses }: Dictionary): Html | undefined {
  if (errorResponses.length === 0) return undefined;
  return markup`<p>The errors that any endpoint may answer with are listed under ${ruleLink(ERROR_RULE)}.</p>`;
}
