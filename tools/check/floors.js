// The ESLint rule that holds each folder of src/ to the floors below it. docs/contributing.md explains them.
import { dirname, join, relative, sep } from "node:path";

const FLOORS = [
  ["findings", "json"],
  ["io"],
  ["spec", "schema"],
  [
    "dictionary",
    "emit",
    "overlay",
    "lint",
    "diff",
    "validate",
    "join",
    "postman",
    "import",
    "site",
    "edition",
  ],
  ["project"],
  ["cli", "lsp", "launcher", "index", "api-types"],
];

/** The only imports within a floor. */
const NEIGHBOUR = {
  json: "findings",
  schema: "spec",
  emit: "dictionary",
  import: ["dictionary", "overlay"],
  site: ["dictionary", "postman"],
  index: "api-types",
  cli: "lsp",
};

const SRC = join(import.meta.dirname, "../../src");
const folderOf = (file) =>
  relative(SRC, file)
    .split(sep)[0]
    .replace(/\.[jt]s$/, "");
const floorOf = (folder) => FLOORS.findIndex((folders) => folders.includes(folder));

export const floors = {
  create(context) {
    const own = folderOf(context.filename);
    const check = (node) => {
      const name = node.source?.value;
      if (typeof name !== "string" || !name.startsWith(".")) return;
      const other = folderOf(join(dirname(context.filename), name));
      if (other === own || [NEIGHBOUR[own]].flat().includes(other) || floorOf(other) < floorOf(own)) return;
      context.report({ node, message: `${own}/ cannot import ${other}/, which is not on a floor below it.` });
    };
    return {
      Program(node) {
        if (floorOf(own) < 0)
          context.report({ node, message: `Give ${own}/ a floor in tools/check/floors.js.` });
      },
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check,
    };
  },
};
