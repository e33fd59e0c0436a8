import type { Dictionary } from "../dictionary/dictionary.js";
import { textAt } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import type { Brand } from "./brand.js";
import { dictionaryPage } from "./dictionary/page.js";
import { linkEndpoints } from "./endpoints.js";
import type { Page } from "./page.js";
import { referencePage } from "./reference/page.js";
import { adaptToRedoc } from "./reference/adapt.js";
import { addCodeSamples } from "./reference/samples/samples.js";

export interface Site {
  readonly pages: readonly Page[];
  /** What the reference cannot show, as sentences. */
  readonly omissions: readonly string[];
}

/** Builds the reference and the dictionary page, from a dictionary and its finished spec. */
export function buildSite(dictionary: Dictionary, spec: Spec, brand: Brand = {}): Site {
  const root = spec.origins.copy(spec.root);
  addCodeSamples(spec, root);
  const title = textAt(root.info, "title") ?? "API";
  const endpoints = linkEndpoints(dictionary, root);
  const omissions = adaptToRedoc(root);
  const pages = [
    referencePage(title, root, endpoints),
    dictionaryPage(title, textAt(root.info, "version"), dictionary, endpoints),
  ].map((page) => ({ ...page, brand }));
  return { pages, omissions };
}
