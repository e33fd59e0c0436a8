import { upgradeFromTwoToThree } from "@scalar/openapi-upgrader/2.0-to-3.0";
import type { JsonObject } from "../json/json.js";

/** Swagger 2.0 as OpenAPI 3.0. */
export function fromSwagger(root: JsonObject): JsonObject {
  return upgradeFromTwoToThree({ ...structuredClone(root), swagger: "2.0" }) as JsonObject;
}
