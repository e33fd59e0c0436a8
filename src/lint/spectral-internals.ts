// Parts of spectral-core that its package does not export. package.json pins its minor version for them.
export { DocumentInventory } from "../../node_modules/@stoplight/spectral-core/dist/documentInventory.js";
export { getLintTargets } from "../../node_modules/@stoplight/spectral-core/dist/runner/utils/getLintTargets.js";
export { message as fillMessage } from "../../node_modules/@stoplight/spectral-core/dist/runner/utils/message.js";
