// Builds a preview page from unsaved text, in a background process. It does not lint, so no script runs.
import type { Dictionary } from "../../dictionary/dictionary.js";
import type { Finding } from "../../findings/finding.js";
import { describePlace } from "../../findings/source.js";
import { breaksSpec } from "../../project/config/severity.js";
import { buildProject } from "../../project/pipeline/pipeline.js";
import { linkEndpoints, operationAnchor } from "../../site/endpoints.js";
import { pageText } from "../../site/page.js";
import { buildSite } from "../../site/site.js";
import { requestLine } from "../../spec/routes.js";
import { findingsOfFailure, loadRoot, type Root } from "../workspace/analysis.js";
import { Reads, type OpenTexts, type Stamps } from "../workspace/reads.js";

export interface PagesOrder {
  readonly root: Root;
  readonly open: OpenTexts;
  /** The page's file name. */
  readonly page: string;
}

export interface BuiltPreview {
  /** The page. Missing after an error. */
  readonly html?: string;
  /** Each error, with its place. */
  readonly errors: readonly string[];
  /** The place of each endpoint in the reference, by its method and route. */
  readonly anchors?: ReadonlyMap<string, string>;
  readonly stamps: Stamps;
}

function described(findings: readonly Finding[]): string[] {
  return findings.map(({ span, message }) => `${describePlace(span)}: ${message}`);
}

export async function buildPreview({ root, open, page }: PagesOrder): Promise<BuiltPreview> {
  const { read, stamps } = new Reads(open);
  try {
    let dictionary: Dictionary | undefined;
    const onDictionary = (model: Dictionary): void => void (dictionary = model);
    const project = await loadRoot(root, { read, skipScript: () => undefined });
    const { value: spec, findings } = await buildProject(project, { through: "merge", onDictionary });
    if (!spec || !dictionary) return { errors: described(findings.filter(breaksSpec)), stamps };
    const anchors = linkEndpoints(dictionary, spec.root).map(
      (endpoint) =>
        [requestLine(endpoint), endpoint.operation ? operationAnchor(endpoint.operation) : ""] as const,
    );
    const wanted = buildSite(dictionary, spec, { color: project.config.docs?.color }).pages.find(
      ({ file }) => file === page,
    );
    return { html: wanted && pageText(wanted), errors: [], anchors: new Map(anchors), stamps };
  } catch (error) {
    return { errors: described(await findingsOfFailure(error, root, read)), stamps };
  }
}
