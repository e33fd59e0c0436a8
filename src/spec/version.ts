import type { JsonObject } from "../json/json.js";

export type OpenApiVersion = "3.0" | "3.1";

export function versionOf(root: JsonObject): OpenApiVersion {
  return /^3\.[1-9]/.test(String(root.openapi)) ? "3.1" : "3.0";
}

export function webhooksKey(version: OpenApiVersion): "webhooks" | "x-webhooks" {
  return version === "3.1" ? "webhooks" : "x-webhooks";
}
