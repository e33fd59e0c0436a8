import { Ruleset } from "@stoplight/spectral-core";
import { fromPointer } from "../../document/pointer.js";
import { messageOf } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import { nearest } from "../../findings/nearest.js";
import { brokenRuleset, errorsIn } from "./broken.js";
import { RECOMMENDED } from "./shipped.js";
import { isDefinition, sectionsOf, type WrittenRuleset } from "./written.js";

/** Spectral takes what follows a `#` in a path for a pointer. */
export function asSpectralSource(path: string): string {
  return path.replaceAll("\\", "/").replaceAll("#", "%23");
}

export function defaultRuleset(): Ruleset {
  return new Ruleset(RECOMMENDED);
}

/** Spectral's ruleset, with the overrides for a document applied; or its complaints, each at its line. */
export function buildRuleset(written: WrittenRuleset, document?: string): Ruleset {
  try {
    const source = asSpectralSource(written.source.path);
    const ruleset = new Ruleset(written.definition, { severity: "recommended", source });
    return document === undefined ? ruleset : ruleset.fromSource(document);
  } catch (error) {
    throw brokenRuleset(errorsIn(error).map((each) => asFinding(each, written)));
  }
}

function asFinding(error: unknown, written: WrittenRuleset): Finding {
  const message = messageOf(error);
  const unknownRule = /^Cannot extend non-existing rule: "(.*)"$/.exec(message)?.[1];
  if (unknownRule !== undefined) return noSuchRule(unknownRule, written);
  const keys = (error as { path?: unknown[] }).path?.filter((key) => key !== "") ?? [];
  const path = fromPointer(keys.map((key) => `/${String(key)}`).join(""));
  const subject = path.length > 0 ? `\`${path.join(".")}\`: ` : "";
  return finding("ruleset-invalid", written.placeOf(path), `${subject}${message.replace(/\.$/, "")}.`);
}

function noSuchRule(name: string, { definition, placeOf }: WrittenRuleset): Finding {
  const [, path = []] =
    sectionsOf(definition).find(([{ rules }]) => isDefinition(rules) && name in rules) ?? [];
  const similar = nearest(
    name,
    ruleNames(definition).filter((each) => each !== name),
  );
  return finding(
    "ruleset-invalid",
    placeOf([...path, "rules", name]),
    `There is no rule \`${name}\` to change.`,
    {
      remedy: similar
        ? `Did you mean \`${similar}\`?`
        : "Name its ruleset in `extends`, or remove this line.",
    },
  );
}

function ruleNames(ruleset: unknown, seen = new Set<unknown>()): string[] {
  if (!isDefinition(ruleset) || seen.has(ruleset)) return [];
  seen.add(ruleset);
  const inherited = [ruleset.extends].flat(2).flatMap((each) => ruleNames(each, seen));
  return inherited.concat(Object.keys(ruleset.rules ?? {}));
}
