import { textAt } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import { ROUTE_PARAMETER } from "../spec/routes.js";
import { placeholder, type Pair, type Url } from "./format.js";
import { variableName } from "./ids.js";
import { encoderFor, queryOf, type LocatedParameter } from "./parameters.js";
import { styledText } from "./styles.js";
import { described, percentEncode, UNSAFE } from "./text.js";

/** The longest description that Postman's API accepts on a variable. */
const LONGEST_DESCRIPTION = 512;

/**
 * Builds a request's URL. `variableFor` names a collection variable for a parameter that shares its path
 * segment; without it, the value is written into the URL.
 */
export function urlOf(
  route: string,
  server: string,
  parameters: readonly LocatedParameter[],
  credentials: readonly Pair[],
  variableFor?: (parameter: string, value: string) => string,
): Url {
  // A route's query and fragment are split off. Specs add them to give one path several operations.
  const [, pathname = "", search = ""] = /^\/?([^?#]*)\??([^#]*)/.exec(route) ?? [];
  const inPath = new Map(parameters.filter((each) => each.in === "path").map((each) => [each.name, each]));
  const variable: Pair[] = [];
  const uniqueName = uniqueNamer([], "_");
  const path = pathname.split("/").map((segment) => {
    // Only a segment such as `{id}` or `{id}.json` becomes Postman's `:id`. That fills a segment up to its
    // first dot, so it cannot serve `{id}:purge` or `v{n}`.
    const [, name, suffix = ""] = /^\{([^{}]+)\}(\.[^{}]*)?$/.exec(segment) ?? [];
    if (name === undefined) return fill(segment, inPath, variableFor);
    const key = uniqueName(variableName(name));
    const description = textAt(inPath.get(name)?.node, "description");
    variable.push({
      key,
      value: fill(`{${name}}`, inPath),
      ...described(description && shortened(description)),
    });
    return `:${key}${percentEncode(suffix, UNSAFE.pathLiteral)}`;
  });
  const declared = [...queryOf(parameters), ...credentials];
  const fixed = search
    .split("&")
    .filter(Boolean)
    .map((field) => fill(field, inPath).split(/=(.*)/s))
    .map(([key = "", value = ""]): Pair => ({ key, value }));
  const query = [...fixed, ...declared.filter(({ key }) => !fixed.some((field) => field.key === key))];
  const sent = query.filter(({ disabled }) => !disabled).map(({ key, value }) => `${key}=${value}`);
  const host = placeholder(server);
  return {
    raw: `${host}/${path.join("/")}${sent.length > 0 ? `?${sent.join("&")}` : ""}`,
    host: [host],
    path,
    ...(query.length > 0 && { query }),
    ...(variable.length > 0 && { variable }),
  };
}

/** Fills a path template with its parameters' values. An undeclared one gets its own name as value. */
function fill(
  template: string,
  parameters: ReadonlyMap<string, LocatedParameter>,
  variableFor?: (parameter: string, value: string) => string,
): string {
  return template
    .split(ROUTE_PARAMETER)
    .map((piece, index) => {
      if (index % 2 === 0) return percentEncode(piece, UNSAFE.pathLiteral);
      const parameter = parameters.get(piece);
      const styled =
        parameter &&
        styledText(piece, parameter.value, parameter.node, encoderFor(parameter, UNSAFE.pathValue));
      const value = styled || percentEncode(piece, UNSAFE.pathValue);
      return variableFor && !parameter?.isHanded ? placeholder(variableFor(piece, value)) : value;
    })
    .join("");
}

function shortened(text: string): string {
  if (text.length <= LONGEST_DESCRIPTION) return text;
  return `${text.slice(0, LONGEST_DESCRIPTION - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
