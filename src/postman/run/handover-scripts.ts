/**
 * Scripts for Postman's sandbox that pass values such as ids between requests. The spec's names are only
 * data.
 */
import { requestLine } from "../../spec/routes.js";
import { block, dataConstant } from "../scripts.js";
import type { Handover } from "./run-plan.js";

const GIVE = String.raw`const at = (text, path) => {
  // As a number, a long id would lose digits.
  const quoted = text.replace(/"(?:[^"\\]|\\.)*"|[-\d.eE+]+/g, (token) => (/^-?\d{16,}$/.test(token) ? '"' + token + '"' : token));
  return path.reduce((value, key) => value[key], JSON.parse(quoted));
};
const fromEnd = (path, count) => decodeURIComponent(path.split("/").filter(Boolean).slice(-count)[0] || "");
const { request, response } = pm;
const finders = {
  body: ({ path }) => at(response.text(), path),
  header: ({ name }) => response.headers.get(name),
  location: () => fromEnd(response.headers.get("Location").replace(/[?#].*/, ""), 1),
  "request body": ({ path }) => (request.body.mode === "raw" ? at(request.body.raw, path) : request.body[request.body.mode].get(path[0])),
  "request header": ({ name }) => request.headers.get(name),
  "request query": ({ name }) => decodeURIComponent(request.url.query.get(name) || ""),
  "request path": (source) => fromEnd(request.url.getPath(), source.fromEnd),
  constant: ({ value }) => value,
};
const find = (source) => {
  try {
    const value = response.code < 400 ? finders[source.in](source) : undefined;
    return value === undefined || typeof value === "object" ? "" : String(value);
  } catch (absent) {
    return "";
  }
};
// The second hides, for this run, a value of that name in the environment.
for (const { variable, source } of given) {
  for (const scope of [pm.collectionVariables, pm.variables]) scope.set(variable, find(source));
}`;

const TAKE = String.raw`const { url, headers, body } = pm.request;
for (const { variable, from } of taken) {
  const name = "{" + "{" + variable + "}}";
  const value = String(pm.variables.get(variable) || pm.collectionVariables.get(variable) || "");
  let isUsed = false;
  // Postman pastes variables in as they are, so a slash or a quote in one would change the request.
  const fill = (text, encoded) => {
    if (typeof text !== "string" || !text.includes(name)) return text;
    isUsed = true;
    return text.split(name).join(encoded);
  };
  const inUrl = encodeURIComponent(value);
  url.path = (url.path || []).map((segment) => fill(segment, inUrl));
  for (const pair of [...url.variables.all(), ...url.query.all()]) pair.value = fill(pair.value, inUrl);
  for (const header of headers.all()) header.value = fill(header.value, value);
  if (body && body.raw) body.raw = fill(body.raw, JSON.stringify(value).slice(1, -1).replace(/\{/g, "\\u007b"));
  if (value === "" && (isUsed || JSON.stringify(body || "").includes(name))) {
    // With an empty or made-up id, the request could reach something that this run did not create.
    pm.test("Its ids are at hand", () => pm.expect.fail(variable + " is not set. Set it, or send " + from + " first."));
    for (const stale of gives) for (const scope of [pm.collectionVariables, pm.variables]) scope.set(stale, "");
    if (pm.execution && pm.execution.skipRequest) pm.execution.skipRequest();
  }
}`;

/** The test script that stores values of a response in variables, for later requests. */
export function giveScript(handovers: readonly Handover[]): string[] {
  const given = handovers.map(({ variable, source }) => ({ variable, source }));
  return given.length > 0 ? [block(dataConstant("given", given), GIVE)] : [];
}

/**
 * The pre-request script that fills in earlier requests' values. If one is missing, it skips the request and
 * empties the variables that the request would have set.
 */
export function takeScript(handovers: readonly Handover[], given: readonly Handover[]): string[] {
  const taken = handovers.map(({ variable, from }) => ({ variable, from: requestLine(from) }));
  return taken.length > 0
    ? [
        block(
          dataConstant("taken", taken),
          dataConstant(
            "gives",
            given.map(({ variable }) => variable),
          ),
          TAKE,
        ),
      ]
    : [];
}
