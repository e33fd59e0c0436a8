import { finding, type Staged } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import type { Host } from "../io/host.js";
import { isContainer, isObject, textAt, type Json } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { readAsItIs, readDocument } from "../json/read.js";
import { nodeKindOf } from "../json/wording.js";
import { bundleFiles } from "./bundle/bundler.js";
import { addressOf, Files } from "./bundle/files.js";
import { checkFileReferences, checkLocalReferences, doubtfulReferences } from "./check-references.js";
import { checkVersion, type SpecVersion } from "./version.js";

export interface LoadOptions {
  readonly host: Host;
  /** The versions that are accepted. The linter gives none, as a ruleset may be for any kind of file. */
  readonly versions?: readonly SpecVersion[];
  /**
   * The later stage that reports dangling references in place of the loader, since an overlay may yet remove
   * them.
   */
  readonly checkedBy?: "overlays" | "linter";
  /** Called if any `$ref` names a file, also one in an example. */
  readonly onUnbundled?: (unbundled: UnbundledSpec) => void;
}

/** A spec's first file before anything was bundled into it, and the way to the files that it names. */
export interface UnbundledSpec {
  readonly first: Spec;
  readonly files: Files;
}

function namesFile(node: Json): boolean {
  if (isObject(node) && typeof node.$ref === "string" && !node.$ref.startsWith("#")) return true;
  return isContainer(node) && Object.values(node).some(namesFile);
}

/** Reads any OpenAPI file, checks its version and its references, and bundles the files that it refers to. */
export async function loadSpec(
  source: Source,
  { host, versions, checkedBy, onUnbundled }: LoadOptions,
): Promise<Staged<Spec | undefined>> {
  const { value: document, findings } = checkedBy === "linter" ? readAsItIs(source) : readDocument(source);
  if (!document) return { value: undefined, findings };
  const { root, origins } = document;
  if (!isObject(root)) {
    const message = `This file ${root === null ? "is empty" : `holds ${nodeKindOf(root)}`}, so it is not an OpenAPI spec.`;
    return { value: undefined, findings: [finding("invalid-spec", origins.root, message)] };
  }
  const spec = { root, origins };
  const unreadable = versions ? checkVersion(spec, versions) : [];
  if (unreadable.length > 0) return { value: undefined, findings: unreadable };
  const files = new Files(origins, host);
  if (onUnbundled && namesFile(root)) onUnbundled({ first: { root: origins.copy(root), origins }, files });
  const bundled = await bundleFiles(root, {
    origins,
    files,
    // `$self`, with which OpenAPI 3.2 lets a spec state its own address, counts as the spec's file too.
    ownFiles: new Set([source.path, addressOf(textAt(root, "$self") ?? "", source.path)]),
    spec: root,
    present: undefined,
    adapt: ({ node }) => origins.copy(node),
  });
  const checksFiles = bundled && checkedBy !== "overlays";
  const doubtful = checksFiles || !checkedBy ? doubtfulReferences(root) : [];
  const unresolved = checksFiles ? await checkFileReferences(spec, doubtful, files) : [];
  const dangling = checkedBy ? [] : checkLocalReferences(spec, doubtful);
  return { value: spec, findings: [...findings, ...(bundled ?? []), ...unresolved, ...dangling] };
}
