import { child, children, targetOf, whole } from "./document.js";

export function namedSchemas(root) {
  return [...children(whole(root), "components", "schemas"), ...children(whole(root), "definitions")];
}

const WITH_SEVERAL = new Set([
  "properties",
  "patternProperties",
  "allOf",
  "anyOf",
  "oneOf",
  "prefixItems",
  "$defs",
]);
const WITH_ONE = new Set(["items", "additionalProperties", "then", "else"]);

/** The schemas that describe the same value as this one, or a part of it. `not` and `if` describe none. */
export function subschemas(schema) {
  const found = [];
  for (const keyword in schema.node) {
    if (WITH_SEVERAL.has(keyword)) for (const each of children(schema, keyword)) found.push(each);
    else if (WITH_ONE.has(keyword)) found.push(child(schema, keyword));
  }
  return found.filter(Boolean);
}

export function isField(schema) {
  return schema.path.at(-2) === "properties";
}

function onlyTakesNull({ type, enum: values }) {
  return type === "null" || (Array.isArray(values) && values.every((value) => value === null));
}

/**
 * The schemas under `$ref`, `allOf`, `anyOf` and `oneOf`, grouped so that a value meets one of each group.
 * `undefined` stands for a `$ref` that cannot be followed.
 */
function groupsOf(root, node) {
  const listed = (list) => (Array.isArray(list) ? list.filter((each) => each && !onlyTakesNull(each)) : []);
  const groups = [...listed(node.allOf).map((each) => [each]), listed(node.anyOf), listed(node.oneOf)];
  if (typeof node.$ref === "string") groups.push([targetOf(root, node)?.node]);
  return groups.filter((group) => group.length > 0);
}

/**
 * Makes a test of whether a schema says something of all its values but null: by itself, by way of `$ref` or
 * `allOf`, or in each branch of a choice. `ifUnknown` answers for a `$ref` that cannot be followed.
 */
export function schemaTest(root, saysItself, ifUnknown) {
  const answers = new Map([[undefined, ifUnknown]]);
  return (schema) => {
    // This loop keeps its own stack, since a chain of `$ref`s can overflow the call stack.
    const pending = [{ node: schema.node }];
    while (pending.length > 0) {
      const { node, groups } = pending.pop();
      if (groups) {
        answers.set(
          node,
          groups.some((group) => group.every((each) => answers.get(each))),
        );
      } else if (!answers.has(node)) {
        answers.set(node, saysItself(node));
        if (answers.get(node)) continue;
        const inner = groupsOf(root, node);
        pending.push({ node, groups: inner });
        for (const each of inner.flat()) pending.push({ node: each });
      }
    }
    return answers.get(schema.node);
  };
}

export function stringTest(root) {
  return schemaTest(
    root,
    ({ type }) => type === "string" || (Array.isArray(type) && type.includes("string")),
    false,
  );
}
