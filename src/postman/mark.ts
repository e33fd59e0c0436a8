import type { Pair } from "./format.js";

/** The variable by which a push knows a collection or an environment that it may update. */
export const MARK: Pair = { key: "generated_by", value: "ebnf-openapi" };
