import { memo } from "../../json/collections.js";
import { isContainer, isObject, type Json, type JsonContainer, type JsonObject } from "../../json/json.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import type { Place } from "../../spec/places.js";
import { resolveRef } from "../../spec/resolve.js";
import { placeInLint } from "../data-matches.js";

/** The non-enumerable key under which lint keeps a spec's other files in the root of its first file. */
export const OTHER_FILES = "x-ebnf-openapi-files";

export type RefObject = JsonObject & { $ref: string };

/** A part of the document that some `$ref` names. */
export interface ReferencedPart {
  readonly path: readonly string[];
  readonly value: Json;
  /** The `$ref`s within it. */
  readonly references: readonly RefObject[];
}

/** The objects in example data whose `$ref` key is an ordinary property, and no reference. */
const dataWithRef = new WeakSet<JsonObject>();

export function isRefObject(value: unknown): value is RefObject {
  return isObject(value) && typeof value.$ref === "string" && !dataWithRef.has(value);
}

/**
 * Lists the objects with a `$ref`, and adds to `dataWithRef` those in example data that are no reference: the
 * `$ref` has keys beside it, names nothing or comes from a dictionary. Any other one shares an example.
 */
function findReferences(root: JsonObject, isCompiled: (path: Path) => boolean): RefObject[] {
  const references: RefObject[] = [];
  const path: (string | number)[] = [];
  const visit = (node: JsonContainer, place: Place): void => {
    if (place === "data" && isRefObject(node)) {
      const isShared = Object.keys(node).length === 1 && resolveRef(root, node.$ref, []) && !isCompiled(path);
      if (!isShared) dataWithRef.add(node);
    }
    if (isRefObject(node)) references.push(node);
    for (const key in node) {
      const child = (node as JsonObject)[key];
      if (!isContainer(child)) continue;
      path.push(key);
      visit(child, placeInLint(place, key));
      path.pop();
    }
  };
  visit(root, "root");
  return references;
}

export function refObjectsIn(value: Json, found: RefObject[] = []): RefObject[] {
  if (Array.isArray(value)) for (const item of value) refObjectsIn(item, found);
  else if (isObject(value)) {
    if (isRefObject(value)) found.push(value);
    for (const key in value) refObjectsIn(value[key] ?? null, found);
  }
  return found;
}

/** The local `$ref`s of a document: what each names, and which of them lead back to themselves. */
export class ReferenceGraph {
  /** The `$ref` targets, each after those that it refers to, cycles apart. */
  readonly targets: ReferencedPart[] = [];
  readonly references: readonly RefObject[];
  readonly #byRef = new Map<string, ReferencedPart>();
  #paths: Map<Json, Path> | undefined;
  readonly #circular = new Set<RefObject>();

  constructor(
    readonly root: JsonObject,
    isCompiled: (path: Path) => boolean,
  ) {
    this.references = findReferences(root, isCompiled);
    this.#findCycles();
    if (!(OTHER_FILES in root)) return;
    this.references = [...new Set([...this.references, ...this.targets.flatMap((each) => each.references)])];
  }

  targetOf(reference: RefObject): ReferencedPart | undefined {
    const { $ref } = reference;
    const known = this.#byRef.get($ref);
    if (known) return known;
    const pointed = resolveRef(this.root, $ref, []);
    // Only a `$ref` inside a schema with `$id` depends on its own path, so that path is looked up only as a
    // last resort.
    const path = (pointed ?? resolveRef(this.root, $ref, this.pathOf(reference)))?.map(String);
    if (!path) return undefined;
    const key = pointed ? $ref : `#${toPointer(path)}`;
    const value = valueAt(this.root, path) ?? null;
    return memo(this.#byRef, key, () => ({ path, value, references: refObjectsIn(value) }));
  }

  pathOf(reference: RefObject): Path {
    if (!this.#paths) {
      const paths = (this.#paths = new Map<Json, Path>());
      const visit = (node: Json, path: Path): void => {
        if (isRefObject(node)) paths.set(node, path);
        if (isContainer(node)) for (const [key, child] of Object.entries(node)) visit(child, [...path, key]);
      };
      visit(this.root, []);
      visit(this.root[OTHER_FILES] ?? null, [OTHER_FILES]);
    }
    return this.#paths.get(reference) ?? [];
  }

  /**
   * The target that Spectral would put in a node's place. Undefined for a node that is no `$ref`, or a
   * dangling or circular one.
   */
  replacementOf(node: Json | undefined): ReferencedPart | undefined {
    return isRefObject(node) && !this.#circular.has(node) ? this.targetOf(node) : undefined;
  }

  /**
   * Finds the circular `$ref`s by Tarjan's algorithm. It keeps its own stack, as a chain of `$ref`s can
   * overflow the call stack.
   */
  #findCycles(): void {
    const indexes = new Map<ReferencedPart, number>();
    const open: ReferencedPart[] = [];
    const trail: { target: ReferencedPart; index: number; lowest: number; next: number }[] = [];
    const enter = (target: ReferencedPart): void => {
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

  #close(cycle: ReadonlySet<ReferencedPart | undefined>): void {
    for (const target of cycle) {
      if (!target) continue;
      this.targets.push(target);
      for (const reference of target.references) {
        if (cycle.has(this.targetOf(reference))) this.#circular.add(reference);
      }
    }
  }
}
