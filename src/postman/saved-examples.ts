import { textAt, type Json } from "../json/json.js";
import type { ExportContext } from "./context.js";
import { namedExamples, type NamedExample } from "./examples.js";
import type { Request, SavedExample } from "./format.js";
import type { Media } from "./media.js";
import { inExample, type LocatedParameter } from "./parameters.js";
import { savedResponse, type Response } from "./responses.js";

/** What differs between the requests of one operation. */
export interface Filling {
  readonly parameters: readonly LocatedParameter[];
  readonly body?: { readonly media: Media; readonly value: Json };
}

interface ResponseExample {
  readonly response: Response;
  readonly media?: Media;
  readonly name?: string;
  readonly example?: NamedExample;
}

/**
 * One saved example for each named request example, then one for each response and named response
 * example not yet shown. Examples of one name, in parameters, body and response, go together.
 */
export function savedExamples(
  context: ExportContext,
  operation: { usual: Filling; bodies: readonly Media[]; responses: readonly Response[] },
  render: (filling: Filling) => Request,
): SavedExample[] {
  const { usual, bodies, responses } = operation;
  const answers = responses.flatMap((response) => examplesOf(context, response));
  const answerByName = new Map(answers.toReversed().map((answer) => [answer.name, answer]));
  const unshown = new Set(answers);
  const save = (name: string, filling: Filling, answer: ResponseExample | undefined): SavedExample => {
    return {
      name,
      originalRequest: render(filling),
      ...savedResponse(context, answer?.response, answer?.media, answer?.example?.value),
    };
  };

  const ofRequests = requestExamples(context, usual, bodies).map(({ name, example, filling }) => {
    const answer = answerByName.get(name) ?? answers[0];
    // A response with a name of its own is still listed under it.
    if (answer && (answer.name ?? name) === name) unshown.delete(answer);
    return save(titleOf(name, example), filling, answer);
  });
  const ofResponses = [...unshown].map((answer) => {
    const { response, name, example } = answer;
    const title =
      name === undefined
        ? textAt(response.node, "description")?.trim().split("\n")[0]
        : titleOf(name, example);
    return save([response.key, title].filter(Boolean).join(" "), usual, answer);
  });
  return [...ofRequests, ...ofResponses];
}

function titleOf(name: string, example: NamedExample | undefined): string {
  const summary = example?.summary?.trim();
  return summary && summary !== name ? `${name}: ${summary}` : name;
}

function requestExamples(
  context: ExportContext,
  usual: Filling,
  bodies: readonly Media[],
): { name: string; example: NamedExample; filling: Filling }[] {
  const ofBodies = bodies.flatMap((media) =>
    [...namedExamples(context, media)].map(([name, example]) => ({
      name,
      example,
      body: { media, value: example.value },
    })),
  );
  const ofParameters = new Map(usual.parameters.flatMap(({ examples }) => [...examples]));
  for (const { name } of ofBodies) ofParameters.delete(name);
  return [
    ...ofBodies,
    ...[...ofParameters].map(([name, example]) => ({ name, example, body: usual.body })),
  ].map(({ name, example, body }) => ({
    name,
    example,
    filling: { parameters: inExample(usual.parameters, name), body },
  }));
}

function examplesOf(context: ExportContext, response: Response): ResponseExample[] {
  const named = response.media.flatMap((media) =>
    [...namedExamples(context, media)].map(([name, example]) => ({ response, media, name, example })),
  );
  return named.length > 0 ? named : [{ response, media: response.media[0] }];
}
