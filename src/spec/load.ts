import { finding, type Staged } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import { isObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { readAsItIs, readDocument } from "../json/read.js";
import { kindOf } from "../json/wording.js";
import { Files, type ReadOptions } from "./bundle/files.js";
import { bundleFiles, checkFileReferences } from "./check-references.js";

/**
 * Reads any OpenAPI file, and bundles the files that it refers to. Local references are left to the linter.
 * With `overlaysFollow`, so are the others to `applyOverlays`, as an overlay may yet remove them.
 */
export async function loadSpec(
  source: Source,
  options: ReadOptions & { readonly overlaysFollow?: boolean; readonly toLint?: boolean },
): Promise<Staged<Spec | undefined>> {
  const { value: document, findings } = options.toLint ? readAsItIs(source) : readDocument(source);
  if (!document) return { value: undefined, findings };
  const { root, origins } = document;
  if (!isObject(root)) {
    const message = `This file ${root === null ? "is empty" : `holds ${kindOf(root)}`}, so it is not an OpenAPI spec.`;
    return { value: undefined, findings: [finding("invalid-spec", origins.root, message)] };
  }
  const spec = { root, origins };
  const files = new Files(origins, options);
  const bundled = await bundleFiles(root, {
    origins,
    files,
    ownFiles: new Set([source.path]),
    present: undefined,
    adapt: ({ node }) => origins.copy(node),
  });
  const unresolved = options.overlaysFollow || !bundled ? [] : await checkFileReferences(spec, files);
  return { value: spec, findings: [...findings, ...(bundled ?? []), ...unresolved] };
}
