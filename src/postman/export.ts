import { CannotRun } from "../findings/cannot-run.js";
import type { Staged } from "../findings/finding.js";
import { getOwn, textAt, textsAt } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import type { Spec } from "../json/origins.js";
import { operationsOf, type Operation } from "../spec/operations.js";
import { Security } from "./auth/security.js";
import { ExportContext } from "./context.js";
import { environmentOf, type Environment } from "./environment.js";
import { arrange, inFolderOrder, type FolderStrategy } from "./folders.js";
import { SCHEMA_URL, type Collection, type Pair } from "./format.js";
import { stableId, variableName } from "./ids.js";
import { itemOf } from "./item.js";
import { MARK } from "./mark.js";
import { RunPlan } from "./run/run-plan.js";
import { BASE_URL, Servers } from "./servers.js";
import { paragraphs } from "./text.js";

export interface ExportOptions {
  /** The spec's title by default. */
  readonly name?: string;
  readonly folderStrategy?: FolderStrategy;
  readonly tests?: "status" | "contract";
  /** Whether requests get saved examples; they do by default. */
  readonly examples?: boolean;
  /** Only the operations with one of these. */
  readonly tags?: readonly string[];
  /** The URL for every request, in place of the spec's servers. */
  readonly server?: string;
}

export interface Exported {
  readonly collection: Collection;
  readonly environment: Environment;
  readonly requestCount: number;
}

export function exportCollection(spec: Spec, options: ExportOptions = {}): Staged<Exported> {
  const { root } = spec;
  const operations = operationsOf(root);
  // Pushed, an empty collection would wipe the one in Postman.
  if (operations.length === 0)
    throw new CannotRun("The spec has no operation under `paths`, so there is no request to export.");

  const context = new ExportContext(spec);
  const name = (options.name ?? String(getOwn(root.info, "title") ?? "")).trim() || "API";
  const uniqueName = uniqueNamer([BASE_URL, MARK.key], "_");
  const security = new Security(context, operations, uniqueName);
  const servers = new Servers(root, uniqueName, options.server);
  const { tokens, collectionAuth: auth } = security;
  const strategy = options.folderStrategy ?? "none";
  const chosen = withTags(operations, options.tags);
  const listed = inFolderOrder(tokens?.inRunningOrder(chosen) ?? chosen, strategy);
  // A run that revoked its own long token would lock its user out.
  const run =
    options.tests === "contract" ? new RunPlan(context, listed, uniqueName, tokens?.issue) : undefined;
  const { steps, deletions } = run?.order() ?? { steps: listed, deletions: [] };
  const ordered = [...steps, ...deletions];
  const ofRequests: Pair[] = (run?.variables ?? []).map((key) => ({ key, value: "" }));
  const addVariable = (wanted: string, value: string): string => {
    const key = uniqueName(variableName(wanted));
    ofRequests.push({ key, value });
    return key;
  };
  const settings = {
    collectionName: name,
    security,
    servers,
    addVariable,
    run,
    hasExamples: options.examples ?? true,
  };
  const items = new Map(ordered.map((operation) => [operation, itemOf(context, operation, settings)]));

  const ofTokens = (tokens?.variables ?? []).map((key) => ({
    key,
    value: key === "client_id" ? (tokens?.exampleClientId ?? "") : "",
  }));
  const variables = [...servers.variables, ...ofTokens];
  const collection: Collection = {
    info: {
      _postman_id: stableId(name),
      name,
      description: descriptionOf(spec, security),
      schema: SCHEMA_URL,
    },
    item: arrange(root, items, { strategy, collectionName: name, last: new Set(deletions) }),
    ...(tokens && { event: tokens.collectionEvents(servers.variableFor(tokens.exchange), auth) }),
    ...(auth && { auth }),
    variable: [...variables, ...ofRequests, MARK],
  };
  const environment = environmentOf(name, variables, security.variables);
  return { value: { collection, environment, requestCount: items.size }, findings: context.findings };
}

function withTags(
  operations: readonly Operation[],
  tags: readonly string[] | undefined,
): readonly Operation[] {
  if (!tags?.length) return operations;
  const known = new Set(operations.flatMap(({ node }) => textsAt(node, "tags")));
  const unknown = tags.find((tag) => !known.has(tag));
  if (unknown !== undefined) {
    const remedy = known.size > 0 ? `Choose among: ${[...known].join(", ")}.` : "The spec uses no tags.";
    throw new CannotRun(`No operation has the tag "${unknown}". ${remedy}`);
  }
  return operations.filter(({ node }) => textsAt(node, "tags").some((tag) => tags.includes(tag)));
}

function descriptionOf({ root }: Spec, { tokens, variables }: Security): string {
  const names = [...variables].map((name) => `\`${name}\``).join(", ");
  return paragraphs(
    textAt(root.info, "description"),
    tokens &&
      "To start, set `long_token`; or set `client_id` and `client_secret`, and send the request for a long token. Short tokens are then fetched as needed.",
    names && `Set the credentials that you use in an environment: ${names}.`,
    "Generated by ebnf-openapi. The next push keeps the values of variables and the collection's own scripts and auth, and replaces all other edits.",
  );
}
