import { textAt } from "../json/json.js";
import { wordsOf } from "../json/names.js";
import { partsOf, schemaAt } from "../schema/parts.js";
import type { Operation } from "../spec/operations.js";
import { requestLine } from "../spec/routes.js";
import { attemptsOf, type Attempt } from "./attempts.js";
import { Security } from "./auth/security.js";
import { ExportContext } from "./context.js";
import { Contract } from "./contract/contract.js";
import { exchangesOf } from "./exchanges.js";
import { placeholder, type Item, type Request } from "./format.js";
import { stableId } from "./ids.js";
import { scalarFields } from "./media.js";
import type { LocatedParameter } from "./parameters.js";
import { blueprintOf, requestOf, type Blueprint } from "./request.js";
import { isRedirect, statusTest, successesOf } from "./responses.js";
import { giveScript, takeScript } from "./run/handover-scripts.js";
import type { RequestInput } from "./run/handover.js";
import { isDeletion, nounsOf } from "./run/names.js";
import { RunPlan, type Handover } from "./run/run-plan.js";
import { savedAnswers, savedExchange } from "./saved-examples.js";
import { generatedEvents } from "./scripts.js";
import { Servers } from "./servers.js";
import { described, paragraphs } from "./text.js";

export interface ItemSettings {
  readonly collectionName: string;
  readonly security: Security;
  readonly servers: Servers;
  /** Adds a variable to the collection, and gives the name that it got. */
  readonly addVariable: (wanted: string, value: string) => string;
  readonly hasExamples: boolean;
  /** Whether each named example gets a request of its own. */
  readonly sendsExamples: boolean;
  /** `run` and `contract` are set only with contract tests. */
  readonly run?: RunPlan;
  readonly contract?: Contract;
}

/** The methods whose body Postman drops unless it is told not to. */
const USUALLY_BODILESS = ["get", "head", "copy", "purge", "unlock"];

/** Builds the Postman requests of one operation. */
export function itemsFor(context: ExportContext, operation: Operation, settings: ItemSettings): Item[] {
  const { security, hasExamples, run } = settings;
  const blueprint = blueprintOf(context, operation, security, settings.servers);
  const { exchanges, answers } =
    hasExamples || settings.sendsExamples ? exchangesOf(context, blueprint) : { exchanges: [], answers: [] };
  // The request for the long-lived token is sent only once: its other examples need a one-time code or
  // signature.
  const attempts =
    settings.sendsExamples && operation !== security.tokens?.issue
      ? attemptsOf(context, blueprint, exchanges)
      : [{ filling: blueprint.usual, exchanges }];
  // A resource can be deleted only once, so the DELETE requests that are meant to fail go first.
  const ordered =
    run && isDeletion(operation)
      ? attempts.toSorted((a, b) => Number(!a.refusal) - Number(!b.refusal))
      : attempts;
  return ordered.map((attempt) => {
    const isFirst = attempt === attempts[0];
    const identity = [settings.collectionName, operation.method, operation.route];
    if (!isFirst) identity.push("example", attempt.label ?? "");
    const examples = hasExamples
      ? [
          ...attempt.exchanges.map((exchange) => savedExchange(context, blueprint, exchange)),
          ...(isFirst ? savedAnswers(context, blueprint, answers, exchanges) : []),
        ]
      : [];
    return {
      id: stableId(...identity),
      ...itemOf(context, blueprint, { ...attempt, isFirst }, settings),
      response: examples.map((example, index) => ({ id: stableId(...identity, String(index)), ...example })),
    };
  });
}

