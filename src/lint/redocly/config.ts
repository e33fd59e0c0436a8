import { join, resolve, dirname } from "node:path";
import {
  createConfig,
  lintConfig,
  loadConfig,
  loadIgnoreConfig,
  resolvePlugins,
  type Config,
  type NormalizedProblem,
} from "@redocly/openapi-core";
import { finding, type Staged } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { fromPointer } from "../../json/pointer.js";
import { readDocument } from "../../json/read.js";
import { brokenAt, brokenRuleset, firstErrorLine } from "../ruleset/broken.js";
import type { HostResolver } from "./resolver.js";

/** The config's `redocly` key: the name of one of Redocly's presets, or the path of a Redocly config file. */
export interface RedoclyChoice {
  readonly name: string;
  /** The folder of ebnf-openapi.yaml, from which `name` is resolved. */
  readonly folder: string;
  readonly namedAt: Span;
}

const PRESETS = ["minimal", "recommended", "recommended-strict", "spec", "all"];

/** Whether loading the settings would run a plugin: one that they name, or one in Redocly's default place. */
export async function hasPlugins(
  { name, folder }: RedoclyChoice,
  externalRefResolver: HostResolver,
): Promise<boolean> {
  if (PRESETS.includes(name)) return (await resolvePlugins([], folder, true)).length > 0;
  const options = { configPath: resolve(folder, name), externalRefResolver, skipPluginEval: true };
  // A config that cannot be read might still load a plugin, so an error counts as yes.
  return loadConfig(options).then(
    ({ plugins }) => plugins.some(({ absolutePath }) => absolutePath),
    () => true,
  );
}

/** Loads Redocly's settings for one document, with findings about faults in Redocly's config file. */
export async function loadRedoclyConfig(
  { name, folder, namedAt }: RedoclyChoice,
  documentPath: string,
  externalRefResolver: HostResolver,
): Promise<Staged<Config>> {
  const configPath = resolve(folder, name);
  try {
    if (PRESETS.includes(name)) {
      const options = { configPath: join(folder, "redocly.yaml"), externalRefResolver };
      const ignore = await loadIgnoreConfig(options.configPath, externalRefResolver);
      return { value: await createConfig({ extends: [name] }, { ...options, ignore }), findings: [] };
    }
    const config = await loadConfig({ configPath, externalRefResolver });
    const problems = config.document?.parsed ? await lintConfig({ config, externalRefResolver }) : [];
    const spanOf = ({ location: [place] }: NormalizedProblem): Span => {
      const source = externalRefResolver.sources.get(place?.source.absoluteRef ?? "");
      const file = source && readDocument(source).value;
      return file?.origins.at(file.root, fromPointer(place?.pointer ?? "")) ?? namedAt;
    };
    const unread = problems.find(({ ruleId }) => ruleId === "configuration no-unresolved-refs");
    if (unread) throw new Error(unread.message);
    const findings = problems.map((problem) => finding("redocly-config", spanOf(problem), problem.message));
    const [alias] =
      Object.entries(config.resolvedConfig.apis ?? {}).find(
        ([, { root }]) => root && resolve(dirname(configPath), root) === documentPath,
      ) ?? [];
    const value = config.forAlias(alias);
    const hasRules = Object.values(value.rules).some((rules) => Object.keys(rules).length > 0);
    if (hasRules) return { value, findings };
    const remedy = `Add \`extends: [recommended]\` or \`rules\` to ${name}.`;
    const message = "This config turns on none of Redocly's rules, so they check nothing.";
    return {
      value,
      findings: [
        ...findings,
        { ...finding("redocly-config", namedAt, message, { remedy }), severity: "info" },
      ],
    };
  } catch (error) {
    const source = externalRefResolver.sources.get(configPath);
    const reading = source && readDocument(source);
    if (reading && !reading.value) throw brokenRuleset(reading.findings);
    const remedy = source
      ? "Correct the file."
      : `Name a Redocly config file, or one of ${PRESETS.join(", ")}.`;
    throw brokenAt(namedAt, `Redocly's rules cannot be loaded: ${firstErrorLine(error)}`, remedy);
  }
}
