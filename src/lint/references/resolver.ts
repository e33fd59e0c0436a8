import { encodePointerUriFragment } from "@stoplight/json";
import type { Resolver } from "@stoplight/spectral-ref-resolver";
import { getOwn, type Json } from "../../json/json.js";
import { toPointer, type Path } from "../../json/pointer.js";
import { isLocal } from "../../spec/references.js";
import { isRefObject, type ReferencedPart, type ReferenceGraph } from "./graph.js";
import { inlineDocument } from "./inline.js";

interface ResolverOptions {
  /** What Spectral knows the document as. */
  readonly source: string;
  /** Whether a rule needs to see schemas at each place that refers to them. */
  readonly inlineSchemas: boolean;
  readonly usedSchemas: ReadonlySet<string>;
}

/** Stands in for Spectral's resolver, which is quadratic. It reads no file and fetches nothing. */
export class LinearResolver {
  readonly #ends = new Map<ReferencedPart, ReferencedPart>();
  readonly #refMap: Record<string, string> = {};

  constructor(
    private readonly graph: ReferenceGraph,
    private readonly options: ResolverOptions,
  ) {
    for (const target of graph.targets) {
      const next = graph.replacementOf(target.value);
      if (next) this.#ends.set(target, this.#ends.get(next) ?? next);
    }
  }

  /** The part of Spectral's interface that Spectral uses. */
  forSpectral(): Resolver {
    const { graph, options } = this;
    const schemas = "swagger" in graph.root ? ["definitions"] : ["components", "schemas"];
    const isSchema = ({ path }: ReferencedPart): boolean =>
      path.length === schemas.length + 1 && schemas.every((key, index) => path[index] === key);
    // Spectral decodes these, the file's name and all.
    const source = options.source.replaceAll("~", "~0").replaceAll("%", "%25");
    const paths = [...this.#usedPaths(), ...Array.from(options.usedSchemas, (name) => [...schemas, name])];
    const used = paths.map((path) => `${source}#${toPointer(path).replaceAll("%", "%25")}`);
    const resolved = {
      // Frozen, as Spectral's own is: its JSONPath engine then allows for parts that stand twice.
      result: Object.freeze(inlineDocument(graph, (target) => options.inlineSchemas || !isSchema(target))),
      errors: this.#dangling(),
      graph: { overallOrder: () => used, getNodeData: () => ({ refMap: this.#refMap }) },
    };
    return { uriCache: {}, resolve: () => Promise.resolve(resolved) } as unknown as Resolver;
  }

  /**
   * Where the part at a path of the resolved document was written. Spectral would work that out
   * from a map of all `$ref`s, but would then move a finding about a key to the target of its `$ref`.
   */
  writtenAt(path: readonly string[], isAboutKey: boolean): string[] {
    let written: string[] = [];
    let node: Json | undefined = this.graph.root;
    let hasLeft = false;
    for (let index = 0; index <= path.length; index++) {
      const key = path[index];
      const target = key === undefined && isAboutKey ? undefined : this.#endOf(node);
      if (target && (hasLeft || leadsOn(node, target, key))) {
        [written, node, hasLeft] = [[...target.path], target.value, true];
      }
      if (key === undefined) break;
      if (getOwn(node, key) === undefined) return this.#keep(written).concat(path.slice(index));
      written.push(key);
      node = getOwn(node, key);
    }
    return isRefObject(node) ? this.#keep(written) : written;
  }

  #endOf(node: Json | undefined): ReferencedPart | undefined {
    const target = this.graph.replacementOf(node);
    return target && (this.#ends.get(target) ?? target);
  }

  /** At a `$ref`, Spectral percent-encodes the path and never decodes it, and so loses `größe` or `{id}`. */
  #keep(path: string[]): string[] {
    const encoded = ["#", ...path.map(encodePointerUriFragment)].join("/");
    if (encoded !== `#${toPointer(path)}`) this.#refMap[encoded] = `#${toPointer(path)}`;
    return path;
  }

  /** A part that only refers to itself is not used. */
  #usedPaths(): Set<Path> {
    const { graph } = this;
    const fromWithin = new Set(
      graph.targets.flatMap((target) => target.references.filter((each) => graph.targetOf(each) === target)),
    );
    return new Set(
      graph.references
        .filter((each) => !fromWithin.has(each))
        .flatMap((each) => {
          const target = graph.targetOf(each);
          return target ? [target.path] : [];
        }),
    );
  }

  #dangling(): { message: string; path: Path; uriStack: [] }[] {
    const { graph } = this;
    return graph.references
      .filter((each) => isLocal(each.$ref) && !graph.targetOf(each))
      .map((each) => ({
        message: `'${each.$ref}' does not exist`,
        path: [...graph.pathOf(each)],
        uriStack: [],
      }));
  }
}

/** Where keywords stand beside the first `$ref` on a path, Spectral goes on only for a key that they lack. */
function leadsOn(reference: Json | undefined, target: ReferencedPart, key: string | undefined): boolean {
  if (Object.keys(reference ?? {}).length === 1) return true;
  return key !== undefined && getOwn(reference, key) === undefined && getOwn(target.value, key) !== undefined;
}
