import type { Code } from "../findings/codes.js";
import { finding, type Finding } from "../findings/finding.js";
import { describePlace, type Source } from "../findings/source.js";
import { capitalised } from "../findings/wording.js";
import { remembering } from "../json/collections.js";
import type { Json } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { SchemaChecker } from "../schema/checker.js";
import { HIDDEN_BY, type Direction } from "../schema/direction.js";
import { noticingUndecided, slowPatternsIn } from "../schema/patterns.js";
import { walkValue } from "../schema/walk-value.js";
import type { Located } from "../spec/resolve.js";
import { nameAt, type FaultFinder, type PayloadFault } from "./fault.js";
import { faultFinderFor } from "./faults.js";
import { parameterFaults } from "./parameters.js";
import { readPayload } from "./read-payload.js";
import type { PayloadSchema } from "./target.js";

/**
 * Makes a function that checks payloads against one schema. Each finding also names the spec's line that is
 * broken.
 */
export function payloadValidator(
  spec: Spec,
  { schema, direction, parameters = [], request }: PayloadSchema,
): (payload: Source) => readonly Finding[] {
  const readContent = remembering((text) => readPayload({ path: "", text }).value?.root);
  const finderFor = (way?: Direction): FaultFinder =>
    faultFinderFor(new SchemaChecker(spec.root, way, readContent));
  const finder = finderFor(direction);
  const faultsIn = (value: Json): PayloadFault[] => {
    const faults = [
      ...finder.faults(schema, { value, at: [] }),
      ...parameterFaults(finder, parameters, value),
    ];
    if (!request || faults.length === 0) return faults;
    const inRequest = finderFor(request.direction).faults(request.schema, { value, at: [] });
    const shared = new Set(inRequest.map(({ text }) => text));
    const remedy = `The name is read as a rule, and its operation's body asks for less. To check that body, name the operation: "${request.line}".`;
    return faults.map((fault) => (shared.has(fault.text) ? fault : { ...fault, remedy }));
  };
  return (source) => {
    const { value: payload, findings } = readPayload(source);
    if (!payload) return findings;
    const report = (code: Code, { at, asked, text, branch, remedy }: PayloadFault): Finding => {
      const statement = `${capitalised(text)} (${describePlace(spec.origins.at(spec.root, asked))}).`;
      const message = branch ? `${statement} ${branch}` : statement;
      return finding(code, payload.origins.at(payload.root, at), message, { remedy, path: asked });
    };
    const [faults, undecided] = noticingUndecided(() => [
      ...faultsIn(payload.root).map((fault) => report("payload-invalid", fault)),
      ...wrongWayFields(finder.checker, schema, payload.root).map((fault) =>
        report("payload-direction", fault),
      ),
    ]);
    const unjudged = slowPatternsIn(spec, undecided).map((found): Finding => ({
      ...found,
      severity: "error",
    }));
    return [...findings, ...faults, ...unjudged];
  };
}

function wrongWayFields(checker: SchemaChecker, schema: Located, payload: Json): PayloadFault[] {
  const { direction } = checker;
  if (!direction) return [];
  const flag = HIDDEN_BY[direction];
  const sender = direction === "request" ? "a client" : "the API";
  return [...walkValue(checker, [schema], payload)].flatMap(({ at, parts }) => {
    const marked = typeof at.at(-1) === "string" && parts.find(({ node }) => node[flag] === true);
    if (!marked) return [];
    return {
      at,
      asked: [...marked.path, flag],
      text: `${nameAt(at)} is \`${flag}\`, so ${sender} does not send it`,
    };
  });
}
