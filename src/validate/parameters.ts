// Checks a request with no body as one JSON object, which has a key for each of its parameters.
import { quoted } from "../findings/wording.js";
import { isObject, type Json, type JsonObject } from "../json/json.js";
import { schemaAt } from "../schema/parts.js";
import { isRequired, parameterKey, type NamedParameter } from "../spec/parameters.js";
import { membersOf, type Located } from "../spec/resolve.js";
import type { FaultFinder, PayloadFault } from "./fault.js";

function schemaOf(root: JsonObject, parameter: Located): Located {
  const [media] = membersOf(root, parameter, "content").values();
  return schemaAt(media ?? parameter, "schema");
}

/**
 * Checks a payload as an object of parameters. As in a `@sample`, only required query parameters must be
 * there.
 */
export function parameterFaults(
  finder: FaultFinder,
  parameters: readonly NamedParameter[],
  payload: Json,
): PayloadFault[] {
  if (!isObject(payload)) return [];
  return parameters.flatMap((parameter): PayloadFault[] => {
    const { name, location, path } = parameter;
    const key = Object.keys(payload).find(
      (each) => parameterKey(location, each) === parameterKey(location, name),
    );
    if (key !== undefined)
      return finder.faults(schemaOf(finder.checker.root, parameter), {
        value: payload[key] ?? null,
        at: [key],
      });
    if (location !== "query" || !isRequired(parameter)) return [];
    const text = `the payload lacks the query parameter ${quoted(name)}`;
    return [{ at: [], asked: [...path, "required"], text, remedy: `Add ${quoted(name)}.` }];
  });
}
