// ESLint and its plugins are installed in tools/check, so the config that imports them is there too.
export { default } from "./tools/check/eslint.config.js";
