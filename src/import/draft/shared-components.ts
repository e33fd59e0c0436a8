// Writes each parameter, header, response and body under `components` as a message that builds it again.
import { getOwn, textAt, type Json, type JsonObject } from "../../json/json.js";
import { COMPONENT_SECTIONS } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import { describing, extensionAnnotations, joinItems, type Term } from "./comments.js";
import { Draft, nameAnnotation } from "./draft.js";

type Kind = "parameter" | "header" | "response" | "requestBody";

export class SharedComponents {
  /** The components that have a rule. A header sent under two names has two; the first gets `@name`. */
  readonly #named = new Set<string>();

  constructor(private readonly draft: Draft) {}

  follow(node: Json | undefined): JsonObject {
    const target = dereference(this.draft.forms.root, node, [])?.node ?? {};
    const description = this.#ownDescription(node);
    return description === undefined ? target : { ...target, description };
  }

  /**
   * The message for a `$ref` to a component. Undefined for anything else, or a `$ref` with its own
   * description.
   */
  ruleFor(
    node: Json | undefined,
    kind: Kind,
    members: (rule: string) => Term[],
    variant = "",
  ): string | undefined {
    const { draft } = this;
    const { path = [], node: target = {} } = dereference(draft.forms.root, node, []) ?? {};
    const [top, section, name, deeper] = path.map(String);
    const isComponent = top === "components" && section === COMPONENT_SECTIONS[kind] && deeper === undefined;
    if (name === undefined || !isComponent || this.#ownDescription(node) !== undefined) return undefined;
    const write = (rule: string): Term => {
      const all = members(rule);
      const isWhole = kind === "response" || kind === "requestBody";
      const { prose, annotations } = describing(isWhole ? target.description : undefined);
      const isFirst = this.#named.size < this.#named.add(`${kind} ${name}`).size;
      // `@name` is not needed for a message that several requests share, which becomes a component by itself.
      const isImplied =
        rule === name &&
        (kind === "parameter" || kind === "requestBody") &&
        draft.census.isShared(node ?? {});
      const own = [
        ...(isFirst && !isImplied ? [nameAnnotation(name)] : []),
        ...(isWhole ? extensionAnnotations(target) : []),
      ];
      return {
        text: joinItems(all, "+") || "body none",
        prose,
        annotations: [...draft.allowed(own, `${kind} ${name}`), ...annotations],
      };
    };
    const suffix = kind === "requestBody" ? "body" : kind;
    return draft.sharedRule(
      `${kind} ${name} ${variant}`,
      () => draft.names.exact(name, suffix),
      write,
      "body none",
    );
  }

  /** The `description` beside a `$ref`, which since OpenAPI 3.1 replaces the component's. */
  #ownDescription(node: Json | undefined): string | undefined {
    return getOwn(node, "$ref") === undefined || this.draft.forms.rules.isOpenApi30
      ? undefined
      : textAt(node, "description");
  }
}
