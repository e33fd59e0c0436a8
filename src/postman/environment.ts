import type { Pair } from "./format.js";
import { stableId } from "./ids.js";

export type Environment = {
  id: string;
  name: string;
  values: { key: string; value: string; type: "default" | "secret"; enabled: true }[];
  _postman_variable_scope: "environment";
};

const SECRETS_OF_TOKEN_FLOW = ["client_secret", "long_token", "short_token"];

/** An environment with these variables, and an empty one of the masked type `secret` for each credential. */
export function environmentOf(
  name: string,
  variables: readonly Pair[],
  credentials: ReadonlySet<string>,
): Environment {
  const values = [...variables, ...[...credentials].map((key) => ({ key, value: "" }))].map(
    ({ key, value }) => {
      const isSecret = credentials.has(key) || SECRETS_OF_TOKEN_FLOW.includes(key);
      return {
        key,
        value,
        type: isSecret ? ("secret" as const) : ("default" as const),
        enabled: true as const,
      };
    },
  );
  return { id: stableId("environment", name), name, values, _postman_variable_scope: "environment" };
}
