import type { JSONPathQuery } from "json-p3";
import { messageOf } from "../../findings/cannot-run.js";
import { finding, hasError, type Finding } from "../../findings/finding.js";
import { describePlace } from "../../findings/source.js";
import { canonical, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { excessOf } from "../../json/limits.js";
import type { Origin, Spec, Traced } from "../../json/origins.js";
import { nodeKindOf } from "../../json/wording.js";
import { aimIn, copiedIn, type EditionView } from "../editions/view.js";
import { checkOverlayDocument } from "./check.js";
import { EXPECT_KEY, unmetExpectation } from "./expectations.js";
import {
  compileJsonPath,
  indexOperations,
  nearestTarget,
  selectTarget,
  unmatchedNames,
  type Match,
} from "./select.js";
import { additionsTo, updateTarget, type TracedValue } from "./update.js";

/** Only this many findings get a suggested target, since each suggestion searches the spec. */
const MOST_SUGGESTIONS = 50;

/**
 * With this key in an Overlay document, an `update` only adds, so that it cannot undo an edit of the
 * dictionary.
 */
export const YIELD_KEY = "x-dictionary-wins";

/**
 * Runs the actions of an OpenAPI Overlay document on the spec. `spec.origins` must already hold the source
 * lines of the document's parts.
 */
export function applyActions(spec: Spec, document: Traced<JsonObject>, view?: EditionView): Finding[] {
  const faults = checkOverlayDocument(document);
  if (faults.length > 0) return faults;
  const run = new ActionRun(spec, document.root[YIELD_KEY] === true, view);
  for (const action of document.root.actions as Json[]) {
    if (isObject(action) && run.apply(action) === "stop") break;
  }
  return run.findings;
}

class ActionRun {
  readonly findings: Finding[] = [];
  #addedBytes = 0;
  /** Kept from one action to the next, until one may add, remove or rename an operation. */
  #operations?: ReturnType<typeof indexOperations>;

  constructor(
    private readonly spec: Spec,
    private readonly onlyAdds: boolean,
    private readonly view?: EditionView,
  ) {}

  apply(action: JsonObject): "stop" | undefined {
    const selected = this.#select(action, "target");
    if (!selected) return undefined;
    const origin = this.#originOf(action, "target");
    const aim = this.view && aimIn(this.view, this.spec, action, selected, origin);
    if (this.view && !aim) return undefined;
    const { query, matches } = { ...selected, ...aim };
    const expected = aim?.isChecked ? undefined : action[EXPECT_KEY];
    const outdated =
      expected === undefined
        ? undefined
        : unmetExpectation(this.spec, String(action.target), expected, matches, origin);
    const idle = outdated || matches.length === 0 ? [] : unmatchedNames(query, matches);
    for (const name of aim && idle.length > 0
      ? unmatchedNames(query, [...matches, ...aim.elsewhere()])
      : idle) {
      const missed = finding("overlay-no-match", origin, `\`${name}\` in this target selects nothing.`, {
        remedy: "Correct that name, or take it out.",
      });
      // Without `x-dictionary-wins` the finding is only a note, as earlier releases accepted this in silence.
      this.findings.push(this.onlyAdds ? missed : { ...missed, severity: "info" });
    }
    const onlyAddsKeys =
      action.remove !== true && isObject(action.update) && !("operationId" in action.update);
    const mayChangeIds = ({ path }: Match): boolean =>
      path.length === 3 ? !onlyAddsKeys : path.length < 3 || path[3] === "operationId";
    if (matches.some(mayChangeIds)) this.#operations = undefined;
    if (outdated) this.findings.push(outdated);
    else if (matches.length === 0) {
      const advice =
        this.findings.length < MOST_SUGGESTIONS ? nearestTarget(query, this.spec.root, origin) : undefined;
      const message = `The target \`${action.target}\` selects nothing.`;
      this.findings.push(finding("overlay-no-match", origin, message, advice));
    } else if (action.remove === true) this.#remove(matches, origin);
    else {
      const update = this.#updateOf(action, matches);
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
      const { root } = this.spec;
      const matches = selectTarget(
        String(action[key]),
        root,
        () => (this.#operations ??= indexOperations(root)),
      );
      return { query, matches };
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

  #updateOf(action: JsonObject, targets: readonly Match[]): TracedValue | undefined {
    const { root, origins } = this.spec;
    if (action.update !== undefined)
      return { value: action.update, origin: this.#originOf(action, "update") };
    const selected = "copy" in action ? this.#select(action, "copy") : undefined;
    const matches =
      selected && this.view
        ? copiedIn(this.view, this.spec, selected, targets, this.#originOf(action, "copy"))
        : selected?.matches;
    if (!matches) return undefined;
    const [source] = matches;
    // The source is copied before any target changes, since a target may lie inside it.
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
    const mismatches = matches.map((match) => {
      const left = this.#withoutLost(match, update.value);
      const value =
        this.onlyAdds && left !== undefined ? this.#additions(match, { ...update, value: left }) : left;
      return value === undefined
        ? undefined
        : updateTarget(origins, { ...match, origin: origins.at(root, match.path) }, { ...update, value });
    });
    const first = mismatches.find((mismatch) => mismatch);
    // A value that `copy` brings was written in another file, so the finding moves to the action's target.
    if (first) this.findings.push(first.span.source === origin.source ? first : { ...first, span: origin });
    return undefined;
  }

  #withoutLost({ value: old, path }: Match, update: Json): Json | undefined {
    if (!this.view) return update;
    const isItem = Array.isArray(old) && !Array.isArray(update);
    const left = this.view.lost.without(isItem ? [update] : update, path);
    return isItem ? getOwn(left, 0) : left;
  }

  #additions({ value: old, path }: Match, update: TracedValue): Json | undefined {
    const { root, origins } = this.spec;
    if (Array.isArray(old)) {
      const present = new Set(old.map(canonical));
      return (Array.isArray(update.value) ? update.value : [update.value]).filter(
        (item) => !present.has(canonical(item)),
      );
    }
    return additionsTo(origins, old, update, path, (kept, origin) => {
      // No warning is added after an error: if a removal was refused, the update that follows it would only
      // report the same fault again.
      if (hasError(this.findings)) return;
      const message = `This \`${kept.at(-1)}\` is not published, since ${describePlace(origins.at(root, kept), origin)} gives another.`;
      this.findings.push(finding("overlay-overruled", origin, message, { path: kept }));
    });
  }

  #remove(matches: readonly Match[], origin: Origin): void {
    // The items of a list are removed together, since removing one would shift the indexes of the others.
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
