// A module of its own, so that these load only for a ruleset that names them.
export { arazzo, asyncapi } from "@stoplight/spectral-rulesets";
