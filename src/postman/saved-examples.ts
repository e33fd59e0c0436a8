import { textAt } from "../json/json.js";
import { ExportContext } from "./context.js";
import type { NamedExample } from "./examples.js";
import type { ResponseExample, Exchange } from "./exchanges.js";
import type { SavedExample } from "./format.js";
import { requestOf, type Blueprint, type Filling } from "./request.js";
import { savedResponse } from "./responses.js";

export function savedExchange(
  context: ExportContext,
  blueprint: Blueprint,
  { name, example, filling, answer }: Exchange,
): SavedExample {
  return saved(context, blueprint, titleOf(name, example), filling, answer);
}

/** A saved example for each response, or named response example, that no request's example shows already. */
export function savedAnswers(
  context: ExportContext,
  blueprint: Blueprint,
  answers: readonly ResponseExample[],
  exchanges: readonly Exchange[],
): SavedExample[] {
  // A response example whose name differs from the request's is still saved under its own name.
  const shown = new Set(
    exchanges.flatMap(({ name, answer }) => (answer && (answer.name ?? name) === name ? answer : [])),
  );
  return answers
    .filter((answer) => !shown.has(answer))
    .map((answer) => {
      const { response, name, example } = answer;
      const title =
        name === undefined
          ? textAt(response.node, "description")?.trim().split("\n")[0]
          : titleOf(name, example);
      return saved(
        context,
        blueprint,
        [response.key, title].filter(Boolean).join(" "),
        blueprint.usual,
        answer,
      );
    });
}

function saved(
  context: ExportContext,
  blueprint: Blueprint,
  name: string,
  filling: Filling,
  answer: ResponseExample | undefined,
): SavedExample {
  return {
    name,
    originalRequest: requestOf(context, blueprint, filling),
    ...savedResponse(context, answer?.response, answer?.media, answer?.example?.value),
  };
}

function titleOf(name: string, example: NamedExample | undefined): string {
  const summary = example?.summary?.trim();
  return summary && summary !== name ? `${name}: ${summary}` : name;
}
