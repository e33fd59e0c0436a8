// Spectral's own files go into the bundle as they are. Four of the modules that they import are
// exchanged for ones that do the same sooner. test/corpus/lint-parity.test.ts runs the bundle.
import { join } from "node:path";

const here = (file) => join(import.meta.dirname, file);

const EXCHANGES = [
  // The same JSONPath engine, in its build for Node 14 and later: the legacy one keeps fields in WeakMaps.
  { name: "nimma/legacy", importer: /spectral-core/, use: "nimma" },
  { name: "ajv", importer: /spectral-core.dist.ruleset.function\.js$/, use: here("deferred-ajv.js") },
  { name: "ajv/dist/2020", importer: /spectral-core.dist.ruleset.validation/, use: here("trusting-ajv.js") },
  { name: "node-fetch", importer: /spectral-runtime|json-ref-readers/, use: here("native-fetch.js") },
];

export const quickSpectral = {
  name: "quick-spectral",
  setup(build) {
    for (const { name, importer, use } of EXCHANGES) {
      build.onResolve({ filter: new RegExp(`^${name}$`) }, (args) =>
        importer.test(args.importer)
          ? build.resolve(use, { kind: args.kind, resolveDir: args.resolveDir })
          : undefined,
      );
    }
  },
};
