export { createClient as heyApi } from "@hey-api/openapi-ts";
export { default as openapiTypescript, astToString } from "openapi-typescript";
export { generate as orval } from "orval";
