import { Ruleset } from "@stoplight/spectral-core";
import { messageOf } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import { correction } from "../../findings/fix.js";
import type { Json } from "../../json/json.js";
import { fromPointer, toPointer, valueAt } from "../../json/pointer.js";
import { brokenRuleset, errorsIn } from "./broken.js";
import { isRulesetNode, sectionsOf, type WrittenRuleset } from "./written.js";

const KEYS: readonly (readonly [place: RegExp, keys: string])[] = [
  [
    /^$/,
    "extends rules overrides aliases formats functions functionsDir parserOptions description documentationUrl",
  ],
  [/^\/overrides\/\d+$/, "files extends rules aliases formats parserOptions"],
  [
    /\/rules\/[^/]+$/,
    "given then severity message description formats recommended resolved documentationUrl type tags extensions",
  ],
  [/\/rules\/[^/]+\/then(\/\d+)?$/, "field function functionOptions"],
];

/**
 * A file's path in the form that Spectral takes. `#` is escaped, or Spectral would read the rest as a JSON
 * pointer.
 */
export function asSpectralSource(path: string): string {
  return path.replaceAll("\\", "/").replaceAll("#", "%23");
}

/**
 * Builds Spectral's Ruleset, with the overrides for `document` applied. Throws Spectral's errors, each at its
 * line.
 */
export function buildRuleset(written: WrittenRuleset, document?: string): Ruleset {
  try {
    const ruleset = validated(written);
    return document === undefined ? ruleset : ruleset.fromSource(document);
  } catch (error) {
    throw brokenRuleset(errorsIn(error).map((each) => asFinding(each, written)));
  }
}

/**
 * Builds and validates a Ruleset. The overrides' `extends` are taken out meanwhile, because Spectral's
 * constructor would look up their aliases in the outer ruleset, and throw.
 */
function validated({ definition, source }: WrittenRuleset): Ruleset {
  const held = sectionsOf(definition)
    .filter(([section]) => section !== definition && "extends" in section)
    .map(([override]) => ({ override, extended: override.extends }));
  for (const { override } of held) override.extends = [];
  const ruleset = new Ruleset(definition, { severity: "recommended", source: asSpectralSource(source.path) });
  for (const { override, extended } of held) override.extends = extended;
  return ruleset;
}

function asFinding(error: unknown, written: WrittenRuleset): Finding {
  const message = messageOf(error);
  const unknownRule = /^Cannot extend non-existing rule: "(.*)"$/.exec(message)?.[1];
  if (unknownRule !== undefined) return noSuchRule(unknownRule, written);
  const keys = (error as { path?: unknown[] }).path?.filter((key) => key !== "") ?? [];
  const path = fromPointer(keys.map((key) => `/${String(key)}`).join(""));
  const stray = strayKey(path, written);
  if (stray) return stray;
  const subject = path.length > 0 ? `\`${path.join(".")}\`: ` : "";
  return finding("ruleset-invalid", written.placeOf(path), `${subject}${message.replace(/\.$/, "")}.`);
}

/** Reports the unknown key in the map at `path`, if there is one. Spectral's own error names only the map. */
function strayKey(path: readonly string[], { definition, placeOf }: WrittenRuleset): Finding | undefined {
  const node = valueAt(definition as Json, path);
  const known = KEYS.find(([place]) => place.test(toPointer(path)))?.[1].split(" ");
  if (!known || !isRulesetNode(node)) return undefined;
  const key = Object.keys(node).find((each) => !known.includes(each) && !each.startsWith("x-"));
  if (key === undefined) return undefined;
  const place = placeOf([...path, key]);
  const advice = correction(key, known, place) ?? { remedy: `The keys here are ${known.join(", ")}.` };
  return finding("ruleset-invalid", place, `A ruleset has no key \`${key}\` here.`, advice);
}

function noSuchRule(name: string, { definition, placeOf }: WrittenRuleset): Finding {
  const [, path = []] =
    sectionsOf(definition).find(([{ rules }]) => isRulesetNode(rules) && name in rules) ?? [];
  const place = placeOf([...path, "rules", name]);
  const others = ruleNames(definition).filter((each) => each !== name);
  const advice = correction(name, others, place) ?? {
    remedy: "Name its ruleset in `extends`, or remove this line.",
  };
  return finding("ruleset-invalid", place, `There is no rule \`${name}\` to change.`, advice);
}

function ruleNames(ruleset: unknown, seen = new Set<unknown>()): string[] {
  if (!isRulesetNode(ruleset) || seen.has(ruleset)) return [];
  seen.add(ruleset);
  const inherited = [ruleset.extends].flat(2).flatMap((each) => ruleNames(each, seen));
  return inherited.concat(Object.keys(ruleset.rules ?? {}));
}
