// The requests that one operation gets with `postman.requests: examples`.
import { groupBy } from "../json/collections.js";
import { ExportContext } from "./context.js";
import type { Exchange } from "./exchanges.js";
import { sendableExample } from "./media.js";
import type { Blueprint, Filling } from "./request.js";

/** One request of an operation. */
export interface Attempt {
  /** The name that tells this request from the operation's others. */
  readonly label?: string;
  readonly filling: Filling;
  /** The named examples that the request stands for, and holds as saved examples. */
  readonly exchanges: readonly Exchange[];
  /** The 4xx status that the request's example is meant to get. */
  readonly refusal?: string;
}

/**
 * Plans a request for each named example. The first is one that should succeed, since later requests use the
 * ids in its response.
 */
export function attemptsOf(
  context: ExportContext,
  { usual }: Blueprint,
  exchanges: readonly Exchange[],
): Attempt[] {
  const namesakes = groupBy(exchanges, ({ name }) => name);
  const all = exchanges.map((exchange) => {
    const { name, answer, filling } = exchange;
    const { body } = filling;
    const refusal =
      answer?.name === name && answer.response.key.startsWith("4") ? answer.response.key : undefined;
    const value =
      body && !refusal && body !== usual.body
        ? sendableExample(context, body.media, body.value)
        : body?.value;
    if (body && value === undefined) {
      const message = `The schema refuses the example "${name}", so its request will probably fail.`;
      const remedy =
        "Mend the example. If it is meant to fail, give a 4xx response an example of the same name.";
      context.report("postman-no-value", [...body.media.path, "examples", name], message, remedy);
    }
    const attempt: Attempt = {
      label: namesakes.get(name)?.[1] ? `${name}, ${body?.media.type}` : name,
      filling: body && value !== undefined ? { ...filling, body: { ...body, value } } : filling,
      exchanges: [exchange],
      refusal,
    };
    return { attempt, shouldPass: !refusal && (!body || value !== undefined) };
  });
  const first = all.find(({ shouldPass }) => shouldPass)?.attempt ?? { filling: usual, exchanges: [] };
  const others = all.map(({ attempt }) => attempt).filter((attempt) => attempt !== first);
  return others.length > 0 ? [first, ...others] : [{ ...first, label: undefined }];
}
