import { quoted } from "../../findings/wording.js";
import type { JsonObject } from "../../json/json.js";
import { schemaAt } from "../../schema/parts.js";
import type { Located, Operation } from "../../spec/operations.js";
import type { Ledger, Message } from "../change-log.js";
import { verdictOf, type Both, type Verdict } from "../change.js";
import { mapBoth, membersOf } from "./members.js";

/** A parameter, or a response's header. */
interface Parameter extends Located {
  readonly name: string;
  readonly location: string;
}

function parametersOf(root: JsonObject, operation: Operation): Map<string, Parameter> {
  const inPath = [...operation.route.matchAll(/\{([^}]*)\}/g)].map((match) => match[1]);
  const parameters = new Map<string, Parameter>();
  for (const holder of [operation.pathItem, operation]) {
    for (const located of membersOf(root, holder, "parameters").values()) {
      const [name, location] = [String(located.node.name), String(located.node.in)];
      // A client never sends a path parameter's name, and a header's case does not count.
      const spelling = location === "header" ? name.toLowerCase() : name;
      const key =
        location === "path" && inPath.includes(name) ? inPath.indexOf(name) : `${location} ${spelling}`;
      parameters.set(String(key), { ...located, name, location });
    }
  }
  return parameters;
}

export function compareParameters(ledger: Ledger, operations: Both<Operation>, message: Message): void {
  const parameters = mapBoth(operations, (operation, age) => parametersOf(ledger.specs[age].root, operation));
  compareAll(ledger, operations, parameters, message);
}

export function compareHeaders(ledger: Ledger, responses: Both<Located>, message: Message): void {
  const headers = mapBoth(responses, (response, age) => {
    const members = [...membersOf(ledger.specs[age].root, response, "headers")];
    return new Map(
      members.map(([name, header]) => [name.toLowerCase(), { ...header, name, location: "header" }]),
    );
  });
  compareAll(ledger, responses, headers, message);
}

function subjectOf({ name, location }: Parameter): string {
  return `the ${location === "header" || location === "cookie" ? location : `${location} parameter`} ${quoted(name)}`;
}

function isRequired({ node, location }: Parameter): boolean {
  return node.required === true || location === "path";
}

function compareAll(
  ledger: Ledger,
  holders: Both<Located>,
  all: Both<Map<string, Parameter>>,
  message: Message,
): void {
  const isSent = message.flow === "sent";
  for (const [key, old] of all.old) {
    const kept = all.new.get(key);
    if (kept) compareOne(ledger, { old, new: kept }, message);
    else {
      const verdict = !isSent && isRequired(old) ? "breaking" : "risky";
      const was = { path: old.path, owner: holders.old.path };
      ledger.tell(
        { verdict, subject: subjectOf(old), predicate: "is gone", path: holders.new.path, was },
        message,
      );
    }
  }
  for (const [key, added] of all.new) {
    if (all.old.has(key)) continue;
    // The path is the same, so clients have always sent this part of it.
    const isDemand = isRequired(added) && added.location !== "path";
    const verdict = isSent && isDemand ? "breaking" : "safe";
    const predicate = `is new and ${isRequired(added) ? "required" : "optional"}`;
    ledger.tell({ verdict, subject: subjectOf(added), predicate, path: added.path }, message);
  }
}

/** How its value is written on the wire. */
function encodingOf({ node, location }: Parameter): string {
  const [mediaType] = Object.keys(node.content ?? {});
  const style = node.style ?? (location === "query" || location === "cookie" ? "form" : "simple");
  return mediaType ?? `style: ${String(style)}, explode: ${String(node.explode ?? style === "form")}`;
}

function schemaOf(parameter: Parameter): Located {
  const [mediaType] = Object.keys(parameter.node.content ?? {});
  return mediaType ? schemaAt(parameter, "content", mediaType, "schema") : schemaAt(parameter, "schema");
}

function compareOne(ledger: Ledger, pair: Both<Parameter>, message: Message): void {
  const tell = (verdict: Verdict, predicate: string, keyword: string): void =>
    ledger.tell(
      { verdict, subject: subjectOf(pair.new), predicate, path: [...pair.new.path, keyword] },
      message,
    );
  const narrows = isRequired(pair.new);
  if (isRequired(pair.old) !== narrows) {
    tell(
      verdictOf(message.flow, { narrows, widens: !narrows }),
      `is ${narrows ? "now" : "no longer"} required`,
      "required",
    );
  }
  const schemas = mapBoth(pair, schemaOf);
  const encodings = mapBoth(pair, encodingOf);
  if (encodings.old !== encodings.new && !isOnlyExplodedScalar(encodings, schemas.old)) {
    tell(
      "breaking",
      `is now written as ${quoted(encodings.new)}, in place of ${quoted(encodings.old)}`,
      "style",
    );
  }
  for (const keyword of ["allowEmptyValue", "allowReserved"]) {
    const widens = pair.new.node[keyword] === true;
    if ((pair.old.node[keyword] === true) === widens) continue;
    tell(
      verdictOf(message.flow, { narrows: !widens, widens }),
      `${widens ? "now" : "no longer"} has ${quoted(keyword)}`,
      keyword,
    );
  }
  if (pair.new.node.deprecated === true && pair.old.node.deprecated !== true)
    tell("safe", "is now deprecated", "deprecated");
  ledger.compareSchemas(schemas, message);
}

/** `explode` does nothing to a single value. */
function isOnlyExplodedScalar(encodings: Both<string>, { node }: Located): boolean {
  const styles = mapBoth(encodings, (encoding) => encoding.split(",")[0]);
  return styles.old === styles.new && ["string", "integer", "number", "boolean"].includes(String(node.type));
}
