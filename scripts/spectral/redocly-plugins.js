// Redocly loads plugins with `import()`, which a chunk from V8's code cache cannot call. `require` takes ES modules too.
import { createRequire } from "node:module";

export {
  getCachedPlugins,
  hasCachedPlugin,
  setCachedPlugins,
} from "../../node_modules/@redocly/openapi-core/lib/config/plugins-cache.js";

export async function loadPluginModule(path) {
  return createRequire(path)(path);
}
