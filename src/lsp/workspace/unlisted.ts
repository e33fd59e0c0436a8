// Adds a note to the findings of a dictionary that no config lists, and that is therefore checked alone.
import { dirname, relative, sep } from "node:path";
import { finding, type Finding, type Fix } from "../../findings/finding.js";
import { describePlace, lineSpan, textOf, type Source } from "../../findings/source.js";
import { withListItem } from "../../json/yaml/edit.js";
import { HEAD_KEYS } from "../../project/config/config.js";
import { isBuildCode } from "../../project/config/severity.js";
import { changeTo } from "../changes.js";
import { rulesIn } from "../names.js";
import type { Analysis } from "./analysis.js";
import { UNSAVED_FOLDER } from "./documents.js";

const ABOUT_SCHEMES = ["unknown-scheme", "oas3-operation-security-defined"];

/** Whether only a config, or an overlay that it names, could resolve a finding. */
export function needsConfig({ code, path: [key] }: Finding): boolean {
  if (ABOUT_SCHEMES.includes(code)) return true;
  return !isBuildCode(code) && (key === undefined || HEAD_KEYS.some((head) => head === key));
}

/** The fix that adds a file to the config's `dictionary`. A single name there becomes a list first. */
function listing(config: Source, name: string): Fix[] {
  const asList = config.text.replace(/^(dictionary: +)("[^"\n]*"|'[^'\n]*'|[^\s[#&*|>][^\s,]*)/m, "$1[$2]");
  const text = withListItem(asList, "dictionary", name, name);
  return text ? [{ title: `List \`${name}\` in the config`, ...changeTo(config, text) }] : [];
}

/** An unlisted dictionary's findings, after a note that says so. `nearby` is its likeliest project. */
export async function asUnlisted(alone: Analysis, nearby: Analysis | undefined): Promise<readonly Finding[]> {
  const { sources, findings } = await alone.compilation;
  const [source] = sources;
  if (!source || dirname(source.path) === UNSAVED_FOLDER) return findings;
  const top = lineSpan(source, 0);
  const config = nearby && (await nearby.reads.read(nearby.root.path)).value;
  if (!nearby || !config)
    return [
      finding("unlisted-dictionary", top, "No config lists this file, so it is checked alone."),
      ...findings,
    ];

  const name = relative(dirname(config.path), source.path).replaceAll(sep, "/");
  const configName = relative(dirname(source.path), config.path);
  const [fault] = nearby.configFaults;
  if (fault) {
    const message = `${configName} has an error, so this file is checked alone. ${describePlace(fault.span)}: ${fault.message}`;
    return [finding("unlisted-dictionary", top, message, { remedy: "Mend the config." }), ...findings];
  }
  const advice = {
    remedy: `Add \`${name}\` to \`dictionary\` in ${configName}.`,
    fixes: listing(config, name),
  };
  const message = `${configName} does not list this file, so it is checked alone, and a build leaves it out.`;
  const inProject = new Set((await nearby.sources).flatMap(rulesIn).map((rule) => rule.name));
  const isInProject = ({ code, span }: Finding): boolean =>
    code === "undefined-rule" && inProject.has(textOf(span).replace(/^[.…\s]+|<[^]*/g, ""));
  return [
    finding("unlisted-dictionary", top, message, advice),
    ...findings.map((found) => (isInProject(found) ? { ...found, ...advice } : found)),
  ];
}
