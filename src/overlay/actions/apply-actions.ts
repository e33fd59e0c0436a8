import type { JSONPathQuery } from "json-p3";
import { messageOf } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import { canonical, isObject, type Json, type JsonObject } from "../../json/json.js";
import { excessOf } from "../../json/limits.js";
import type { Origin, Spec, Traced } from "../../json/origins.js";
import { nodeKindOf } from "../../json/wording.js";
import { checkOverlayDocument } from "./check.js";
import { compileJsonPath, nearestTarget, select, type Match } from "./select.js";
import { updateTarget, type TracedValue } from "./update.js";

/** Each suggestion searches the spec, so a file of nothing but stale targets gets them only at first. */
const MOST_SUGGESTIONS = 50;

/** Runs the actions of an OpenAPI Overlay document, whose origins the spec has absorbed. */
export function applyActions(spec: Spec, document: Traced<JsonObject>): Finding[] {
  const faults = checkOverlayDocument(document);
  if (faults.length > 0) return faults;
  const run = new ActionRun(spec);
  for (const action of document.root.actions as Json[]) {
    if (isObject(action) && run.apply(action) === "stop") break;
  }
  return run.findings;
}

class ActionRun {
  readonly findings: Finding[] = [];
  #addedBytes = 0;

  constructor(private readonly spec: Spec) {}

  apply(action: JsonObject): "stop" | undefined {
    const { query, matches } = this.#select(action, "target") ?? {};
    if (!query || !matches) return undefined;
    const origin = this.#originOf(action, "target");
    if (matches.length === 0) {
      const advice =
        this.findings.length < MOST_SUGGESTIONS ? nearestTarget(query, this.spec.root, origin) : undefined;
      const message = `The target \`${action.target}\` selects nothing.`;
      this.findings.push(finding("overlay-no-match", origin, message, advice));
    } else if (action.remove === true) this.#remove(matches, origin);
    else {
      const update = this.#updateOf(action);
      if (update) return this.#update(matches, update, origin);
    }
    return undefined;
  }

  #select(
    action: JsonObject,
    key: "target" | "copy",
  ): { query: JSONPathQuery; matches: Match[] } | undefined {
    try {
      const query = compileJsonPath(String(action[key]));
      return { query, matches: select(query, this.spec.root) };
    } catch (error) {
      const remedy =
        "Write RFC 9535 JSONPath. A name with `/`, `{` or a leading digit goes in brackets: `$.paths['/a']`.";
      return this.#refuse(
        this.#originOf(action, key),
        `This is not valid JSONPath: ${messageOf(error)}.`,
        remedy,
      );
    }
  }

  #updateOf(action: JsonObject): TracedValue | undefined {
    const { root, origins } = this.spec;
    if (action.update !== undefined)
      return { value: action.update, origin: this.#originOf(action, "update") };
    const matches = "copy" in action ? this.#select(action, "copy")?.matches : undefined;
    if (!matches) return undefined;
    const [source] = matches;
    // Taken before any target changes, as one of them may lie inside it.
    if (source && matches.length === 1)
      return { value: origins.copy(source.value), origin: origins.at(root, source.path) };
    const message = `\`copy\` selects ${matches.length} nodes.`;
    return this.#refuse(this.#originOf(action, "copy"), message, "Make it select exactly one.");
  }

  #update(matches: readonly Match[], update: TracedValue, origin: Origin): "stop" | undefined {
    const { root, origins } = this.spec;
    const kinds = new Set(matches.map(({ value }) => nodeKindOf(value)));
    if (kinds.size > 1) {
      const message = `This target selects mixed kinds: ${[...kinds].join(" and ")}.`;
      return this.#refuse(origin, message, "Narrow the target, or write an action for each kind.");
    }
    this.#addedBytes += canonical(update.value).length * matches.length;
    const depth = matches.reduce((deepest, { path }) => Math.max(deepest, path.length), 0);
    const excess = excessOf(update.value, depth, this.#addedBytes);
    if (excess) {
      const remedy = "Narrow the target, or add a `$ref` in place of a copy.";
      this.findings.push(finding("input-limit", origin, `With this action, the spec ${excess}.`, { remedy }));
      return "stop";
    }
    const mismatches = matches.map((match) =>
      updateTarget(origins, { ...match, origin: origins.at(root, match.path) }, update),
    );
    const first = mismatches.find((mismatch) => mismatch);
    // What `copy` brings was written elsewhere, and is not at fault.
    if (first) this.findings.push(first.span.source === origin.source ? first : { ...first, span: origin });
    return undefined;
  }

  #remove(matches: readonly Match[], origin: Origin): void {
    // Items go together, as removing one would move the next.
    const items = new Map<Json[], Set<number>>();
    for (const { parent, path } of matches) {
      const key = path.at(-1) ?? "";
      if (Array.isArray(parent)) items.set(parent, (items.get(parent) ?? new Set<number>()).add(Number(key)));
      else if (parent) Reflect.deleteProperty(parent, key);
      else this.#refuse(origin, "The whole spec cannot be removed.", "Select a part of it.");
    }
    for (const [list, indexes] of items) this.spec.origins.removeItems(list, indexes);
  }

  #originOf(action: JsonObject, key: string): Origin {
    return this.spec.origins.own(action, key) ?? this.spec.origins.root;
  }

  #refuse(origin: Origin, message: string, remedy: string): undefined {
    this.findings.push(finding("overlay-invalid", origin, message, { remedy }));
    return undefined;
  }
}
