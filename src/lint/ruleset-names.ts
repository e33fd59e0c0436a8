/** The files in which Spectral looks for a ruleset, in the order in which it finds them. */
export const RULESET_NAMES: readonly string[] = [".spectral", "spectral"].flatMap((name) =>
  ["js", "json", "mjs", "yaml", "yml"].map((extension) => `${name}.${extension}`),
);

export const RECOMMENDED_NAME = "ebnf-openapi:recommended";
