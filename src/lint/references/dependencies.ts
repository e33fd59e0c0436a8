import { pathToPointer } from "@stoplight/json";
import { DepGraph } from "dependency-graph";
import { memo } from "../../json/collections.js";
import { entriesAt, isObject, type Json, type JsonObject } from "../../json/json.js";
import { toPointer, valueAt, type Path } from "../../json/pointer.js";
import { Discriminators } from "../../schema/discriminator.js";
import { mappedRef } from "../../spec/references.js";
import { resolveRef } from "../../spec/resolve.js";
import type { ReferencedPart, ReferenceGraph, RefObject } from "./graph.js";
import type { JoinedFiles, PlaceInFile } from "./joined-files.js";

interface NodeData {
  /** For a file: what each of its `$ref`s names, by the `$ref`'s pointer. */
  readonly refMap: Record<string, string>;
  readonly data?: Json;
}

export function schemasPath(root: JsonObject): string[] {
  return "swagger" in root ? ["definitions"] : ["components", "schemas"];
}

/**
 * The schemas that a discriminator selects with no `$ref` to them: through its `mapping`, or as subtypes of
 * its schema.
 */
export function selectedSchemas(root: JsonObject): Path[] {
  const discriminators = new Discriminators(root);
  const selected: Path[] = [];
  const path: string[] = [];
  const visit = (node: Json | undefined): void => {
    if (typeof node !== "object" || node === null) return;
    if (isObject(node) && isObject(node.discriminator)) {
      const { isChoice, subtypes = [] } = discriminators.of({ node, path: [...path] }) ?? {};
      const mapped = entriesAt(node.discriminator, "mapping").map(([, name]) => mappedRef(String(name)));
      const named = mapped.map((ref) => resolveRef(root, ref, path));
      for (const each of [...named, ...(isChoice ? [] : subtypes.map(({ schema }) => schema.path))]) {
        if (each && toPointer(each) !== toPointer(path)) selected.push(each);
      }
    }
    for (const key of Object.keys(node)) {
      path.push(key);
      visit((node as JsonObject)[key]);
      path.pop();
    }
  };
  visit(root);
  return selected;
}

/**
 * Builds the dependency graph that Spectral gives to rules' functions: each file depends on the parts that
 * its `$ref`s name. The rules for unused components read it, so the first file also depends on the parts that
 * are `used` without a `$ref`.
 */
export function dependencyGraph(
  graph: ReferenceGraph,
  files: JoinedFiles,
  { source, used }: { source: string; used: () => readonly Path[] },
): DepGraph<NodeData> {
  const dependencies = new DepGraph<NodeData>({ circular: true });
  // Edges are added directly, because `addDependency` searches a list each time, which is quadratic.
  const edges = dependencies as unknown as Record<
    "outgoingEdges" | "incomingEdges",
    Record<string, string[]>
  >;
  const nameOf = ({ file }: PlaceInFile): string =>
    file === files.first ? source : file.origins.root.source.path;
  // Spectral decodes a node's whole id as a pointer, so `~` and `%` are escaped in the file's name too.
  const idOf = (place: PlaceInFile): string =>
    place.path.length === 0
      ? nameOf(place)
      : `${nameOf(place).replaceAll("~", "~0")}#${toPointer(place.path)}`.replaceAll("%", "%25");

  let refMaps: Map<string, Record<string, string>> | undefined;
  const readRefMaps = (): Map<string, Record<string, string>> => {
    const maps = new Map<string, Record<string, string>>();
    for (const reference of graph.references) {
      const target = graph.replacementOf(reference);
      if (!target) continue;
      const [from, to] = [files.placeOf(graph.pathOf(reference)), files.placeOf(target.path)];
      const named = from.file === to.file ? pathToPointer([...to.path]) : idOf(to);
      memo(maps, nameOf(from), () => ({}))[pathToPointer([...from.path])] = named;
    }
    return maps;
  };
  const addFile = (name: string, data: Json): void =>
    dependencies.addNode(name, {
      data,
      get refMap() {
        return memo((refMaps ??= readRefMaps()), name, () => ({}));
      },
    });
  addFile(source, files.unresolved);
  for (const { root, origins } of files.others) addFile(origins.root.source.path, root);

  const linked = new Map<string, Set<string>>();
  const link = (from: string, to: string): void => {
    const known = memo(linked, from, () => new Set());
    if (from === to || known.has(to)) return;
    known.add(to);
    dependencies.addNode(to, { refMap: {} });
    edges.outgoingEdges[from]?.push(to);
    edges.incomingEdges[to]?.push(from);
  };
  const fromWithin = selfReferences(graph);
  const isAlone = files.others.length === 0;
  const ids = new Map<ReferencedPart, string>();
  for (const reference of graph.references) {
    const target = fromWithin.has(reference) ? undefined : graph.targetOf(reference);
    if (!target) continue;
    const from = isAlone ? source : nameOf(files.placeOf(graph.pathOf(reference)));
    link(
      from,
      memo(ids, target, () => idOf(files.placeOf(target.path))),
    );
  }
  const schemas = Object.values(valueAt(graph.root, schemasPath(graph.root)) ?? {});
  const named = new Set(Array.from(ids.keys(), ({ value }) => value));
  // `used` walks the whole spec, so it is called only if some schema has no `$ref` to it.
  if (!schemas.every((schema) => isObject(schema) && named.has(schema)))
    for (const path of used()) link(source, idOf(files.placeOf(path)));
  return withLinearOrder(dependencies, edges.outgoingEdges);
}

/**
 * Gives the graph a linear `overallOrder`. The library's is quadratic, and the rules for unused components
 * call it often.
 */
function withLinearOrder<T>(graph: DepGraph<T>, outgoing: Record<string, string[]>): DepGraph<T> {
  const overallOrder = graph.overallOrder.bind(graph);
  graph.overallOrder = (leavesOnly) => {
    if (leavesOnly) return overallOrder(leavesOnly);
    const order: string[] = [];
    const entered = new Set<string>();
    const enter = (node: string): void => {
      if (entered.has(node)) return;
      entered.add(node);
      outgoing[node]?.forEach(enter);
      order.push(node);
    };
    Object.keys(outgoing).forEach(enter);
    return order;
  };
  return graph;
}

/**
 * Whether every component is named by a `$ref` or is among `usedSchemas`. This test is far quicker than
 * listing the unused ones.
 */
export function usesEveryComponent(graph: ReferenceGraph, usedSchemas: ReadonlySet<string>): boolean {
  const fromWithin = selfReferences(graph);
  const named = new Set(graph.references.map((each) => !fromWithin.has(each) && graph.targetOf(each)?.value));
  return entriesAt(graph.root, "components").every(
    ([section, components]) =>
      section === "securitySchemes" ||
      Object.entries(components ?? {}).every(
        // Only simple names pass, since Spectral may take one with other characters for a pointer.
        ([name, component]) =>
          /^[\w.-]+$/.test(name) &&
          isObject(component) &&
          (named.has(component) || (section === "schemas" && usedSchemas.has(name))),
      ),
  );
}

/** The `$ref`s that name the part in which they stand. They do not make it a used one. */
function selfReferences(graph: ReferenceGraph): Set<RefObject> {
  return new Set(
    graph.targets.flatMap((target) => target.references.filter((each) => graph.targetOf(each) === target)),
  );
}