function itemOf(
  context: ExportContext,
  blueprint: Blueprint,
  attempt: Attempt & { readonly isFirst: boolean },
  settings: ItemSettings,
): Omit<Item, "response"> {
  const { operation, responses } = blueprint;
  const { node, method } = operation;
  const { label, filling, refusal, isFirst } = attempt;
  const taken = (settings.run?.takenBy(operation) ?? []).filter(({ input }) => takes(attempt, input));
  const given = isFirst ? (settings.run?.givenBy(operation) ?? []) : [];
  const statuses = refusal ? [refusal] : successesOf(responses);
  const { before, after } = settings.security.tokens?.scriptsFor(operation) ?? {};
  const naming = settings.contract?.add(operation, responses) ?? [];
  const behaviour = {
    // A declared redirect is not followed, or the test would see the status of the page that it leads to.
    ...(isRedirect(statuses) && { followRedirects: false as const }),
    ...(filling.body && USUALLY_BODILESS.includes(method) && { disableBodyPruning: true as const }),
  };
  const name = (textAt(node, "summary") ?? textAt(node, "operationId") ?? requestLine(operation)).trim();
  const description = paragraphs(
    node.deprecated === true && "**Deprecated.**",
    label !== undefined && attempt.exchanges[0]?.example.summary,
    textAt(node, "description") ?? textAt(operation.pathItem.node, "description"),
  );
  return {
    name: label === undefined ? name : `${name} (${label})`,
    event: [
      ...generatedEvents("prerequest", [naming, before ?? [], takeScript(taken, given)].flat()),
      ...generatedEvents("test", [statusTest(statuses), giveScript(given), after ?? []].flat()),
    ],
    ...(Object.keys(behaviour).length > 0 && { protocolProfileBehavior: behaviour }),
    request: { ...sentRequest(context, blueprint, attempt, taken, settings), ...described(description) },
  };
}

/**
 * Whether a request uses a value that an earlier one hands on. One that is meant to fail keeps its own
 * values.
 */
function takes({ filling, refusal, exchanges }: Attempt, input: RequestInput): boolean {
  if (input.in === "body") return !refusal && scalarFields(filling.body?.value).includes(input.name);
  const parameter = filling.parameters.find((each) => each.in === input.in && each.name === input.name);
  return !refusal || !exchanges.some(({ name }) => parameter?.examples.has(name));
}

function sentRequest(
  context: ExportContext,
  blueprint: Blueprint,
  { filling, label, isFirst }: Attempt & { readonly isFirst: boolean },
  taken: readonly Handover[],
  { security, addVariable }: ItemSettings,
): Request {
  const { operation } = blueprint;
  const ofBody = new Map([
    ...taken
      .filter(({ input }) => input.in === "body")
      .map(({ input, variable }) => [input.name, variable] as const),
    ...(security.tokens?.credentialFields(operation, filling.body?.value) ?? []).map(
      (name) => [name, name] as const,
    ),
  ]);
  const inPath = (name: string, value: string): string => {
    const words = [operation.method, ...nounsOf(operation), name, isFirst ? "" : (label ?? "")];
    return addVariable(words.flatMap(wordsOf).join("_"), value);
  };
  const parameters = filling.parameters.map((parameter) => handed(context, parameter, taken));
  return requestOf(context, blueprint, { ...filling, parameters }, { ofBody, inPath });
}

/**
 * Gives a UUID header a new value at each send, since a server takes a repeated `Idempotency-Key` for a
 * retry.
 */
function withFreshUuid({ root }: ExportContext, parameter: LocatedParameter): LocatedParameter {
  if (parameter.in !== "header") return parameter;
  const parts = partsOf(root, schemaAt(parameter, "schema")).map(({ node }) => node);
  const isWritten = [parameter.node, ...parts].some((node) => VALUE_KEYWORDS.some((key) => key in node));
  const isFresh = !isWritten && parts.some(({ format }) => format === "uuid");
  return isFresh ? { ...parameter, value: placeholder("$guid"), isHanded: true } : parameter;
}

/** The keywords by which a spec says which value to send. */
const VALUE_KEYWORDS = ["example", "examples", "default", "const", "enum", "pattern"];

function handed(
  context: ExportContext,
  parameter: LocatedParameter,
  taken: readonly Handover[],
): LocatedParameter {
  const handover = taken.find(({ input }) => input.in === parameter.in && input.name === parameter.name);
  return handover
    ? { ...parameter, value: placeholder(handover.variable), isHanded: true, isSent: true }
    : withFreshUuid(context, parameter);
}
