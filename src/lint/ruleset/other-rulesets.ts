// The AsyncAPI and Arazzo rulesets have a module of their own, so that they load only for a ruleset that
// names them.
export { arazzo, asyncapi } from "@stoplight/spectral-rulesets";
