// Keeps other specs' operations from inheriting the first spec's `security` and `servers`.
import { canonical, type JsonObject } from "../json/json.js";
import { operationsOf } from "../spec/operations.js";
import { partsAt } from "../spec/places.js";
import { reportOnPart, type Part } from "./part.js";

export function keepSecurity(part: Part, first: JsonObject): void {
  const inheriting = partsAt(part.root, "operation").map(({ node }) => node);
  moveToOperations(part, first, "security", [], inheriting);
}

export function keepServers(part: Part, first: JsonObject): void {
  const inheriting = operationsOf(part.root).flatMap(({ node, pathItem }) =>
    pathItem.node.servers ? [] : [node],
  );
  moveToOperations(part, first, "servers", [{ url: "/" }], inheriting);
}

/**
 * Moves a spec's root `externalDocs` to its operations if an earlier spec has other ones, since the root
 * holds one.
 */
export function keepExternalDocs(part: Part, joined: JsonObject | undefined): void {
  const [own, shared] = [part.root.externalDocs, joined?.externalDocs];
  if (own === undefined || shared === undefined || canonical(own) === canonical(shared)) return;
  const heirs = operationsOf(part.root).filter(({ node }) => node.externalDocs === undefined);
  if (heirs.length === 0) return;
  for (const { node } of heirs) node.externalDocs = part.origins.copy(own);
  const message = "An earlier spec has other `externalDocs`, so these move to this spec's operations.";
  reportOnPart(part, "join-change", ["externalDocs"], message);
  delete part.root.externalDocs;
}

/**
 * Moves a spec's root `security` or `servers` to its operations if the first spec's differ. `byDefault` is
 * what OpenAPI means when the key is missing or empty.
 */
function moveToOperations(
  part: Part,
  first: JsonObject,
  key: "security" | "servers",
  byDefault: JsonObject[],
  operations: readonly JsonObject[],
): void {
  const [own = byDefault, shared = byDefault] = [part.root[key], first[key]].map((list) =>
    Array.isArray(list) && list.length > 0 ? list : undefined,
  );
  const affected =
    canonical(own) === canonical(shared) ? [] : operations.filter((node) => node[key] === undefined);
  for (const operation of affected) operation[key] = part.origins.copy(own);
  if (affected.length > 0) {
    const message =
      own === byDefault
        ? `This spec has no \`${key}\`, unlike the first. Its operations get \`${key}: ${canonical(own)}\`, which says the same.`
        : `This \`${key}\` differs from the first spec's, so it moves to this spec's operations.`;
    reportOnPart(part, "join-change", [key], message);
  }
  Reflect.deleteProperty(part.root, key);
}
