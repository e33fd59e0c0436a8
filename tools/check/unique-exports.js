// The ESLint rule that gives each exported name of src/ one meaning.
import { relative } from "node:path";

/** ESLint visits the files one by one in one process, so the second of two is reported. */
const fileOfName = new Map();

export const uniqueExports = {
  create: (context) => ({
    "ExportNamedDeclaration > .declaration"(declaration) {
      for (const { id } of declaration.declarations ?? [declaration]) {
        const file = fileOfName.get(id.name) ?? context.filename;
        fileOfName.set(id.name, file);
        if (file === context.filename) continue;
        const message = `${relative(context.cwd, file)} exports ${id.name} too. Use that one, or rename one of them.`;
        context.report({ node: id, message });
      }
    },
  }),
};
