import type { Rule } from "../dictionary/model.js";
import { toAscii } from "../dictionary/spelling.js";
import { uniqueNamer } from "../json/names.js";

const SAFE = /^[\w.-]+$/;

/** Each rule's component name: its `@name`, else its own name, changed if it is illegal or taken. */
export function componentNames(rules: readonly Rule[]): Map<string, string> {
  const written = new Set(rules.flatMap(({ componentName }) => componentName?.value ?? []));
  const keepsName = ({ name, componentName }: Rule): boolean =>
    !componentName && SAFE.test(name) && !written.has(name);
  const unique = uniqueNamer([...written, ...rules.filter(keepsName).map(({ name }) => name)]);
  return new Map(
    rules.map((rule) => [
      rule.name,
      rule.componentName?.value ?? (keepsName(rule) ? rule.name : unique(toAscii(rule.name))),
    ]),
  );
}
