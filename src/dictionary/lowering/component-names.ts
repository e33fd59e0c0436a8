import { capitalised } from "../../findings/wording.js";
import { badAnnotation } from "../annotations/refuse.js";
import { dependencyOrder } from "../dependency-order.js";
import { toAscii } from "../spelling.js";
import type { Lowering } from "./context.js";

const PARAMETER = /\{([^{}]+)\}/g;

/** Fills in a generic's `@name`: `{item}Page` gives `userPage`, and `pageOf{item}` gives `pageOfUser`. */
export function filledPattern(pattern: string, textFor: (parameter: string) => string): string {
  return pattern.replace(PARAMETER, (_, parameter: string, at: number) =>
    /[a-z\d}]/i.test(pattern.charAt(at - 1)) ? capitalised(textFor(parameter)) : textFor(parameter),
  );
}

/** Reads each `@name`. In a generic's, `{item}` is the name of the argument's component. */
export function fillComponentNames({ declarations, componentNames, findings }: Lowering): void {
  const { definitions } = declarations;
  const named = [...definitions.values()].flatMap(({ name, traits }) => (traits.componentName ? name : []));
  for (const name of dependencyOrder(named, (rule) => [...(definitions.get(rule)?.given?.values() ?? [])])) {
    const { traits, given } = definitions.get(name) ?? {};
    if (!traits?.componentName) continue;
    const { value: pattern, span } = traits.componentName;
    const value = filledPattern(pattern, (parameter) => {
      const argument = given?.get(parameter);
      if (argument === undefined)
        findings.push(
          badAnnotation(
            span,
            `\`{${parameter}}\` is no parameter of this rule.`,
            "Only the name of a generic has braces, around a parameter.",
          ),
        );
      return componentNames.get(argument ?? "")?.value ?? toAscii(argument ?? parameter);
    });
    componentNames.set(name, { value, span });
  }
}
