import { badAnnotation } from "../dictionary/annotations/refuse.js";
import type { Sample } from "../dictionary/model.js";
import { getOwn, isObject } from "../json/json.js";
import type { Context } from "./context.js";
import type { Parameter } from "./parameters.js";

/**
 * Splits each of an endpoint's `@sample`s, which is a value of its rule, into the values of parameters and
 * the rest for the body. In a request with no body, every field goes to a parameter.
 */
export function divideSamples(
  context: Context,
  samples: readonly Sample[],
  all: readonly Parameter[],
  hasBody: boolean,
): { parameters: readonly Parameter[]; ofBody: readonly Sample[] } {
  if (samples.length === 0) return { parameters: all, ofBody: [] };
  const taking = all.filter(({ field }) => !hasBody || (!field.place && field.declaredIn !== undefined));
  const names = taking.map(({ field }) => field.name);
  const parameters = all.map((parameter) => {
    const own = samples.flatMap((sample) => {
      const value =
        taking.includes(parameter) && isObject(sample.value)
          ? getOwn(sample.value, parameter.field.name)
          : undefined;
      return value === undefined ? [] : { ...sample, value };
    });
    return own.length > 0 ? { ...parameter, samples: own } : parameter;
  });
  const ofBody = samples.map((sample) =>
    isObject(sample.value)
      ? {
          ...sample,
          value: Object.fromEntries(Object.entries(sample.value).filter(([name]) => !names.includes(name))),
        }
      : sample,
  );
  ofBody.forEach(({ name, value, span }, at) => {
    const lacking = all.find(
      ({ field, place, required }) =>
        required && place === "query" && getOwn(samples[at]?.value, field.name) === undefined,
    );
    const [stray] = isObject(value) ? Object.keys(value) : [];
    const fault = !isObject(value)
      ? "is no object"
      : stray !== undefined
        ? `has \`${stray}\`, which is no parameter`
        : lacking && `lacks \`${lacking.field.name}\``;
    if (!hasBody && fault)
      context.findings.push(
        badAnnotation(
          span,
          `The example \`${name}\` ${fault}.`,
          "This request has no body, so give an object of its parameters.",
        ),
      );
  });
  return { parameters, ofBody };
}
