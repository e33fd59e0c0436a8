import type { Endpoint } from "../dictionary/model.js";
import { spanKey } from "../findings/source.js";
import { memo } from "../json/collections.js";
import { getOwn, isObject, listAt, type JsonObject } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import type { Spec } from "../json/origins.js";
import { webhooksKey } from "../spec/version.js";
import { put, type Context } from "./context.js";
import { withEventsAsText } from "./events.js";
import { extensible } from "./keywords.js";
import { defaultOperationId, operationObject, tagsOfEndpoint } from "./operation.js";
import { sharedResponses } from "./responses.js";
import { schemaOf } from "./schema.js";
import { OPERATION_IDS, type SharedPart } from "./shared-parts.js";

function schemasObject(context: Context): JsonObject {
  const schemas: JsonObject = {};
  for (const { name, span, type, componentName } of context.dictionary.types.rules.values()) {
    const component = context.componentNames.get(name) ?? name;
    let schema = schemaOf(context, type, name);
    if (componentName) context.unpublished.delete(componentName.span);
    else if (component !== name)
      schema = Object.assign(extensible(context, schema, span), { title: type.notes?.title?.value ?? name });
    put(context, schemas, component, schema, span);
  }
  for (const [type, name] of context.addedComponents)
    put(context, schemas, name, schemaOf(context, type, name), type.span);
  return schemas;
}

/** Writes the paths, webhooks and tags, and every section of `components` except `schemas`. */
function operationObjects(
  context: Context,
): Record<"paths" | "webhooks" | "components", JsonObject> & { tags: JsonObject[] } {
  const { endpoints } = context.dictionary;
  const sections = { endpoint: {} as JsonObject, webhook: {} as JsonObject };
  const tags = new Map<string, JsonObject>();
  const uniqueId = uniqueNamer(endpoints.flatMap(({ operationId }) => operationId?.value ?? []));
  // An edition reuses the project's numbered ids, so that a hidden operation's id never passes to another.
  const idFor = ({ span }: Endpoint, wanted: string, use: number): string =>
    context.shared.nameOnce(`${OPERATION_IDS}${spanKey(span)} ${use}`, () => uniqueId(wanted));
  const uses = new Map<Endpoint, number>();
  const webhooks = new Map(
    endpoints.flatMap((endpoint) => (endpoint.kind === "webhook" ? [[endpoint.route, endpoint]] : [])),
  );
  const called = new Set(
    endpoints.flatMap(({ callbacks }) => callbacks.map(({ value }) => webhooks.get(value.name))),
  );

  const operationOf = (endpoint: Endpoint): JsonObject => {
    const { operationId: own, span } = endpoint;
    // Uses are counted, since a webhook that is called back at two addresses is two operations, with two ids.
    const use = (uses.get(endpoint) ?? 0) + 1;
    uses.set(endpoint, use);
    const id =
      own && use === 1
        ? own
        : { value: idFor(endpoint, own?.value ?? defaultOperationId(endpoint), use), span };
    const operation = operationObject(context, endpoint, id);
    if (called.has(endpoint) && endpoint.tags.length === 0) delete operation.tags;
    for (const tag of operation.tags ? tagsOfEndpoint(context, endpoint) : [])
      memo(tags, tag.value, () => context.origins.mark({ name: tag.value }, tag.span));
    for (const { value, span: line } of endpoint.callbacks) {
      const { name, expression } = value;
      const webhook = webhooks.get(name);
      if (!webhook) continue;
      const make = (): JsonObject => ({
        [expression]: { post: context.origins.mark(operationOf(webhook), webhook.span) },
      });
      const part: SharedPart = {
        section: "callbacks",
        id: `${name} ${expression}`,
        name,
        span: webhook.span,
        make,
      };
      context.shared.use(context, part, [endpoint], [(operation.callbacks ??= {}) as JsonObject, name], line);
    }
    return operation;
  };
  for (const endpoint of endpoints.filter((each) => !called.has(each))) {
    const { kind, route, method, span } = endpoint;
    const existing = getOwn(sections[kind], route);
    const item = isObject(existing) ? existing : {};
    if (item !== existing) put(context, sections[kind], route, item, span);
    put(context, item, method, operationOf(endpoint), span);
  }
  const responses = sharedResponses(context);
  const components: JsonObject = Object.keys(responses).length > 0 ? { responses } : {};
  context.shared.settle(context, components);
  return { paths: sections.endpoint, webhooks: sections.webhook, components, tags: [...tags.values()] };
}

/**
 * Writes the OpenAPI document. `head` is the config's part; `onOperations` is called before the schemas are
 * written.
 */
export function documentObject(
  context: Context,
  head: Spec | undefined,
  onOperations: () => void,
): JsonObject {
  const given = head ? context.origins.copy(head.root, head.origins) : {};
  const info: JsonObject = { title: "API", version: "1.0.0" };
  for (const [key, value] of Object.entries(isObject(given.info) ? given.info : {})) {
    put(context, info, key, value, context.origins.at(given, ["info", key]));
  }
  const root: JsonObject = { openapi: context.dialect.openapi };
  put(context, root, "info", info, context.origins.at(given, ["info"]));
  for (const key of ["servers", "security", "externalDocs"])
    if (given[key]) put(context, root, key, given[key], context.origins.at(given, [key]));

  const { paths, webhooks, components, tags: used } = operationObjects(context);
  const tags = listAt(given, "tags");
  const described = new Set(tags.map((tag) => getOwn(tag, "name")));
  for (const tag of used) if (!described.has(tag.name)) tags.push(tag);
  if (tags.length > 0) root.tags = tags;
  root.paths = paths;
  if (Object.keys(webhooks).length > 0) root[webhooksKey(context.version)] = webhooks;
  onOperations();
  root.components = { schemas: schemasObject(withEventsAsText(context)), ...components };
  return root;
}
