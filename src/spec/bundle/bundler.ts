import { finding, type Finding, type Staged } from "../../findings/finding.js";
import { canonical, isContainer, isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { excessOf } from "../../json/limits.js";
import type { Origins } from "../../json/origins.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import { isReferable, placeBelow, SWAGGER_SECTIONS, type Place } from "../places.js";
import { isLocal, referencesIn, referencesOf, type Reference } from "../references.js";
import { addressOf, withFileName, type Files } from "./files.js";
import { locateInFile, namesText, originOfReference, type FilePart } from "./locate.js";
import { NewComponents } from "./new-components.js";

export interface BundleContext {
  readonly origins: Origins;
  readonly files: Files;
  /** The files that make the spec itself: a reference into one of them is a local one. */
  readonly ownFiles: ReadonlySet<string>;
  /** The spec that the bundled parts end up in. Its version says which sections hold components. */
  readonly spec: JsonObject;
  /** The spec's `components`, whose names a bundled part must not take. */
  readonly present: Json | undefined;
  /** A copy of a part of another file, in the style that the spec wants. */
  readonly adapt: (target: FilePart, place: Place) => Json;
}

interface Pending extends Reference {
  /** The ids of the inlined parts that hold this reference. An id that comes twice shows a cycle. */
  readonly within?: readonly string[];
}

/**
 * Each inlined part counts as at least this large, so that tiny files which multiply soon reach the size
 * limit.
 */
const SMALLEST_INLINE_BYTES = 1000;

/**
 * Copies into a spec or fragment what its `$ref`s name in other files: as a component where OpenAPI has a
 * section for it, else inline. A `$ref` that names nothing stays, and is reported later.
 */
class Bundler {
  readonly #findings = new Set<Finding>();
  /** The local `$ref` of each part that is in the document now. */
  readonly #bundled = new Map<string, string>();
  readonly #added: NewComponents;
  /**
   * Three queues of references: to files that hold whole sections of components, from components that are
   * only a `$ref`, and the rest. The first two go first, because they give the parts their names.
   */
  readonly #pending: Pending[][] = [[], [], []];
  readonly #targets = new Map<string, Staged<FilePart | undefined>>();
  #inlinedBytes = 0;

  constructor(
    private readonly root: JsonObject,
    private readonly context: BundleContext,
  ) {
    this.#added = new NewComponents(
      root,
      context.origins,
      "swagger" in context.spec ? context.spec : undefined,
    );
  }

  async bundle(references: readonly Reference[]): Promise<Finding[]> {
    for (const reference of references) this.#queue(reference);
    const taken = this.#pending.map(() => 0);
    for (;;) {
      const rank = this.#pending.findIndex((queue, index) => queue.length > (taken[index] ?? 0));
      const reference = this.#pending[rank]?.[taken[rank] ?? 0];
      if (!reference || !(await this.#take(reference))) break;
      taken[rank] = (taken[rank] ?? 0) + 1;
    }
    this.#added.settle(this.context.present);
    return [...this.#findings];
  }

  #queue(reference: Pending): void {
    this.#pending[isIndex(reference) ? 0 : isWholeComponent(reference) ? 1 : 2]?.push(reference);
  }

  /** Bundles what one reference names. Returns false once the spec passes a size or nesting limit. */
  async #take(reference: Pending): Promise<boolean> {
    const { holder, key, ref, place } = reference;
    const { origins, files, ownFiles } = this.context;
    const origin = originOfReference(origins, reference);
    if (ownFiles.has(addressOf(ref, origin.source.path))) {
      setOwn(holder, key, ref.replace(/^[^#]*#?/, "#"));
      return true;
    }
    const question = `${origin.source.path}\n${namesText(reference)}\n${ref}`;
    const located = this.#targets.get(question) ?? (await locateInFile(reference, origin, files));
    this.#targets.set(question, located);
    const { value: target, findings } = located;
    if (!target) {
      // A broken `#/…` from another file gets that file's name, or it could name a part of the spec by
      // chance.
      setOwn(holder, key, withFileName(ref, origin.source.path));
      return true;
    }
    for (const note of findings) this.#findings.add(note);
    const id = partId(place, target.address, target.keys);
    const section = this.#added.sectionPath(place);
    const known = this.#bundled.get(id);
    if (ownFiles.has(target.address)) setOwn(holder, key, `#${toPointer(target.keys)}`);
    else if (known) this.#added.point(reference, known);
    else if (isWholeComponent(reference)) {
      this.#bundled.set(id, `#${toPointer(reference.path)}`);
      return this.#inline(reference, target, id);
    } else if (section) {
      const node = this.#copy(target, place);
      const path = this.#added.add(section, target, node);
      this.#bundled.set(id, `#${toPointer(path)}`);
      this.#added.point(reference, `#${toPointer(path)}`);
      this.#scan(node, place, path);
    } else return this.#inline(reference, target, id);
    return true;
  }

  #copy(target: FilePart, place: Place): Json {
    const node = this.context.adapt(target, place);
    // `$id`, `$schema` and `$anchor` are dropped. With its file's `$id`, a schema would look for its
    // references in that file, and another file may use the same `$anchor`.
    if (place === "schema" && isObject(node))
      for (const key of ["$id", "$schema", "$anchor"]) Reflect.deleteProperty(node, key);
    return node;
  }

  #scan(node: Json, place: Place, path: Path, within?: readonly string[]): void {
    for (const reference of referencesIn({ node, place, path })) this.#queue({ ...reference, within });
  }

  /**
   * Records the components of a file that was inlined as a whole section, so that other references into that
   * file point to them.
   */
  #nameParts(node: Json, place: Place, path: Path, from: Pick<FilePart, "address" | "keys">): void {
    if (isReferable(place))
      return void this.#bundled.set(partId(place, from.address, from.keys), `#${toPointer(path)}`);
    if (place === "other") return;
    for (const [key, child] of isObject(node) ? Object.entries(node) : []) {
      this.#nameParts(child, placeBelow(place, key), [...path, key], { ...from, keys: [...from.keys, key] });
    }
  }

  /** Puts the target where the reference stands. Keys beside the `$ref` win. */
  #inline(reference: Pending, target: FilePart, id: string): boolean {
    const { holder, place, path } = reference;
    const { origins } = this.context;
    const within = [...(reference.within ?? []), id];
    this.#inlinedBytes += isWholeComponent(reference)
      ? 0
      : Math.max(canonical(target.node).length, SMALLEST_INLINE_BYTES);
    const excess = reference.within?.includes(id)
      ? "grows without end"
      : excessOf(target.node, path.length, this.#inlinedBytes);
    if (excess) {
      const message = `With what \`${reference.ref}\` names, the spec ${excess}.`;
      const remedy = "Look for files that include each other, outside schemas and other components.";
      this.#findings.add(finding("input-limit", originOfReference(origins, reference), message, { remedy }));
      return false;
    }
    const node = this.#copy(target, place);
    const parent = valueAt(this.root, path.slice(0, -1));
    const key = path.at(-1);
    if (!isObject(node)) {
      if (key === undefined || !isContainer(parent)) return true;
      if (Array.isArray(parent)) parent[Number(key)] = node;
      else setOwn(parent, String(key), node);
      this.#scan(node, place, path, within);
      return true;
    }
    delete holder.$ref;
    for (const name of Object.keys(holder)) Reflect.deleteProperty(node, name);
    if (isIndex(reference)) this.#nameParts(node, place, path, target);
    for (const inner of referencesIn({ node, place, path })) {
      this.#queue({ ...inner, within, holder: inner.holder === node ? holder : inner.holder });
    }
    for (const [name, value] of Object.entries(node)) {
      setOwn(holder, name, value);
      origins.set(holder, name, origins.own(node, name) ?? target.origin);
    }
    return true;
  }
}

function partId(place: Place, address: string, keys: readonly string[]): string {
  return `${place} ${address}#${toPointer(keys)}`;
}

/** The length of a component's path, if this path leads to one. */
function componentDepth([top]: Path): number {
  return top === "components" ? 3 : Object.values(SWAGGER_SECTIONS).includes(String(top)) ? 2 : 0;
}

/** A reference that stands for a whole section of components, or for all of them. */
function isIndex({ path }: Reference): boolean {
  return path.length < componentDepth(path);
}

function isWholeComponent({ holder, key, path, place }: Reference): boolean {
  const isComponent = path.length === componentDepth(path) && isReferable(place);
  return isComponent && key === "$ref" && Object.keys(holder).length === 1;
}

/**
 * Bundles what a spec or a fragment refers to in other files. Returns undefined if it refers to no other
 * file.
 */
export async function bundleFiles(root: JsonObject, context: BundleContext): Promise<Finding[] | undefined> {
  const references = referencesOf(root, (ref) => !isLocal(ref));
  return references.length === 0 ? undefined : new Bundler(root, context).bundle(references);
}
