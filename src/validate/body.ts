import { CannotRun } from "../findings/cannot-run.js";
import { joined } from "../findings/wording.js";
import { entriesAt, type JsonObject } from "../json/json.js";
import { schemaAt } from "../schema/parts.js";
import type { Operation } from "../spec/operations.js";
import { memberOf, membersOf, type Located } from "../spec/resolve.js";
import { requestLine } from "../spec/routes.js";

/** Which of an operation's bodies is meant. By default, the request's, as JSON. */
export interface BodyChoice {
  /** A status, a range such as `4XX`, or `default`. */
  readonly response?: string;
  readonly mediaType?: string;
}

export function bodySchemaOf(
  root: JsonObject,
  operation: Operation,
  { response, mediaType }: BodyChoice,
  rule?: string,
): Located {
  const line = requestLine(operation);
  const subject = response === undefined ? line : `The response ${response} of ${line}`;
  const body =
    response === undefined ? memberOf(root, operation, "requestBody") : responseOf(root, operation, response);
  const content = membersOf(root, body, "content");
  if (content.size === 0) {
    if (response !== undefined) throw new CannotRun(`${subject} has no body.`);
    const ofRule =
      rule === undefined ? "" : ` To check its parameters as JSON, name its rule, ${rule}, alone.`;
    throw new CannotRun(`${line} takes no body.${ofRule} To check its answer, add --response 200.`);
  }
  const types = [...content.keys()];
  const type = mediaType === undefined ? likeliestType(types) : matchingType(types, mediaType);
  const media = content.get(type ?? "");
  if (!media)
    throw new CannotRun(`${subject} has no body of type ${mediaType}, only ${joined(types, "and")}.`);
  // `itemSchema` is taken too, with which OpenAPI 3.2 describes one item of a stream.
  const key = ["schema", "itemSchema"].find((each) => media.node[each] !== undefined);
  if (key) return schemaAt(media, key);
  throw new CannotRun(`${subject} has no schema for ${type}, so there is nothing to check against.`);
}

/** The response for a status: its own, else that of its range, else the default one. */
function responseOf(root: JsonObject, operation: Operation, status: string): Located {
  if (!/^(?:[1-5](?:\d\d|XX)|default)$/i.test(status)) {
    throw new CannotRun(
      `--response takes a status such as 200, a range such as 4XX, or default, not "${status}".`,
    );
  }
  const statuses = entriesAt(operation.node, "responses").flatMap(([key]) =>
    key.startsWith("x-") ? [] : key,
  );
  const key = firstListed([status, `${status.charAt(0)}XX`, "default"], statuses, (each) =>
    each.toLowerCase(),
  );
  const response = membersOf(root, operation, "responses").get(key ?? "");
  if (response) return response;
  throw new CannotRun(
    `${requestLine(operation)} has no response ${status}. It has ${joined(statuses, "and") || "none"}.`,
  );
}

function likeliestType(types: readonly string[]): string | undefined {
  const plainJson = firstListed(["application/json"], types, withoutParameters);
  return plainJson ?? types.find((each) => /\bjson\b/i.test(each)) ?? types[0];
}

function matchingType(types: readonly string[], wanted: string): string | undefined {
  if (types.includes(wanted)) return wanted;
  return firstListed([wanted, wanted.replace(/\/.*/s, "/*"), "*/*"], types, withoutParameters);
}

function withoutParameters(type: string): string {
  return type.replace(/\s*;.*/s, "").toLowerCase();
}

/** Tries each of `wanted` in order, and returns the first entry of `listed` that equals it after `normal`. */
function firstListed(
  wanted: readonly string[],
  listed: readonly string[],
  normal: (text: string) => string,
): string | undefined {
  return wanted.flatMap((each) => listed.filter((entry) => normal(entry) === normal(each)))[0];
}
