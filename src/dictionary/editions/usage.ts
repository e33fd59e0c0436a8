// Finds the rules that only the hidden parts of a dictionary used.
import { groupBy } from "../../json/collections.js";
import { routeParameters } from "../../spec/routes.js";
import type { DraftEndpoint } from "../annotations/endpoint.js";
import type { Definition } from "../comments/attach.js";
import { namesIn } from "../lowering/generics/signatures.js";
import { childrenAmong, descendants } from "../lowering/inheritance.js";
import { rulesNamedBy } from "../model.js";

/** The rules that an endpoint or its defaults name, those within a use of a generic too. */
export function rulesUsedBy(endpoint: DraftEndpoint): string[] {
  return [...rulesNamedBy(endpoint), ...routeParameters(endpoint.route)].flatMap((name) => {
    const use = endpoint.uses.get(name);
    return use ? [...namesIn(use)] : name;
  });
}

/**
 * The rules in `starts`, and all rules that they lead to. A parent with `@discriminator` leads to its
 * children.
 */
export function reachedAmong(rules: readonly Definition[], starts: Iterable<string>): Set<string> {
  const byName = groupBy(rules, ({ name }) => name);
  const children = childrenAmong(rules, (name) => name);
  const reached = new Set(starts);
  for (const name of reached) {
    for (const { body, traits, parameters = [] } of byName.get(name) ?? []) {
      const heirs = traits.mapping ? descendants(name, children) : [];
      const named = [...(body ? namesIn(body) : [])].filter((used) =>
        parameters.every((each) => each.name !== used),
      );
      for (const next of [...named, ...heirs, traits.discriminator?.value ?? name]) reached.add(next);
    }
  }
  return reached;
}
