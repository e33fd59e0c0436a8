import { finding, type Finding, type Staged } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import type { Host } from "../io/host.js";
import { isObject, type JsonObject } from "../json/json.js";
import type { Origin, Spec } from "../json/origins.js";
import { keepVersionsAsText, readDocument } from "../json/read.js";
import { nodeKindOf } from "../json/wording.js";
import { bundleFiles } from "../spec/bundle/bundler.js";
import { Files } from "../spec/bundle/files.js";
import { checkFileReferences, checkLocalReferences, doubtfulReferences } from "../spec/check-references.js";
import { unreachedChanges } from "./copied-schemas.js";
import type { EditionView } from "./editions/view.js";
import { leavesSchemasAlone } from "./fragment/additions.js";
import { applyFragment, looksLikeActions } from "./fragment/apply-fragment.js";
import { Editor } from "./fragment/editor.js";
import { Merger } from "./fragment/merger.js";
import { takeOperationDefaults, type OperationDefaults } from "./fragment/operation-defaults.js";
import { looseSlot } from "./fragment/slot.js";

export interface Overlay {
  readonly source: Source;
  readonly shipped: boolean;
}

export interface Merged extends Staged<Spec> {
  /** False only if every schema and example that the spec had is sure to be unchanged. */
  readonly mayChangeSchemas?: boolean;
}

/** Applies fragments and OpenAPI Overlay documents in order. It changes `spec` in place. */
export async function applyOverlays(
  spec: Spec,
  overlays: readonly Overlay[],
  options: { readonly host: Host; readonly copiedSchemas?: ReadonlySet<string>; readonly view?: EditionView },
): Promise<Merged> {
  if (overlays.length === 0) return { value: spec, findings: [] };
  const run = new Run(spec, new Files(spec.origins, options.host));
  const { view } = options;
  const ofProject = overlays.length - (view?.edition?.ownOverlays ?? 0);
  for (const overlay of overlays.slice(0, ofProject)) await run.apply(overlay, view);
  if (view?.edition) run.change(view.edition.restateHead);
  for (const overlay of overlays.slice(ofProject)) await run.apply(overlay);
  const findings = await run.finish();
  const own = new Set(overlays.flatMap(({ source, shipped }) => (shipped ? [] : source)));
  return {
    value: spec,
    mayChangeSchemas: run.mayChangeSchemas,
    findings: [...findings, ...unreachedChanges(spec, options.copiedSchemas ?? new Set(), own)],
  };
}

class Run {
  mayChangeSchemas = false;
  readonly #editor: Editor;
  readonly #defaults: OperationDefaults[] = [];
  #hasUnreadOverlay = false;

  constructor(
    private readonly spec: Spec,
    private readonly files: Files,
  ) {
    this.#editor = new Editor(spec);
  }

  async apply({ source, shipped }: Overlay, view?: EditionView): Promise<void> {
    const { value: document, findings } = readDocument(source);
    this.#report(findings);
    this.#hasUnreadOverlay ||= !document;
    if (!document) return;
    const { root, origins } = document;
    if (root === null) {
      const remedy = "Fill it, or take it off the list of overlays.";
      const note = finding("overlay-no-match", origins.root, "This overlay is empty.", { remedy });
      return this.#report([{ ...note, severity: "info" }]);
    }
    if (!isObject(root)) {
      return this.#refuse(
        origins.root,
        `This file holds ${nodeKindOf(root)}.`,
        "Make the overlay a map of keys.",
      );
    }
    this.spec.origins.absorb(origins);
    this.mayChangeSchemas ||= !leavesSchemasAlone(root, this.spec.root, shipped && !("overlay" in root));
    if ("overlay" in root) {
      const { applyActions } = await import("./actions/apply-actions.js");
      const findings = applyActions(this.spec, { root, origins }, view);
      this.#report(findings.filter(({ code }) => !shipped || code !== "overlay-no-match"));
      keepVersionsAsText(this.spec);
      await this.#bundle(this.spec.root, source);
    } else if (looksLikeActions(root)) {
      const remedy = "Start an OpenAPI Overlay document with `overlay: 1.1.0`.";
      return this.#refuse(
        origins.at(root, ["actions"]),
        "This file has actions but no `overlay` key.",
        remedy,
      );
    } else await this.#applyFragment(root, origins.root, shipped, view);
    this.#renewDefaults();
  }

  change(edit: (spec: Spec) => void): void {
    edit(this.spec);
    this.#renewDefaults();
  }

  #renewDefaults(): void {
    for (const defaults of this.#defaults) defaults.withdraw();
    for (const defaults of this.#defaults) defaults.extend();
  }

  async finish(): Promise<Finding[]> {
    const doubtful = doubtfulReferences(this.spec.root);
    this.#report(await checkFileReferences(this.spec, doubtful, this.files));
    // `$ref`s are not checked after an overlay that could not be read, since it may hold what they name.
    if (!this.#hasUnreadOverlay) this.#report(checkLocalReferences(this.spec, doubtful));
    return this.#editor.findings;
  }

  async #applyFragment(
    fragment: JsonObject,
    origin: Origin,
    shipped: boolean,
    view?: EditionView,
  ): Promise<void> {
    const bundledFiles = await this.#bundle(fragment, origin.source);
    const defaults = takeOperationDefaults(this.#editor, fragment);
    view?.lost.without(fragment, []);
    applyFragment(this.#editor, fragment, origin);
    defaults?.addSecurity();
    if (defaults) this.#defaults.push(defaults);
    if (!shipped)
      for (const path of [origin.source.path, ...bundledFiles]) this.#editor.earlierFiles.add(path);
  }

  /** Bundles what an overlay's `$ref`s name in other files, and returns the addresses of those files. */
  async #bundle(root: JsonObject, overlay: Source): Promise<Set<string>> {
    const { origins } = this.spec;
    const used = new Set<string>();
    const findings = await bundleFiles(root, {
      origins,
      files: this.files,
      ownFiles: new Set([overlay.path, origins.root.source.path]),
      spec: this.spec.root,
      present: this.spec.root.components,
      adapt: ({ node, origin, address }, place) => {
        used.add(address);
        return new Merger(this.#editor).build(looseSlot(place), origins.copy(node), origin);
      },
    });
    this.#report(findings ?? []);
    return used;
  }

  #refuse(origin: Origin, message: string, remedy: string): void {
    this.#hasUnreadOverlay = true;
    this.#report([finding("overlay-invalid", origin, message, { remedy })]);
  }

  #report(findings: readonly Finding[]): void {
    for (const each of findings) this.#editor.findings.push(each);
  }
}
