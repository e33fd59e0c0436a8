// Groups an operation's named examples: those of one name, in parameters, body and response, go together.
import { ExportContext } from "./context.js";
import { namedExamples, type NamedExample } from "./examples.js";
import type { Media } from "./media.js";
import { inExample } from "./parameters.js";
import type { Blueprint, Filling } from "./request.js";
import type { Response } from "./responses.js";

/** A response, with one of its named examples if it has any. */
export interface ResponseExample {
  readonly response: Response;
  readonly media?: Media;
  readonly name?: string;
  readonly example?: NamedExample;
}

/** A named request example, with the response example of that name, else the success response's. */
export interface Exchange {
  readonly name: string;
  readonly example: NamedExample;
  readonly filling: Filling;
  readonly answer: ResponseExample | undefined;
}

export function exchangesOf(
  context: ExportContext,
  { usual, bodies, responses }: Blueprint,
): { exchanges: Exchange[]; answers: ResponseExample[] } {
  const answers = responses.flatMap((response) => answersOf(context, response));
  // An error's example named `default` is not paired with the request's, since any example may have that
  // name.
  const byName = new Map(
    answers
      .filter(({ name, response }) => name !== "default" || response.code < 400)
      .reverse()
      .map((answer) => [answer.name, answer]),
  );
  const ofBodies = bodies.flatMap((media) =>
    [...namedExamples(context, media)].map(([name, example]) => ({
      name,
      example,
      body: { media, value: example.value },
    })),
  );
  const ofParameters = new Map(usual.parameters.flatMap(({ examples }) => [...examples]));
  for (const { name } of ofBodies) ofParameters.delete(name);
  const exchanges = [
    ...ofBodies,
    ...[...ofParameters].map(([name, example]) => ({ name, example, body: usual.body })),
  ].map(({ name, example, body }) => ({
    name,
    example,
    filling: { parameters: inExample(usual.parameters, name), body },
    answer: byName.get(name) ?? answers[0],
  }));
  return { exchanges, answers };
}

function answersOf(context: ExportContext, response: Response): ResponseExample[] {
  const named = response.media.flatMap((media) =>
    [...namedExamples(context, media)].map(([name, example]) => ({ response, media, name, example })),
  );
  return named.length > 0 ? named : [{ response, media: response.media[0] }];
}
