// Writes a spec of ours as a TypeSpec model: the same schemas, fields and operations. It leaves out
// examples, limits and the guards of overlapping choices, so TypeSpec has somewhat less to do.
const SCALARS = { string: "string", integer: "integer", number: "numeric", boolean: "boolean" };
const METHODS = ["get", "put", "post", "delete", "patch", "head"];

const quoted = (name) => `\`${name.replace(/[`\\]/g, "_")}\``;
const literal = (value) => JSON.stringify(value).replaceAll("${", "$ {");

function fieldsOf({ properties, required = [] }) {
  const fields = Object.entries(properties).map(
    ([name, field]) => `${quoted(name)}${required.includes(name) ? "" : "?"}: ${typeOf(field)};`,
  );
  return `{ ${fields.join(" ")} }`;
}

function branchesOf(schema) {
  return schema.enum?.map(literal) ?? (schema.oneOf ?? schema.anyOf)?.map(typeOf);
}

function typeOf(schema = {}) {
  if (schema.$ref) return quoted(schema.$ref.split("/").at(-1));
  if (schema.properties) return fieldsOf(schema);
  if (schema.allOf) return typeOf(schema.allOf[0]);
  if (schema.type === "array") return `Array<${typeOf(schema.items)}>`;
  return branchesOf(schema)?.join(" | ") ?? SCALARS[schema.type] ?? "unknown";
}

function declaration([name, schema]) {
  const branches = branchesOf(schema);
  if (schema.properties) return `model ${quoted(name)} ${fieldsOf(schema)}`;
  if (branches) return `union ${quoted(name)} { ${branches.join(", ")} }`;
  if (schema.type === "array") return `model ${quoted(name)} is ${typeOf(schema)};`;
  if (SCALARS[schema.type]) return `scalar ${quoted(name)} extends TypeSpec.${typeOf(schema)};`;
  return `alias ${quoted(name)} = ${typeOf(schema)};`;
}

function bodyOf(holder) {
  const schema = holder?.content?.["application/json"]?.schema;
  return schema ? `@body body: ${typeOf(schema)}` : "";
}

function operations([route, item], index) {
  return METHODS.filter((method) => item[method]).map((method) => {
    const responses = Object.entries(item[method].responses).map(
      ([status, response]) => `{ @statusCode status: ${Number(status) || 500}; ${bodyOf(response)} }`,
    );
    const signature = `operation_${method}_${index}(${bodyOf(item[method].requestBody)}): ${responses.join(" | ")}`;
    return `@route(${literal(route.replace(/[{}]/g, ""))}) @${method} op ${signature};`;
  });
}

export function toTypeSpec({ components, paths }) {
  return [
    'import "@typespec/http";\nusing Http;\n@service(#{ title: "Benchmark" })\nnamespace Benchmark;',
    ...Object.entries(components.schemas).map(declaration),
    ...Object.entries(paths).flatMap(operations),
  ].join("\n");
}
