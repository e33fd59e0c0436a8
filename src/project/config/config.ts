import { relative } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import type { Staged } from "../../findings/finding.js";
import { lineSpan, type Source } from "../../findings/source.js";
import { packageText } from "../../io/package-folder.js";
import { isObject, type JsonObject } from "../../json/json.js";
import { Origins, type Traced } from "../../json/origins.js";
import { valueAt } from "../../json/pointer.js";
import { readDocument } from "../../json/read.js";
import { fitShape, shapeFindings, type Shape } from "../../json/shape.js";
import { dereference } from "../../spec/resolve.js";
import { misnamedEditions, settleEditions } from "./editions.js";
import { misspeltCodes, severityFaults, type SeverityMap } from "./severity.js";

/** The content of ebnf-openapi.yaml, as `config.schema.json` defines it for editors and `parseConfig`. */
export interface Config {
  readonly dictionary?: string | readonly string[];
  readonly language?: 1 | 2;
  readonly overlays?: readonly string[];
  readonly ruleset?: string;
  readonly redocly?: string;
  readonly output?: string;
  readonly openapi?: string;
  readonly info?: JsonObject;
  readonly servers?: JsonObject[];
  readonly security?: JsonObject[];
  readonly tags?: JsonObject[];
  readonly externalDocs?: JsonObject;
  readonly fieldCase?: "snake" | "camel";
  readonly closed?: boolean;
  readonly describeFrom?: "comments" | "annotations";
  readonly examples?: "generated" | "none";
  readonly keepReferences?: boolean;
  readonly tokens?: JsonObject;
  readonly versions?: readonly string[];
  readonly editions?: Readonly<Record<string, EditionConfig>>;
  readonly severity?: SeverityMap;
  readonly diff?: { readonly accept?: Readonly<Record<string, string>>; readonly allow?: readonly string[] };
  readonly docs?: { readonly logo?: string; readonly color?: string };
  readonly postman?: {
    readonly name?: string;
    readonly folderStrategy?: "none" | "tags" | "paths";
    readonly tests?: "status" | "contract";
    readonly examples?: boolean;
    readonly tags?: readonly string[];
    readonly server?: string;
    readonly requests?: "operations" | "examples";
    readonly tokenSchemes?: readonly string[];
    readonly publish?: readonly ("environment" | "spec" | "mock")[];
    readonly publicMock?: boolean;
  };
}

export interface EditionConfig extends Pick<
  Config,
  "output" | "info" | "servers" | "security" | "openapi" | "postman" | "overlays"
> {
  readonly audiences?: readonly string[];
  readonly version?: string;
}

/** The keys that go into the spec as they are written. */
export const HEAD_KEYS = ["info", "servers", "security", "tags", "externalDocs"] as const;

/** A checked config, with the line of each of its keys. */
export type TracedConfig = Traced<JsonObject & Config>;

/** Loads config.schema.json, and inlines the `$ref`s of an edition's keys, since `fitShape` follows none. */
function configShape(): Shape {
  const schema = JSON.parse(packageText("config.schema.json")) as JsonObject;
  const keys = valueAt(schema, [
    "properties",
    "editions",
    "additionalProperties",
    "properties",
  ]) as JsonObject;
  for (const [key, shape] of Object.entries(keys)) keys[key] = dereference(schema, shape, [])?.node ?? shape;
  return schema;
}

function refusalOf({ path }: Source): string {
  return `${relative("", path)} is not a valid config.`;
}

/** Parses and checks a config. Throws CannotRun, with every fault at its line, if it is not valid. */
export function parseConfig(source: Source): Staged<TracedConfig> {
  const refusal = refusalOf(source);
  const { value, findings } = readDocument(source);
  if (!value) throw new CannotRun(refusal, findings);
  const root = value.root ?? {};
  const origins = value.root === null ? new Origins(lineSpan(source, 0)) : value.origins;

  const schema = configShape();
  const faults = [...fitShape(root, schema), ...severityFaults(isObject(root) ? root.severity : undefined)];
  const config = { root: root as JsonObject & Config, origins };
  if (faults.length === 0) faults.push(...settleEditions(config));
  if (faults.length === 0) return { value: config, findings: [...findings, ...misnamedEditions(config)] };
  throw new CannotRun(refusal, shapeFindings("config-invalid", { root, origins }, faults));
}

/**
 * Throws if `severity` has a misspelt finding code. If the project has a ruleset, the name may be a rule's,
 * and lint checks it.
 */
export async function refuseMisspeltCodes(
  config: TracedConfig,
  hasOwnRuleset: () => Promise<boolean>,
): Promise<void> {
  const faults = misspeltCodes(config.root.severity);
  if (faults.length === 0 || (await hasOwnRuleset())) return;
  throw new CannotRun(refusalOf(config.origins.root.source), shapeFindings("config-invalid", config, faults));
}
