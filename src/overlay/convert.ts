import type { Spec } from "../json/origins.js";
import { applyFragment } from "./fragment/apply-fragment.js";
import { Editor } from "./fragment/editor.js";

/**
 * Rewrites a 3.0 spec as 3.1, by merging it into an empty 3.1 spec like any fragment. The input is consumed.
 *
 *   { type: string, nullable: true }   →   { type: [string, "null"] }
 */
export function convertTo31({ root, origins }: Spec): Spec {
  const converted = { root: { openapi: "3.1.0" }, origins };
  origins.set(converted.root, "openapi", origins.at(root, ["openapi"]));
  delete root.openapi;
  applyFragment(new Editor(converted), root, origins.root);
  return converted;
}
