// A fragment's `x-ebnf-openapi` key: what it adds to operations that it cannot know by name.
import { finding } from "../../findings/finding.js";
import { nearest } from "../../findings/nearest.js";
import { canonical, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { operationsOf, type Operation } from "../../spec/operations.js";
import { webhooksKey } from "../../spec/version.js";
import type { Editor } from "./editor.js";
import { mergeList } from "./lists.js";
import { Merger } from "./merger.js";
import { looseSlot, slotBelow, valueIn, type Slot } from "./slot.js";

const REACH_KEY = "x-ebnf-openapi";

const SHAPES = new Map<string, { fits: (value: Json) => boolean; wanted: string }>([
  [
    "addSecurity",
    {
      fits: (value) =>
        Array.isArray(value) &&
        value.every((item) => isObject(item) && Object.values(item).every(Array.isArray)),
      wanted: "a list of security requirements, such as `- Bearer: []`",
    },
  ],
  [
    "securedResponses",
    {
      fits: (value) =>
        isObject(value) &&
        Object.entries(value).every(
          ([key, item]) => /^(?:[1-5](?:\d\d|XX)|default)$/.test(key) && isObject(item),
        ),
      wanted: "a map from status codes to responses",
    },
  ],
  ["everyWebhook", { fits: isObject, wanted: "a map with parts of an operation" }],
]);

/** Takes the key out of a fragment. Its parts that are not valid are reported and dropped. */
export function takeReach(editor: Editor, fragment: JsonObject): Reach | undefined {
  const slot = slotBelow(looseSlot("root", fragment), REACH_KEY);
  const settings = valueIn(slot) ?? undefined;
  const report = (at: Slot, message: string, remedy: string): undefined =>
    void editor.findings.push(finding("overlay-invalid", editor.originOf(at), message, { remedy }));
  const known = `It takes ${[...SHAPES.keys()].map((key) => `\`${key}\``).join(", ")}.`;
  editor.remove(slot);
  if (settings === undefined) return undefined;
  if (!isObject(settings)) return report(slot, `\`${REACH_KEY}\` is not a map.`, known);
  for (const [key, value] of Object.entries(settings)) {
    const shape = SHAPES.get(key);
    if (shape?.fits(value)) continue;
    const at = slotBelow(looseSlot("reach", settings), key);
    const meant = nearest(key, SHAPES.keys());
    if (!shape)
      report(at, `\`${REACH_KEY}\` has no key \`${key}\`.`, meant ? `Did you mean \`${meant}\`?` : known);
    else if (value !== null)
      report(at, `\`${key}\` does not have the right shape.`, `Make it ${shape.wanted}.`);
    editor.remove(at);
  }
  return new Reach(editor, settings);
}

/**
 * Applies at its fragment's turn, so that later overlays can change or remove what it adds, and again after
 * each of them, for the operations that are new to it.
 */
export class Reach {
  /** For each operation reached: the responses given to it, as they were then. */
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

  /** Takes its untouched responses back from the operations that it no longer secures. */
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

  /** Whether one of the operation's alternatives needs a scheme that it adds; if it adds none, any scheme. */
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
