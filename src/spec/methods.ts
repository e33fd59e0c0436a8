export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"] as const;

export type Method = (typeof METHODS)[number];

/** The keys of a path item that hold one operation; 3.2 adds `query`. */
export const OPERATION_KEYS: readonly string[] = [...METHODS, "query"];
