import type { Source } from "../../findings/source.js";
import { memo } from "../../json/collections.js";
import { brokenAt } from "./broken.js";
import type { RulesetFiles } from "./files.js";
import { Modules, placeInScript } from "./modules.js";
import { isRulesetNode, type WrittenRuleset } from "./written.js";

const modulesOf = new WeakMap<RulesetFiles, Modules>();

/** Runs a ruleset's or a function's script, and gives its default export. */
export async function runScript(source: Source, files: RulesetFiles): Promise<unknown> {
  let exported = await memo(modulesOf, files, () => new Modules(files)).run(source);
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
  // The export is copied, since the loader rewrites `extends` and a package's export outlives the run.
  const definition = { ...exported };
  if (Array.isArray(exported.overrides)) {
    definition.overrides = exported.overrides.map((each: unknown) =>
      isRulesetNode(each) ? { ...each } : each,
    );
  }
  return { source, definition, placeOf: (path) => placeInScript(source, path) };
}
