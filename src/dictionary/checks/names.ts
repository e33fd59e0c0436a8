import type { Finding } from "../../findings/finding.js";
import { describePlace, type Span } from "../../findings/source.js";
import { badAnnotation } from "../annotations/refuse.js";
import type { Definition } from "../comments/attach.js";
import type { Rule, Written } from "../model.js";

export function nameClash({ value, span }: Written<string>, earlier: Span): Finding {
  if (earlier === span)
    return badAnnotation(
      span,
      `Two uses of this rule would both be \`${value}\`.`,
      "Put each parameter of the generic in the name, as in `{item}Page`.",
    );
  return badAnnotation(
    span,
    `\`${value}\` is also the name at ${describePlace(earlier, span)}.`,
    "Give one of the two another name.",
  );
}

/**
 * Reports each `@name` that is already another rule's name or `@name`. Names that the compiler made up do not
 * count, since they can change.
 */
export function clashingNames(
  rules: ReadonlyMap<string, Rule>,
  definitions: ReadonlyMap<string, Definition>,
): Finding[] {
  const taken = new Map<string, Span>();
  for (const { name, componentName, span } of rules.values())
    if (!componentName && definitions.has(name) && !definitions.get(name)?.isDerived) taken.set(name, span);
  return [...rules.values()].flatMap(({ componentName }) => {
    const earlier = componentName && taken.get(componentName.value);
    if (componentName && !earlier) taken.set(componentName.value, componentName.span);
    return earlier ? nameClash(componentName, earlier) : [];
  });
}
