import { promisify } from "node:util";
import { newman } from "../../../tools/postman/index.js";

type Values = Record<string, unknown>;
const scope = (values: Values = {}) => ({
  values: Object.entries(values).map(([key, value]) => ({ key, value })),
});

/** Runs a collection in newman. `baseUrl` goes into the collection, so that no request can leave loopback. */
export async function runNewman(
  collection: any,
  baseUrl: string,
  scopes: { environment?: Values; collection?: Values; globals?: Values } = {},
) {
  const own = Object.fromEntries(
    collection.variable.map(({ key, value }) => [key, key.startsWith("baseUrl") ? baseUrl : value]),
  );
  const summary: any = await promisify(newman.run)({
    collection: { ...structuredClone(collection), variable: scope({ ...own, ...scopes.collection }).values },
    environment: scope(scopes.environment),
    globals: scope(scopes.globals),
    timeoutRequest: 30_000,
  });
  return {
    failures: summary.run.failures.map(({ source, error }) => `${source?.name}: ${error.message}`),
    executions: summary.run.executions,
    environment: summary.environment.toObject(),
  };
}
