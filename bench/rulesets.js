// Times lint with published rulesets on published specs, which ../shared holds.
import { join } from "node:path";
import { timeInTurn, timeOnce } from "./measure.js";
import { LINTED, peer } from "./peers.js";
import { CLI, CORPUS, inFolder } from "./project.js";

const OWASP = "@stoplight/spectral-owasp-ruleset";
const IBM = "@ibm-cloud/openapi-ruleset";

/** The rulesets and specs to time. `limit` is the highest allowed ratio of our time to Spectral's CLI's. */
export const RULESET_RUNS = [
  { name: "OWASP's ruleset on Figma's spec", ruleset: OWASP, spec: "figma.yaml", limit: 0.25 },
  { name: "OWASP's ruleset on Discord's spec", ruleset: OWASP, spec: "discord.json", limit: 0.25 },
  { name: "IBM's ruleset on PayPal's spec", ruleset: IBM, spec: "paypal-subscriptions.json" },
];

/** Seconds to wait for Spectral. If it is stopped, the true ratio is lower than the one given. */
const patience = 20;

export function withRuleset({ name, ruleset, spec, limit }, rounds) {
  return inFolder({ "rules.yaml": `extends: "${ruleset}"\n` }, (cwd) => {
    const job = {
      args: ["lint", "-r", "rules.yaml", "-f", "json", join(CORPUS, "specs", spec)],
      cwd,
      exits: LINTED,
    };
    const jobs = [
      { ...job, script: CLI },
      { ...job, script: peer("spectral"), patience, budget: 10 },
    ];
    // Untimed: this makes V8's code cache, as a user's first run does.
    timeOnce(jobs[0]);
    const tools = timeInTurn(jobs, rounds);
    const ratio = tools[0].seconds / tools[1].seconds;
    return { name, tools, ratio, limit, holds: ratio <= (limit ?? Infinity) };
  });
}
