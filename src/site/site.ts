import type { Dictionary } from "../dictionary/dictionary.js";
import { textAt, withPlainNumbers, type JsonObject } from "../json/json.js";
import { dictionaryPage } from "./dictionary/page.js";
import { linkEndpoints } from "./endpoints.js";
import type { Page } from "./page.js";
import { referencePage } from "./reference/page.js";
import { adaptToRedoc } from "./reference/adapt.js";

export interface Site {
  readonly pages: readonly Page[];
  /** What the reference cannot show, as sentences. */
  readonly omissions: readonly string[];
}

/** Both pages, from a dictionary and the finished spec that was built from it. */
export function buildSite(dictionary: Dictionary, spec: JsonObject): Site {
  const root = withPlainNumbers(spec) as JsonObject;
  const title = textAt(root.info, "title") ?? "API";
  const endpoints = linkEndpoints(dictionary, root);
  const omissions = adaptToRedoc(root);
  const pages = [
    referencePage(title, root, endpoints),
    dictionaryPage(title, textAt(root.info, "version"), dictionary, endpoints),
  ];
  return { pages, omissions };
}
