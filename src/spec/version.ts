import { finding, type Finding } from "../findings/finding.js";
import { joined } from "../findings/wording.js";
import { isContainer, type JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";

export type OpenApiVersion = "3.0" | "3.1";

/** The version whose schema dialect a spec uses. It is 3.1 for OpenAPI 3.2. */
export function versionOf(root: JsonObject): OpenApiVersion {
  return /^3\.[1-9]/.test(String(root.openapi)) ? "3.1" : "3.0";
}

export function isVersion32({ openapi }: JsonObject): boolean {
  return String(openapi).startsWith("3.2");
}

export function webhooksKey(version: OpenApiVersion): "webhooks" | "x-webhooks" {
  return version === "3.1" ? "webhooks" : "x-webhooks";
}

/** The versions that a command may ask for. */
export type SpecVersion = "2.0" | OpenApiVersion | "3.2";

export const OPENAPI_3 = ["3.0", "3.1", "3.2"] as const;

/** The versions that a dictionary compiles to. */
export type OutputVersion = (typeof OPENAPI_3)[number];

/** A finding unless the spec states one of these versions. */
export function checkVersion({ root, origins }: Spec, readable: readonly SpecVersion[]): Finding[] {
  const key = "swagger" in root && !("openapi" in root) ? "swagger" : "openapi";
  const stated = isContainer(root[key]) ? undefined : root[key]?.toString();
  const version = /^\d+(\.\d+)?/.exec(stated ?? "")?.[0].replace(/^\d+$/, "$&.0");
  if (readable.some((each) => each === version && (each === "2.0") === (key === "swagger"))) return [];
  const [message, remedy] =
    stated === undefined
      ? [
          "This file has no `openapi` key, so it is not an OpenAPI spec.",
          "Name a spec, or add `openapi: 3.0.3`.",
        ]
      : [
          `This file has \`${key}: ${stated}\`, but this command reads only ${joined(readable, "and")}.`,
          "Convert the spec to one of these versions.",
        ];
  return [finding("invalid-spec", origins.at(root, [key]), message, { remedy })];
}
