import type { RulesetDefinition } from "@stoplight/spectral-core";

declare const rules: RulesetDefinition;
export default rules;
