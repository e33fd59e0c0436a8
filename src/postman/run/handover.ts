import type { Operation } from "../../spec/operations.js";

/** Where a value is found once a request has been answered. */
export type ValueSource =
  | { in: "body" | "request body"; path: string[] }
  | { in: "header" | "request header" | "request query"; name: string }
  /** The last segment of the `Location` header. */
  | { in: "location" }
  /** A segment of the request's path, counted from the end since the server's URL may have a path too. */
  | { in: "request path"; fromEnd: number }
  | { in: "constant"; value: string };

/** A parameter, or a field at the top of the body. */
export interface RequestInput {
  readonly in: string;
  readonly name: string;
}

/** A value that one request may hand to another. */
export interface Offer {
  readonly from: Operation;
  readonly source: ValueSource;
}

export function pathSegments({ route }: Operation): string[] {
  return route
    .replace(/[?#].*/s, "")
    .split("/")
    .filter(Boolean);
}

/** Locates a path parameter in the request's URL. Undefined unless the parameter fills a whole segment. */
export function pathSource(operation: Operation, name: string): ValueSource | undefined {
  const index = pathSegments(operation).reverse().indexOf(`{${name}}`);
  return index < 0 ? undefined : { in: "request path", fromEnd: index + 1 };
}
