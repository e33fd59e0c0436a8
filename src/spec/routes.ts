export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"] as const;

export type Method = (typeof METHODS)[number];

/** The keys of a path item that hold one operation; 3.2 adds `query`. */
export const OPERATION_KEYS: readonly string[] = [...METHODS, "query"];

/** Matches a parameter of a route or server URL, such as `{id}`. A split puts the names at odd indexes. */
export const ROUTE_PARAMETER = /\{([^{}]*)\}/g;

export function routeParameters(route: string): string[] {
  return Array.from(route.matchAll(ROUTE_PARAMETER), ([, name = ""]) => name);
}

/** A path without its parameters' names, as `/pets/{}`. Paths with one shape are the same path. */
export function routeShape(route: string): string {
  return route.replace(ROUTE_PARAMETER, "{}");
}

/** An operation's method and path, as in `POST /letters`. */
export function requestLine({ method, route }: { method: string; route: string }): string {
  return `${method.toUpperCase()} ${route}`;
}
