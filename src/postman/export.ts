import { CannotRun } from "../findings/cannot-run.js";
import type { Staged } from "../findings/finding.js";
import { getOwn, textAt, textsAt } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import type { Spec } from "../json/origins.js";
import { operationsOf, type Operation } from "../spec/operations.js";
import { Security } from "./auth/security.js";
import { ExportContext } from "./context.js";
import { OPERATION_VARIABLE } from "./contract/check-script.js";
import { Contract } from "./contract/contract.js";
import { environmentOf, type Environment } from "./environment.js";
import { arrange, inFolderOrder, type FolderStrategy } from "./folders.js";
import { placeholder, SCHEMA_URL, type Collection, type ItemOrFolder, type Pair } from "./format.js";
import { stableId, variableName } from "./ids.js";
import { itemsFor } from "./item.js";
import { LARGEST_COLLECTION, MEGABYTE, SHRINK_COLLECTION } from "./limits.js";
import { MARK } from "./mark.js";
import { RunPlan } from "./run/run-plan.js";
import { generatedEvents } from "./scripts.js";
import { BASE_URL, Servers } from "./servers.js";
import { paragraphs } from "./text.js";

export interface ExportOptions {
  /** The collection's name. It is the spec's title by default. */
  readonly name?: string;
  readonly folderStrategy?: FolderStrategy;
  readonly tests?: "status" | "contract";
  /** What gets a request: each operation, which is the default, or each named example. */
  readonly requests?: "operations" | "examples";
  /** The API's own security schemes that take the fetched token. By default, its one bearer scheme. */
  readonly tokenSchemes?: readonly string[];
  /** Whether requests get saved examples; they do by default. */
  readonly examples?: boolean;
  /** If given, only operations with one of these tags are exported. */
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
  // An empty collection is refused, since pushing it would wipe the one in Postman.
  if (operations.length === 0)
    throw new CannotRun("The spec has no operation under `paths`, so there is no request to export.");

  const context = new ExportContext(spec);
  const name = (options.name ?? String(getOwn(root.info, "title") ?? "")).trim() || "API";
  const uniqueName = uniqueNamer([BASE_URL, MARK.key, OPERATION_VARIABLE], "_");
  const security = new Security(context, operations, uniqueName, options.tokenSchemes);
  const servers = new Servers(root, uniqueName, options.server);
  const { tokens, collectionAuth: auth } = security;
  const strategy = options.folderStrategy ?? "none";
  const chosen = withTags(operations, options.tags);
  const listed = inFolderOrder(tokens?.inRunningOrder(chosen) ?? chosen, strategy);
  const sendsExamples = options.requests === "examples";
  const contract = options.tests === "contract" ? new Contract(context) : undefined;
  // The id of the long-lived token is never passed to later requests, since a run that revoked its own token
  // would lock its user out.
  const run = contract && new RunPlan(context, listed, uniqueName, { aloof: tokens?.issue, sendsExamples });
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
    contract,
    sendsExamples,
    hasExamples: options.examples ?? true,
  };
  const items = ordered.flatMap((operation) =>
    itemsFor(context, operation, settings).map((item) => [operation, item] as const),
  );
  security.noteUnreached(chosen);
  const ofTokens = (tokens?.variables ?? []).map((key) => ({
    key,
    value: key === "client_id" ? (tokens?.exampleClientId ?? "") : "",
  }));
  const variables = [...servers.variables, ...ofTokens];
  const aliases = security.aliases.map((key) => ({ key, value: placeholder("short_token") }));
  const scripts = tokens?.collectionScripts(servers.variableFor(tokens.exchange), security.aliases, auth);
  const event = [
    ...generatedEvents("prerequest", scripts ? [scripts.before] : []),
    ...generatedEvents("test", [scripts?.after ?? [], contract?.script() ?? []].flat()),
  ];
  const collection: Collection = {
    info: {
      _postman_id: stableId(name),
      name,
      description: descriptionOf(spec, security),
      schema: SCHEMA_URL,
    },
    item: arrange(root, items, { strategy, collectionName: name, last: new Set(deletions) }),
    ...(event.length > 0 && { event }),
    ...(auth && { auth }),
    variable: [...variables, ...aliases, ...ofRequests, MARK],
  };
  checkSize(context, collection);
  const environment = environmentOf(name, variables, security.variables);
  return { value: { collection, environment, requestCount: items.length }, findings: context.findings };
}

function checkSize(context: ExportContext, collection: Collection): void {
  // The size is summed item by item, since the whole as one text may be longer than a string can be.
  const sizeOf = (part: Collection | ItemOrFolder): number =>
    "item" in part
      ? part.item.reduce(
          (sum, each) => sum + sizeOf(each),
          Buffer.byteLength(JSON.stringify({ ...part, item: [] })),
        )
      : Buffer.byteLength(JSON.stringify(part));
  const size = sizeOf(collection);
  if (size <= LARGEST_COLLECTION) return;
  const message = `The collection is ${Math.ceil(size / MEGABYTE)} MB, and Postman takes at most ${LARGEST_COLLECTION / MEGABYTE} MB.`;
  context.report("postman-limit", ["paths"], message, SHRINK_COLLECTION);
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
    "Generated by ebnf-openapi. The next push keeps the values of variables, the collection's auth, and scripts outside their generated blocks. It replaces all other edits.",
  );
}
