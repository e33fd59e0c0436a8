import type { Pair } from "./format.js";

/** The variable by which a push knows a collection that it may overwrite. */
export const MARK: Pair = { key: "generated_by", value: "ebnf-openapi" };
