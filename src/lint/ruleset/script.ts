import { Console } from "node:console";
import { createRequire } from "node:module";
import * as json from "@stoplight/json";
import * as core from "@stoplight/spectral-core";
import * as formats from "@stoplight/spectral-formats";
import * as functions from "@stoplight/spectral-functions";
import * as parsers from "@stoplight/spectral-parsers";
import * as refResolver from "@stoplight/spectral-ref-resolver";
import * as runtime from "@stoplight/spectral-runtime";
import * as types from "@stoplight/types";
import { isCannotRun } from "../../findings/cannot-run.js";
import { isUrl, type Source } from "../../findings/source.js";
import { RECOMMENDED_NAME } from "../ruleset-names.js";
import { brokenAt, firstErrorLine } from "./broken.js";
import { bundleScript, placeInScript } from "./bundle.js";
import type { RulesetFiles } from "./files.js";
import { OAS, RECOMMENDED } from "./shipped.js";
import { isRulesetNode, type WrittenRuleset } from "./written.js";

/** What a script can import with nothing installed, as in Spectral's CLI. */
async function providedModules(code: string): Promise<Map<string, unknown>> {
  const others = /asyncapi|arazzo/.test(code) ? await import("./other-rulesets.js") : {};
  return new Map<string, unknown>([
    ["@stoplight/json", json],
    ["@stoplight/spectral-core", core],
    ["@stoplight/spectral-formats", formats],
    ["@stoplight/spectral-functions", functions],
    ["@stoplight/spectral-parsers", parsers],
    ["@stoplight/spectral-ref-resolver", refResolver],
    ["@stoplight/spectral-rulesets", { oas: OAS, ...others }],
    ["@stoplight/spectral-runtime", runtime],
    ["@stoplight/types", types],
    [RECOMMENDED_NAME, RECOMMENDED],
  ]);
}

/** The project's own copy of a package, else ours. */
function requirePackage(name: string, source: Source): unknown {
  for (const from of [...(isUrl(source.path) ? [] : [source.path]), import.meta.url]) {
    try {
      return createRequire(from)(name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  throw brokenAt(placeInScript(source, [name]), `The package \`${name}\` cannot be loaded.`, "Install it.");
}

/** Runs a ruleset's or a function's script, and gives its default export. */
export async function runScript(source: Source, files: RulesetFiles): Promise<unknown> {
  const code = await bundleScript(source, files);
  const provided = await providedModules(code);
  const require = (name: string): unknown => provided.get(name) ?? requirePackage(name, source);
  const module: { exports: unknown } = { exports: {} };
  try {
    // What a function logs must not end up among the findings on standard output.
    new Function("module, exports, require, console", code)(
      module,
      module.exports,
      require,
      new Console(process.stderr),
    );
  } catch (error) {
    if (isCannotRun(error)) throw error;
    const cause = firstErrorLine(error);
    const missingName = /^(\S+) is not (?:defined|a function)/.exec(cause)?.slice(1) ?? [];
    throw brokenAt(placeInScript(source, missingName), `The script threw: ${cause}.`);
  }
  let exported = module.exports;
  while (isRulesetNode(exported) && "default" in exported) exported = exported.default;
  return exported;
}

export async function readScriptRuleset(source: Source, files: RulesetFiles): Promise<WrittenRuleset> {
  const exported = await runScript(source, files);
  if (!isRulesetNode(exported)) {
    throw brokenAt(
      placeInScript(source, []),
      "The script exports no ruleset.",
      "Make it the default export.",
    );
  }
  // A copy, since `extends` is rewritten and a package's export outlives the run.
  const definition = { ...exported };
  if (Array.isArray(exported.overrides)) {
    definition.overrides = exported.overrides.map((each: unknown) =>
      isRulesetNode(each) ? { ...each } : each,
    );
  }
  return { source, definition, placeOf: (path) => placeInScript(source, path) };
}
