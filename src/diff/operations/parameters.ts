import { quoted } from "../../findings/wording.js";
import type { JsonObject } from "../../json/json.js";
import { schemaAt } from "../../schema/parts.js";
import type { Operation } from "../../spec/operations.js";
import { isRequired, parameterKey, parametersOf, type NamedParameter } from "../../spec/parameters.js";
import { membersOf, type Located } from "../../spec/resolve.js";
import { routeParameters } from "../../spec/routes.js";
import type { ChangeLog, Message } from "../change-log.js";
import { mapBoth, verdictOf, type Both, type Verdict } from "../change.js";

/** A client never sends a path parameter's name, so those are matched by their position. */
function parametersByKey(root: JsonObject, operation: Operation): Map<string, NamedParameter> {
  const inPath = routeParameters(operation.route);
  const keyOf = ({ name, location }: NamedParameter): string =>
    location === "path" && inPath.includes(name)
      ? String(inPath.indexOf(name))
      : parameterKey(location, name);
  return new Map(parametersOf(root, operation).map((parameter) => [keyOf(parameter), parameter]));
}

export function compareParameters(log: ChangeLog, operations: Both<Operation>, message: Message): void {
  const parameters = mapBoth(operations, (operation, age) => parametersByKey(log.specs[age].root, operation));
  compareAll(log, operations, parameters, message);
}

export function compareHeaders(log: ChangeLog, responses: Both<Located>, message: Message): void {
  const headers = mapBoth(responses, (response, age) => {
    const members = [...membersOf(log.specs[age].root, response, "headers")];
    return new Map(
      members.map(([name, header]) => [name.toLowerCase(), { ...header, name, location: "header" }]),
    );
  });
  compareAll(log, responses, headers, message);
}

function subjectOf({ name, location }: NamedParameter): string {
  return `the ${location === "header" || location === "cookie" ? location : `${location} parameter`} ${quoted(name)}`;
}

function compareAll(
  log: ChangeLog,
  holders: Both<Located>,
  all: Both<Map<string, NamedParameter>>,
  message: Message,
): void {
  const isSent = message.flow === "sent";
  for (const [key, old] of all.old) {
    const kept = all.new.get(key);
    if (kept) compareOne(log, { old, new: kept }, message);
    else {
      const verdict = !isSent && isRequired(old) ? "breaking" : "risky";
      const was = { path: old.path, owner: holders.old.path };
      log.tell(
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
    log.tell({ verdict, subject: subjectOf(added), predicate, path: added.path }, message);
  }
}

/** How its value is written on the wire. */
function encodingOf({ node, location }: NamedParameter): string {
  const [mediaType] = Object.keys(node.content ?? {});
  const style = node.style ?? (location === "query" || location === "cookie" ? "form" : "simple");
  return mediaType ?? `style: ${String(style)}, explode: ${String(node.explode ?? style === "form")}`;
}

function schemaOf(parameter: NamedParameter): Located {
  const [mediaType] = Object.keys(parameter.node.content ?? {});
  return mediaType ? schemaAt(parameter, "content", mediaType, "schema") : schemaAt(parameter, "schema");
}

function compareOne(log: ChangeLog, pair: Both<NamedParameter>, message: Message): void {
  const tell = (verdict: Verdict, predicate: string, keyword: string): void =>
    log.tell(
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
  log.compareSchemas(schemas, message);
}

/** `explode` does nothing to a single value. */
function isOnlyExplodedScalar(encodings: Both<string>, { node }: Located): boolean {
  const styles = mapBoth(encodings, (encoding) => encoding.split(",")[0]);
  return styles.old === styles.new && ["string", "integer", "number", "boolean"].includes(String(node.type));
}
