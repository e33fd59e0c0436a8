// Postman's own description of its API, as the judge of the calls that the stand-in gets. It lies in ../shared.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { load } from "js-yaml";
import { ROOT } from "../../support/scratch.js";
import type { Call } from "./server.js";

const FOLDER = join(ROOT, "../shared/corpus/postman");
export const HAS_DESCRIPTION = existsSync(FOLDER);

const ajv = new Ajv({ strict: false, logger: false, formats: { uid: /^\d+-[\w-]+$/ } });

const DOCUMENTS = (HAS_DESCRIPTION ? ["postman-api", "mocks-and-specs"] : []).map((name) => {
  const written = load(readFileSync(join(FOLDER, `${name}.openapi.yaml`), "utf8"));
  // Ajv refuses `nullable` without a type.
  const root = JSON.parse(JSON.stringify(written), (_, node) =>
    node?.nullable && !node.type ? { ...node, nullable: undefined } : node,
  );
  // The prose of a collection's PUT allows `noauth`, as its POST does, but the schema omits it.
  root.components.schemas["auth-2"]?.properties.type.enum.push("noauth");
  ajv.addSchema({ components: { schemas: root.components.schemas } }, name);
  const resolved = (node) =>
    node?.$ref
      ?.split("/")
      .slice(1)
      .reduce((parent, key) => parent[key], root) ?? node;
  return { name, root, resolved };
});

/** The prose also says that an item without an id is made anew, while the schema demands one. */
function withIds(body) {
  const item = body.collection?.item?.map((each) => ({ id: "new", ...each }));
  return item ? { collection: { ...body.collection, item } } : body;
}

/** What the description has against this call: its route, its query and its body. */
export function faultsInCall({ method, path, query, headers, body }: Call): string[] {
  for (const { name, root, resolved } of DOCUMENTS) {
    const route = Object.keys(root.paths).find((each) =>
      new RegExp(`^${each.replace(/\{\w+\}/g, "[^/]+")}$`).test(path),
    );
    const operation = route && root.paths[route][method.toLowerCase()];
    if (!operation) continue;
    const declared = [root.paths[route].parameters ?? [], operation.parameters ?? []].flat().map(resolved);
    const isDeclared = (place: string, key: string) =>
      declared.some((each) => each.in === place && each.name === key);
    const faults = [
      ...[...query.keys()]
        .filter((key) => !isDeclared("query", key))
        .map((key) => `has the unknown parameter ${key}`),
      ...declared
        .filter((each) => each.in === "query" && each.required && !query.has(each.name))
        .map((each) => `lacks ${each.name}`),
      ...(headers.prefer && !isDeclared("header", "Prefer") ? ["has a Prefer header"] : []),
    ];
    const schema = resolved(operation.requestBody)?.content["application/json"].schema;
    const validate = schema && ajv.getSchema(name + schema.$ref)!;
    const sent = JSON.parse(body || "null");
    if (validate && !validate(method === "PUT" ? withIds(sent) : sent))
      faults.push(ajv.errorsText(validate.errors));
    return faults.map((fault) => `${method} ${route} ${fault}`);
  }
  return HAS_DESCRIPTION ? [`${method} ${path} is not described`] : [];
}
