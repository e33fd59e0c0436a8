import { getOwn, isObject, listAt, type JsonObject } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import type { Spec } from "../json/origins.js";
import { webhooksKey } from "../spec/version.js";
import { put, type Context } from "./context.js";
import { extensible } from "./keywords.js";
import { defaultOperationId, operationObject, tagsOfEndpoint } from "./operation.js";
import { sharedResponses } from "./responses.js";
import { schemaOf } from "./schema.js";

function schemasObject(context: Context): JsonObject {
  const schemas: JsonObject = {};
  for (const { name, span, type } of context.dictionary.types.rules.values()) {
    const component = context.componentNames.get(name) ?? name;
    let schema = schemaOf(context, type, name);
    if (component !== name)
      schema = Object.assign(extensible(context, schema, span), { title: type.notes?.title?.value ?? name });
    put(context, schemas, component, schema, span);
  }
  for (const [type, name] of context.addedComponents)
    put(context, schemas, name, schemaOf(context, type, name), type.span);
  return schemas;
}

function operationObjects(context: Context): { paths: JsonObject; webhooks: JsonObject; tags: JsonObject[] } {
  const { endpoints } = context.dictionary;
  const sections = { endpoint: {} as JsonObject, webhook: {} as JsonObject };
  const tags = new Map<string, JsonObject>();
  const uniqueId = uniqueNamer(endpoints.flatMap(({ operationId }) => operationId?.value ?? []));
  for (const endpoint of endpoints) {
    const { kind, route, method, span } = endpoint;
    const existing = getOwn(sections[kind], route);
    const item = isObject(existing) ? existing : {};
    if (item !== existing) put(context, sections[kind], route, item, span);
    const id = endpoint.operationId ?? { value: uniqueId(defaultOperationId(endpoint)), span };
    put(context, item, method, operationObject(context, endpoint, id), span);
    for (const tag of tagsOfEndpoint(endpoint)) {
      if (!tags.has(tag.value)) tags.set(tag.value, context.origins.mark({ name: tag.value }, tag.span));
    }
  }
  return { paths: sections.endpoint, webhooks: sections.webhook, tags: [...tags.values()] };
}

/** `head` has the parts that the config writes. `onOperations` is told when only the schemas are left to write. */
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

  const { paths, webhooks, tags: used } = operationObjects(context);
  const tags = listAt(given, "tags");
  const described = new Set(tags.map((tag) => getOwn(tag, "name")));
  for (const tag of used) if (!described.has(tag.name)) tags.push(tag);
  if (tags.length > 0) root.tags = tags;
  root.paths = paths;
  if (Object.keys(webhooks).length > 0) root[webhooksKey(context.version)] = webhooks;
  const responses = sharedResponses(context);
  onOperations();
  root.components = {
    schemas: schemasObject(context),
    ...(Object.keys(responses).length > 0 && { responses }),
  };
  return root;
}
