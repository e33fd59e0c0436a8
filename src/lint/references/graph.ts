import { isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import { fromLocalRef, valueAt } from "../../json/pointer.js";

export type Reference = JsonObject & { $ref: string };

/** A part of the document that some `$ref` names. */
export interface Target {
  readonly path: readonly string[];
  readonly value: Json;
  /** The `$ref`s within it. */
  readonly references: readonly Reference[];
}

export function isReference(value: unknown): value is Reference {
  return isObject(value) && typeof value.$ref === "string";
}

function referencesIn(value: Json, found: Reference[] = []): Reference[] {
  if (isReference(value)) found.push(value);
  if (isContainer(value)) for (const child of Object.values(value)) referencesIn(child, found);
  return found;
}

/** The local `$ref`s of a document: what each names, and which of them lead back to themselves. */
export class ReferenceGraph {
  /** Each target comes after those that it refers to, cycles apart. */
  readonly targets: Target[] = [];
  readonly references: readonly Reference[];
  readonly #byRef = new Map<string, Target>();
  readonly #circular = new Set<Reference>();

  constructor(readonly root: JsonObject) {
    this.references = referencesIn(root);
    this.#findCycles();
  }

  targetOf({ $ref }: Reference): Target | undefined {
    const known = this.#byRef.get($ref);
    if (known) return known;
    const path = fromLocalRef($ref);
    const value = path && valueAt(this.root, path);
    if (!path || value === undefined) return undefined;
    const target = { path, value, references: referencesIn(value) };
    this.#byRef.set($ref, target);
    return target;
  }

  /** What Spectral puts in a node's place: nothing for a plain node, or a dangling or circular `$ref`. */
  replacementOf(node: Json | undefined): Target | undefined {
    return isReference(node) && !this.#circular.has(node) ? this.targetOf(node) : undefined;
  }

  /** Tarjan's algorithm, with a stack of its own: chains of `$ref`s are longer than the call stack. */
  #findCycles(): void {
    const indexes = new Map<Target, number>();
    const open: Target[] = [];
    const trail: { target: Target; index: number; lowest: number; next: number }[] = [];
    const enter = (target: Target): void => {
      indexes.set(target, open.length);
      trail.push({ target, index: open.length, lowest: open.length, next: 0 });
      open.push(target);
    };
    for (const start of this.references) {
      const first = this.targetOf(start);
      if (first && !indexes.has(first)) enter(first);
      for (let step = trail.at(-1); step; step = trail.at(-1)) {
        const reference = step.target.references[step.next++];
        if (reference) {
          const target = this.targetOf(reference);
          if (target && !indexes.has(target)) enter(target);
          else if (target) step.lowest = Math.min(step.lowest, indexes.get(target) ?? Infinity);
          continue;
        }
        trail.pop();
        const parent = trail.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, step.lowest);
        if (step.lowest < step.index) continue;
        const cycle = open.splice(step.index);
        for (const target of cycle) indexes.set(target, Infinity);
        this.#close(new Set(cycle));
      }
    }
  }

  #close(cycle: ReadonlySet<Target | undefined>): void {
    for (const target of cycle) {
      if (!target) continue;
      this.targets.push(target);
      for (const reference of target.references) {
        if (cycle.has(this.targetOf(reference))) this.#circular.add(reference);
      }
    }
  }
}
