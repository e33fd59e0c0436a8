import { memo } from "../../json/collections.js";
import { getOwn, isContainer, type Json } from "../../json/json.js";
import type { Origin, Spec, Traced } from "../../json/origins.js";
import { valueAt, type Path } from "../../json/pointer.js";

const cache = new WeakMap<Spec, Map<Origin, Path>>();

function pathsByOrigin({ root, origins }: Spec): Map<Origin, Path> {
  const paths = new Map<Origin, Path>();
  const visit = (node: Json | undefined, path: Path): void => {
    if (!isContainer(node)) return;
    for (const key of Object.keys(node)) {
      const [origin, below] = [origins.own(node, key), [...path, key]];
      if (origin && !paths.has(origin)) paths.set(origin, below);
      visit(getOwn(node, key), below);
    }
  };
  visit(root, []);
  return paths;
}

/**
 * Turns a path in one of a spec's other files into the path of that part in the bundled spec, which findings
 * use.
 */
export function bundledPath(bundle: Spec, file: Traced, path: Path): Path {
  const paths = memo(cache, bundle, () => pathsByOrigin(bundle));
  const pathOfKey = (parent: Json | undefined, key: string | number): Path | undefined => {
    const origin = isContainer(parent) ? file.origins.own(parent, key) : undefined;
    return origin && paths.get(origin);
  };
  // A part is looked up by the source position of its first key, since bundling gives the part itself the
  // position of its `$ref`, or none.
  const node = valueAt(file.root, path);
  const [child] = isContainer(node) ? Object.keys(node) : [];
  const byChild = child === undefined ? undefined : pathOfKey(node, child)?.slice(0, -1);
  return byChild ?? pathOfKey(valueAt(file.root, path.slice(0, -1)), path.at(-1) ?? "") ?? path;
}
