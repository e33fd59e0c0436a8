import { operationAnchor, type LinkedEndpoint } from "../endpoints.js";
import { markup, separated, type Html } from "../html.js";
import { REFERENCE_FILE } from "../page.js";
import { DEPRECATED_MARK } from "./details.js";
import { ruleLink } from "./entries.js";
import { PageMarks } from "./marks.js";

export function endpointLink({ kind, method, route, operation, callers }: LinkedEndpoint): Html {
  // A callback links to its callers, since the reference shows it within their operations.
  if (callers.length > 0)
    return markup`<span class="name">Callback ${route}</span> <small>of</small> ${separated(callers.map(endpointLink), ", ")}`;
  const line = `${kind === "webhook" ? "Webhook" : method.toUpperCase()} ${route}`;
  if (!operation) return markup`<span class="name">${line}</span>`;
  return markup`<a class="name" href="${REFERENCE_FILE}${operationAnchor(operation)}">${line}</a>`;
}

function endpointRow(endpoint: LinkedEndpoint, marks: PageMarks): Html {
  const { summary, rule, statusesByRule, deprecated } = endpoint;
  const requests = [rule ?? [], endpoint.with.map(({ value }) => value)].flat();
  const responses = Array.from(statusesByRule, ([name, statuses]) => [
    name !== undefined && ruleLink(name),
    markup` <small>${statuses.join(", ")}</small>`,
  ]);
  return markup`<tr>
    <th scope="row">${endpointLink(endpoint)}${deprecated && DEPRECATED_MARK}${marks.at(endpoint.span)}${summary && markup`<p>${summary.value}</p>`}</th>
    <td>${separated(requests.map(ruleLink), markup`<br>`)}</td>
    <td>${separated(responses, markup`<br>`)}</td></tr>`;
}

export function endpointTable(endpoints: readonly LinkedEndpoint[], marks: PageMarks): Html {
  return markup`<table class="endpoints"><thead><tr><th>Endpoint</th><th>Request</th><th>Response</th></tr></thead>
    <tbody>${endpoints.map((endpoint) => endpointRow(endpoint, marks))}</tbody></table>`;
}
