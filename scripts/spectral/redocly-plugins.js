// Loads Redocly's plugins with `require`, which takes ES modules too. Redocly's own `import()` cannot be
// called by a chunk from V8's code cache.
import { createRequire } from "node:module";

export {
  getCachedPlugins,
  hasCachedPlugin,
  setCachedPlugins,
} from "../../node_modules/@redocly/openapi-core/lib/config/plugins-cache.js";

export async function loadPluginModule(path) {
  return createRequire(path)(path);
}
