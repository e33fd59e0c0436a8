import { quoted } from "../../findings/wording.js";
import type { JsonObject } from "../../json/json.js";
import { schemaAt } from "../../schema/parts.js";
import type { Operation } from "../../spec/operations.js";
import { isRequired, parameterKey, parametersOf, type NamedParameter } from "../../spec/parameters.js";
import { membersOf, type Located } from "../../spec/resolve.js";
import { routeParameters } from "../../spec/routes.js";
import { styleIn } from "../../spec/styles.js";
import type { ChangeLog, OperationMessage } from "../change-log.js";
import { fromAndTo, mapBoth, verdictOf, type Both, type Verdict } from "../change.js";
import type { ChangeIdentity } from "../kinds.js";
import type { Kind } from "../schemas/limits.js";

/**
 * An operation's parameters, keyed for matching. Clients never send the name of a path parameter or of a
 * `querystring`, so the first is keyed by its position and the second by its location alone.
 */
function parametersByKey(root: JsonObject, operation: Operation): Map<string, NamedParameter> {
  const inPath = routeParameters(operation.route);
  const keyOf = ({ name, location }: NamedParameter): string =>
    location === "path" && inPath.includes(name)
      ? String(inPath.indexOf(name))
      : parameterKey(location, location === "querystring" ? "" : name);
  return new Map(parametersOf(root, operation).map((parameter) => [keyOf(parameter), parameter]));
}

export function compareParameters(
  log: ChangeLog,
  operations: Both<Operation>,
  message: OperationMessage,
): void {
  const parameters = mapBoth(operations, (operation, age) => parametersByKey(log.specs[age].root, operation));
  compareAll(log, operations, parameters, message);
  const forms = mapBoth(
    parameters,
    (all) => [...all.values()].find(({ location }) => location.startsWith("query"))?.location,
  );
  if (forms.old && forms.new && forms.old !== forms.new) {
    const predicate = "has moved between `query` parameters and a `querystring`, which are not compared";
    const path = [...operations.new.path, "parameters"];
    log.tell(
      { verdict: "unjudged", subject: "the query", predicate, identity: ["style-changed"], path },
      message,
    );
  }
}

export function compareHeaders(log: ChangeLog, responses: Both<Located>, message: OperationMessage): void {
  const headers = mapBoth(responses, (response, age) => {
    // OpenAPI says to ignore a header named `Content-Type`, since `content` states the type.
    const members = [...membersOf(log.specs[age].root, response, "headers")].filter(
      ([name]) => name.toLowerCase() !== "content-type",
    );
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
  message: OperationMessage,
): void {
  const isSent = message.flow === "sent";
  for (const [key, old] of all.old) {
    const kept = all.new.get(key);
    if (kept) compareOne(log, { old, new: kept }, message);
    else {
      const verdict = !isSent && isRequired(old) ? "breaking" : "risky";
      const was = { path: old.path, owner: holders.old.path };
      log.tell(
        {
          verdict,
          subject: subjectOf(old),
          predicate: "is gone",
          identity: ["parameter-removed"],
          path: holders.new.path,
          was,
        },
        message,
      );
    }
  }
  for (const [key, added] of all.new) {
    if (all.old.has(key)) continue;
    // A newly declared path parameter is no new demand: the path is the same, so clients have always sent
    // that segment.
    const isDemand = isRequired(added) && added.location !== "path";
    const verdict = isSent && isDemand ? "breaking" : "safe";
    const predicate = `is new and ${isRequired(added) ? "required" : "optional"}`;
    log.tell(
      { verdict, subject: subjectOf(added), predicate, identity: ["parameter-added"], path: added.path },
      message,
    );
  }
}

/** Describes how a parameter is serialized, leaving out what makes no difference to these kinds of value. */
function encodingOf({ node, location }: NamedParameter, kinds: readonly Kind[]): string {
  const [mediaType] = Object.keys(node.content ?? {});
  if (mediaType) return mediaType.toLowerCase();
  const { style, explode } = styleIn(node, location);
  const [hasLists, hasObjects] = [kinds.includes("array"), kinds.includes("object")];
  const isLikeForm = /Delimited$/.test(style) && !hasObjects && (!hasLists || explode);
  const explodes = style !== "deepObject" && (hasObjects || (hasLists && style !== "simple"));
  return `style: ${isLikeForm ? "form" : style}${explodes ? `, explode: ${String(explode)}` : ""}`;
}

function schemaOf(parameter: NamedParameter): Located {
  const [mediaType] = Object.keys(parameter.node.content ?? {});
  return mediaType ? schemaAt(parameter, "content", mediaType, "schema") : schemaAt(parameter, "schema");
}

function compareOne(log: ChangeLog, pair: Both<NamedParameter>, message: OperationMessage): void {
  const tell = (verdict: Verdict, predicate: string, keyword: string, identity: ChangeIdentity): void =>
    log.tell(
      { verdict, subject: subjectOf(pair.new), predicate, identity, path: [...pair.new.path, keyword] },
      message,
    );
  const narrows = isRequired(pair.new);
  if (isRequired(pair.old) !== narrows) {
    tell(
      verdictOf(message.flow, { narrows, widens: !narrows }),
      `is ${narrows ? "now" : "no longer"} required`,
      "required",
      [narrows ? "made-required" : "made-optional"],
    );
  }
  const schemas = mapBoth(pair, schemaOf);
  const [sender] = fromAndTo(message.flow, { old: "old", new: "new" } as const);
  const kinds = log.kindsOf(schemas[sender], sender);
  const encodings = mapBoth(pair, (parameter) => encodingOf(parameter, kinds));
  if (encodings.old !== encodings.new) {
    tell(
      "breaking",
      `is now written as ${quoted(encodings.new)}, in place of ${quoted(encodings.old)}`,
      "style",
      ["style-changed", encodings.new],
    );
  }
  for (const keyword of ["allowEmptyValue", "allowReserved"]) {
    const widens = pair.new.node[keyword] === true;
    if ((pair.old.node[keyword] === true) === widens) continue;
    tell(
      verdictOf(message.flow, { narrows: !widens, widens }),
      `${widens ? "now" : "no longer"} has ${quoted(keyword)}`,
      keyword,
      ["style-changed", keyword],
    );
  }
  if (pair.new.node.deprecated === true && pair.old.node.deprecated !== true)
    tell("safe", "is now deprecated", "deprecated", ["deprecated"]);
  log.compareSchemas(schemas, message, !pair.old.node.content && !pair.new.node.content);
}
