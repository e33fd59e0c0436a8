// Swaps modules that Spectral imports for quicker ones. docs/performance.md lists them, and
// test/corpus/lint-parity.test.ts holds the bundle to Spectral's CLI.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const here = (file) => join(import.meta.dirname, file);

const SWAPS = [
  // Spectral gets nimma's build for Node 14 and later, since the legacy one keeps fields in WeakMaps.
  { name: "nimma/legacy", importer: /spectral-core/, use: "nimma", kind: "import-statement" },
  {
    name: "./plugins-cache.js",
    importer: /openapi-core.lib.config.config-resolvers/,
    use: here("redocly-plugins.js"),
  },
  { name: "ajv", importer: /spectral-core.dist.ruleset.function\.js$/, use: here("deferred-ajv.js") },
  { name: "ajv/dist/2020", importer: /spectral-core.dist.ruleset.validation/, use: here("trusting-ajv.js") },
  { name: "es-aggregate-error", importer: /spectral-core/, use: here("native-aggregate-error.cjs") },
  { name: "@stoplight/spectral-ref-resolver", importer: /spectral-core/, use: here("deferred-resolver.cjs") },
  { name: "node-fetch", importer: /spectral-runtime/, use: here("native-fetch.js") },
  { name: "node-fetch", importer: /json-ref-readers/, use: here("native-fetch.js") },
];

const AJV_REGEXP = "new RegExp(str, flags)";

/** Fails the build if a swap matches no import, as when Spectral has moved a file. */
export const quickSpectral = {
  name: "quick-spectral",
  setup(build) {
    const unused = new Set(SWAPS);
    for (const swap of SWAPS) {
      build.onResolve({ filter: new RegExp(`^${swap.name}$`) }, ({ importer, kind, resolveDir }) => {
        if (!swap.importer.test(importer)) return undefined;
        unused.delete(swap);
        return build.resolve(swap.use, { kind: swap.kind ?? kind, resolveDir });
      });
    }
    // Spectral's and Redocly's copies of Ajv are patched, so that a spec's patterns cannot stall them.
    build.onLoad({ filter: /ajv.dist.core\.js$/ }, ({ path }) => {
      const text = readFileSync(path, "utf8");
      if (!text.includes(AJV_REGEXP)) return { errors: [{ text: `${path} no longer has "${AJV_REGEXP}".` }] };
      const guarded = `new (require(${JSON.stringify(here("../../src/schema/patterns.ts"))}).GuardedPattern)(str, flags)`;
      return { contents: text.replace(AJV_REGEXP, guarded) };
    });
    build.onEnd(() => ({
      errors: [...unused].map(({ name, importer }) => ({
        text: `No file that matches ${importer} imports "${name}" any more. Mend or remove that swap in scripts/spectral/plugin.js.`,
      })),
    }));
  },
};
