import type { Rule } from "@stoplight/spectral-core";
import type { JsonObject } from "../json/json.js";
import type { Traced } from "../json/origins.js";
import type { Path } from "../json/pointer.js";
import type { IsShared } from "./given/walk.js";
import { once } from "./inventory.js";
import { schemasPath } from "./references/dependencies.js";
import type { ReferencedPart, ReferenceGraph } from "./references/graph.js";
import { inlineDocument } from "./references/inline.js";
import type { JoinedFiles, PlaceInFile } from "./references/joined-files.js";
import { plainCopy } from "./references/plain-copy.js";
import { nearestPlace, WrittenPlaces, type WrittenPlace } from "./references/written-places.js";
import { isStockRule, needsBundle } from "./ruleset/shipped.js";

/** One form of the spec on which rules run, with functions that map its paths back to the source. */
export interface View {
  readonly root: JsonObject;
  readonly isShared?: IsShared;
  readonly writtenAt: (path: readonly string[], isAboutKey: boolean) => WrittenPlace;
  readonly locate: (writtenPath: Path) => PlaceInFile;
}

function viewAsItIs(root: JsonObject, file: Traced): View {
  return { root, writtenAt: (path) => nearestPlace(root, path), locate: (path) => ({ file, path }) };
}

/** The forms of a spec that rules ask for, each made on first use. */
export class Views {
  readonly unresolved: View;
  readonly #places = once(() => new WrittenPlaces(this.graph));

  constructor(
    private readonly files: JoinedFiles,
    private readonly graph: ReferenceGraph,
  ) {
    this.unresolved = viewAsItIs(files.unresolved, files.first);
  }

  /** The spec with every `$ref` inlined or, if that is too large to walk, only those to small targets. */
  readonly resolved = once(() => this.#inlined(() => true));

  /** The spec with every `$ref` inlined, however large, for the queries that search each target once. */
  readonly #resolvedInFull = once(() => this.#inlined(() => true, Infinity));

  /**
   * The spec with `$ref`s inlined, except those to named schemas. That is enough for the rules of
   * `spectral:oas`, which find the same faults where a schema is defined.
   */
  readonly #resolvedButSchemas = once(() => {
    const schemas = schemasPath(this.graph.root);
    return this.#inlined(
      ({ path }) => path.length !== schemas.length + 1 || schemas.some((key, index) => path[index] !== key),
    );
  });

  readonly #bundled = once(() => {
    const { bundle, first, bigIntegers } = this.files;
    if (bundle === first) return this.unresolved;
    return viewAsItIs(
      bigIntegers.isEmpty ? bundle.root : (plainCopy(bundle.root, bigIntegers) as JsonObject),
      bundle,
    );
  });

  for(rule: Rule, isBounded: boolean): View {
    if (!rule.resolved) return needsBundle(rule) ? this.#bundled() : this.unresolved;
    if (isStockRule(rule)) return this.#resolvedButSchemas();
    return isBounded ? this.#resolvedInFull() : this.resolved();
  }

  #inlined(wanted: (target: ReferencedPart) => boolean, maxSize?: number): View {
    const { root, shared } = inlineDocument(this.graph, wanted, maxSize);
    return {
      root,
      isShared: (node, path) => shared.has(node) && this.#places().leadsToTarget(path),
      writtenAt: (path, isAboutKey) => this.#places().of(path, isAboutKey),
      locate: (path) => this.files.placeOf(path),
    };
  }
}
