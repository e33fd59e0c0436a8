// Reads and checks the config's `versions` and `editions`.
import { dirname, join, resolve } from "node:path";
import type { Finding } from "../../findings/finding.js";
import { textOf } from "../../findings/source.js";
import { joined, quoted } from "../../findings/wording.js";
import { memo } from "../../json/collections.js";
import { getOwn, setOwn, type Json, type JsonContainer, type JsonObject } from "../../json/json.js";
import { findingAt } from "../../json/origins.js";
import type { ShapeFault } from "../../json/shape.js";
import type { Config, EditionConfig, TracedConfig } from "./config.js";

export const DEFAULT_OUTPUT = "openapi/build/openapi.final.yaml";

export function hasEditions({ editions, versions }: Config): boolean {
  return editions !== undefined || versions !== undefined;
}

/** The path of an edition's spec. It is relative to the config, unless `projectOutput` is absolute. */
export function outputOfEdition(name: string, { output }: EditionConfig, projectOutput: string): string {
  return output ?? join(dirname(projectOutput), `${name}.yaml`);
}

/** The name of an edition's Postman collection, unless its config gives one. */
export function defaultCollectionName(title: Json | undefined, edition: string): string {
  return `${String(title ?? "").trim() || "API"} (${edition})`;
}

/** Turns a version that YAML read as a number back into its text, so that `1.10` does not become `1.1`. */
function spellAsText({ origins }: TracedConfig, parent: JsonContainer, key: string | number): void {
  const value = getOwn(parent, key);
  const origin = origins.own(parent, key);
  if (typeof value !== "number" || !origin) return;
  (parent as JsonObject)[key] =
    origin.spelling ?? (Number(textOf(origin)) === value ? textOf(origin) : String(value));
}

/**
 * Reports editions that share a name, an output file or a Postman name, since an internal spec could then
 * replace a public one. Names of files are compared without letter case, as some file systems do.
 */
function sharedDestinations(config: TracedConfig): ShapeFault[] {
  const { editions = {}, output = DEFAULT_OUTPUT, postman, info } = config.root;
  const fileOf = (path: string): string =>
    resolve(dirname(config.origins.root.source.path), path).toLowerCase();
  const owners = new Map([
    [`output ${fileOf(output)}`, "the project"],
    [`Postman name ${postman?.name ?? String(info?.title ?? "API")}`, "the project"],
  ]);
  return Object.entries(editions).flatMap(([name, edition]) => {
    const destinations = [
      ["name", name.toLowerCase(), []],
      ["output", fileOf(outputOfEdition(name, edition, output)), ["output"]],
      [
        "Postman name",
        edition.postman?.name ?? defaultCollectionName(edition.info?.title ?? info?.title, name),
        ["postman", "name"],
      ],
    ] as const;
    const shared = destinations.find(
      ([kind, value]) => memo(owners, `${kind} ${value}`, () => `\`${name}\``) !== `\`${name}\``,
    );
    if (!shared) return [];
    const [kind, value, keys] = shared;
    const message = `The edition \`${name}\` has the same ${kind} as ${owners.get(`${kind} ${value}`)}.`;
    return {
      path: ["editions", name, ...keys],
      message,
      remedy: "Give each its own, so that neither is published in the other's place.",
    };
  });
}

/** Warns of an edition such as `v1: {}`, which has the newest version in spite of its name. */
export function misnamedEditions(config: TracedConfig): Finding[] {
  const { versions = [], editions = {} } = config.root;
  return Object.entries(editions).flatMap(([name, { version }]): Finding[] => {
    if (version !== undefined || !versions.slice(0, -1).includes(name)) return [];
    const message = `The edition \`${name}\` names no version, so it has the newest, \`${versions.at(-1)}\`.`;
    const path = ["editions", name];
    const found = findingAt(config, "possible-mistake", path, message, `Give it \`version: ${name}\`.`);
    return [{ ...found, severity: "warn" }];
  });
}

/** Makes each version a string and each empty edition a map. Returns faults that the schema cannot find. */
export function settleEditions(config: TracedConfig): ShapeFault[] {
  const { versions = [], editions = {} } = config.root;
  const faults: ShapeFault[] = [];
  versions.forEach((_, at) => {
    spellAsText(config, versions as string[], at);
    if (versions.indexOf(versions[at] ?? "") < at)
      faults.push({
        path: ["versions", at],
        message: `The version \`${versions[at]}\` is listed twice.`,
        remedy: "Keep one.",
      });
  });
  for (const name of Object.keys(editions)) {
    const edition = (getOwn(editions as JsonObject, name) ?? {}) as JsonObject;
    setOwn(editions as JsonObject, name, edition);
    spellAsText(config, edition, "version");

    const { version } = edition as EditionConfig;
    if (!/^[a-z\d][\w.-]*$/i.test(name))
      faults.push({
        path: ["editions", name],
        message: `\`${name}\` cannot name an edition.`,
        remedy: "It names files too, so use ASCII letters, digits, `.`, `_` and `-`.",
      });
    if (version !== undefined && !versions.includes(version))
      faults.push({
        path: ["editions", name, "version"],
        message: `\`versions\` does not list \`${version}\`.`,
        remedy:
          versions.length > 0
            ? `Use ${joined(versions.map(quoted), "or")}.`
            : "List the versions under `versions`, oldest first.",
      });
  }
  return faults.length > 0 ? faults : sharedDestinations(config);
}
