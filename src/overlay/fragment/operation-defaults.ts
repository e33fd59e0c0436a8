// A fragment's `x-ebnf-openapi` key: what it adds to operations that it cannot know by name.
import { canonical, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { fitShape, shapeFindings, type Shape } from "../../json/shape.js";
import { operationsOf, type Operation } from "../../spec/operations.js";
import { webhooksKey } from "../../spec/version.js";
import type { Editor } from "./editor.js";
import { mergeList } from "./lists.js";
import { Merger } from "./merger.js";
import { looseSlot, slotBelow, valueIn, type Slot } from "./slot.js";

const DEFAULTS_KEY = "x-ebnf-openapi";

const SETTINGS: Shape = {
  type: "object",
  wanted: "a map with `addSecurity`, `securedResponses` or `everyWebhook`",
  additionalProperties: false,
  properties: {
    addSecurity: {
      type: "array",
      items: {
        type: "object",
        additionalProperties: { type: "array" },
        wanted: "a security requirement, such as `Bearer: []`",
      },
    },
    securedResponses: {
      type: "object",
      patternProperties: { "^(?:[1-5](?:\\d\\d|XX)|default)$": { type: "object" } },
      additionalProperties: false,
      wanted: "a map from status codes to responses",
    },
    everyWebhook: { type: "object" },
  },
};

/**
 * Removes `x-ebnf-openapi` from a fragment and returns its settings. Those that are not valid are reported
 * and dropped.
 */
export function takeOperationDefaults(editor: Editor, fragment: JsonObject): OperationDefaults | undefined {
  const settings = fragment[DEFAULTS_KEY] ?? undefined;
  const faults = settings === undefined ? [] : fitShape(settings, SETTINGS, [DEFAULTS_KEY]);
  editor.findings.push(
    ...shapeFindings("overlay-invalid", { root: fragment, origins: editor.spec.origins }, faults),
  );
  Reflect.deleteProperty(fragment, DEFAULTS_KEY);
  if (!isObject(settings)) return undefined;
  for (const { path } of faults) Reflect.deleteProperty(settings, String(path[1]));
  return new OperationDefaults(editor, settings);
}

/**
 * Applies a fragment's `x-ebnf-openapi` settings to operations: right after the fragment, so that later
 * overlays can change the additions, and again after each later overlay, for new operations.
 */
export class OperationDefaults {
  /** The responses that were added to each operation, by status, as canonical JSON. */
  readonly #given = new Map<JsonObject, Map<string, string>>();
  readonly #webhooksReached = new Set<JsonObject>();
  readonly #merger: Merger;
  readonly #root: Slot;

  constructor(
    private readonly editor: Editor,
    private readonly settings: JsonObject,
  ) {
    this.#merger = new Merger(editor, { fillOnly: true });
    this.#root = looseSlot("root", editor.spec.root);
  }

  addSecurity(): void {
    const { addSecurity } = this.settings;
    if (!Array.isArray(addSecurity)) return;
    const slot = slotBelow(this.#root, "security");
    const origin = this.#originOf(this.settings, "addSecurity");
    if (!Array.isArray(valueIn(slot))) this.editor.write(slot, [], origin);
    mergeList(this.#merger, slot, this.editor.spec.origins.copy(addSecurity), origin);
  }

  /**
   * Removes the added responses from operations that are no longer secured, unless an overlay has changed
   * them since.
   */
  withdraw(): void {
    for (const [operation, statuses] of this.#given) {
      if (this.#secures(operation)) continue;
      const { responses } = operation;
      for (const [status, text] of statuses) {
        if (isObject(responses) && canonical(responses[status] ?? null) === text)
          Reflect.deleteProperty(responses, status);
      }
      this.#given.delete(operation);
    }
  }

  extend(): void {
    const { root } = this.editor.spec;
    const { securedResponses, everyWebhook } = this.settings;
    if (isObject(securedResponses)) {
      for (const operation of operationsOf(root)) this.#giveResponses(operation, securedResponses);
    }
    if (!isObject(everyWebhook)) return;
    for (const { node, path } of operationsOf(root, webhooksKey(this.editor.version))) {
      if (this.#webhooksReached.has(node)) continue;
      this.#webhooksReached.add(node);
      this.#fill(slotBelow(this.#root, ...path), this.settings, "everyWebhook");
    }
  }

  #giveResponses({ node, path }: Operation, responses: JsonObject): void {
    if (this.#given.has(node) || !isObject(node.responses) || !this.#secures(node)) return;
    const given = new Map<string, string>();
    for (const status of Object.keys(responses)) {
      if (status in node.responses) continue;
      this.#fill(slotBelow(this.#root, ...path, "responses", status), responses, status);
      given.set(status, canonical(node.responses[status] ?? null));
    }
    this.#given.set(node, given);
  }

  #fill(slot: Slot, from: JsonObject, key: string): void {
    this.#merger.merge(slot, this.editor.spec.origins.copy(from[key] ?? null), this.#originOf(from, key));
  }

  /**
   * Whether an operation's security names a scheme of `addSecurity` or, if the fragment adds no scheme, any
   * scheme.
   */
  #secures(operation: JsonObject): boolean {
    const schemesOf = (list: Json | undefined): string[] =>
      Array.isArray(list) ? list.filter(isObject).flatMap(Object.keys) : [];
    const ours = schemesOf(this.settings.addSecurity);
    const inForce = schemesOf(getOwn(operation, "security") ?? this.editor.spec.root.security);
    return inForce.some((scheme) => ours.length === 0 || ours.includes(scheme));
  }

  #originOf(parent: JsonObject, key: string): Origin {
    return this.editor.spec.origins.own(parent, key) ?? this.editor.spec.origins.root;
  }
}
