import * as json from "@stoplight/json";
import * as core from "@stoplight/spectral-core";
import * as formats from "@stoplight/spectral-formats";
import * as functions from "@stoplight/spectral-functions";
import * as parsers from "@stoplight/spectral-parsers";
import * as refResolver from "@stoplight/spectral-ref-resolver";
import * as runtime from "@stoplight/spectral-runtime";
import * as types from "@stoplight/types";
import { RECOMMENDED_NAME } from "../ruleset-names.js";
import { OAS, RECOMMENDED } from "./shipped.js";

const RULESETS: Record<string, unknown> = { oas: OAS };

const PROVIDED = new Map<string, unknown>([
  ["@stoplight/json", json],
  ["@stoplight/spectral-core", core],
  ["@stoplight/spectral-formats", formats],
  ["@stoplight/spectral-functions", functions],
  ["@stoplight/spectral-parsers", parsers],
  ["@stoplight/spectral-ref-resolver", refResolver],
  ["@stoplight/spectral-rulesets", RULESETS],
  ["@stoplight/spectral-runtime", runtime],
  ["@stoplight/types", types],
  [RECOMMENDED_NAME, RECOMMENDED],
]);

/**
 * The module for a name that a script can import with nothing installed, as in Spectral's CLI. The AsyncAPI
 * and Arazzo rulesets are loaded only if the script's `text` mentions them.
 */
export async function providedModule(name: string, text: string): Promise<unknown> {
  const provided = PROVIDED.get(name);
  if (provided === RULESETS && /asyncapi|arazzo/.test(text)) {
    const { asyncapi, arazzo } = await import("./other-rulesets.js");
    Object.assign(RULESETS, { asyncapi, arazzo });
  }
  return provided;
}
