// Says which fields of a request's rule, which reads as one JSON value, its endpoint sends in the URL.
import { joined } from "../findings/wording.js";
import { routeParameters } from "../spec/routes.js";
import type { Dictionary } from "./dictionary.js";
import { fieldsOf, isCalled } from "./fields.js";
import { sendsQuery, type Endpoint, type Field } from "./model.js";
import { codeSpan } from "./sentences.js";

/** The fields of a request's rule that have no place, such as `query`, written before them. */
function unplacedFields({ types, messages }: Dictionary, rule: string): Field[] {
  const whole = messages.has(rule) ? messages.get(rule)?.fields : types.typeOf(rule);
  return whole ? types.fieldsIn(whole) : [];
}

/** Says in Markdown which of its rule's fields the endpoint sends in the path or the query, if any. */
export function placesSentence(dictionary: Dictionary, endpoint: Endpoint): string | undefined {
  const { kind, method, route, rule } = endpoint;
  if (kind !== "endpoint" || rule === undefined) return undefined;
  const placed = fieldsOf(dictionary.messages.get(rule)?.parameters.get("path")?.members ?? []);
  const open = routeParameters(route).filter((name) => !placed.some((field) => isCalled(field, name)));
  const fields = unplacedFields(dictionary, rule);
  const isInPath = (field: Field): boolean => open.some((name) => isCalled(field, name));
  const places = {
    path: fields.filter(isInPath),
    query: fields.filter((field) => sendsQuery(endpoint) && !isInPath(field)),
  };
  const clauses = Object.entries(places).flatMap(([place, some]) => {
    const names = [...new Set(some.map(({ name }) => codeSpan(name)))];
    return names.length > 0 ? `${joined(names, "and")} in the ${place}` : [];
  });
  if (clauses.length === 0) return undefined;
  return `${codeSpan(`${method.toUpperCase()} ${route}`)} takes ${clauses.join(", and ")}.`;
}
