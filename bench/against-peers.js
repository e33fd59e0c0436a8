import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { timeInTurn, timeOnce } from "./measure.js";
import { LINTED, peer, redoclyJob } from "./peers.js";
import { buildJob, inFolder } from "./project.js";
import { toTypeSpec } from "./typespec.js";

/** The highest allowed ratio of our time, and memory, to Spectral's CLI's, by the least number of schemas. */
const LIMITS = [
  { schemas: 10_000, time: 0.12, memory: 0.5 },
  { schemas: 1_000, time: 0.25 },
  { schemas: 0, time: 0.33, coldTime: 0.38 },
];
/** Seconds to wait for a compared tool (a peer) whose time no limit depends on. */
const patience = 30;

function peerJobs(cwd) {
  return [
    { script: peer("spectral"), args: ["lint", "-r", "oas.yaml", "openapi.yaml"], cwd, exits: LINTED },
    { ...redoclyJob(cwd, "openapi.yaml"), patience },
    { script: peer("tsp"), args: ["compile", "main.tsp", "--emit", "@typespec/openapi3"], cwd, patience },
  ];
}

/** Times our build of a dictionary, and each compared tool on the spec that the dictionary gives. */
export function againstPeers({ name, dictionary }, rounds) {
  return inFolder({ "api.ebnf": dictionary, "oas.yaml": "extends: spectral:oas\n" }, (folder) => {
    const build = buildJob(folder, "openapi.yaml");
    // Untimed: these make the peers' inputs, and V8's code cache, as a user's first run does.
    timeOnce(buildJob(folder, "openapi.json"));
    timeOnce(build);
    const spec = JSON.parse(readFileSync(join(folder, "openapi.json"), "utf8"));
    writeFileSync(join(folder, "main.tsp"), toTypeSpec(spec));

    const schemas = Object.keys(spec.components.schemas).length;
    const limit = LIMITS.find((each) => schemas >= each.schemas);
    // Only a small build is also timed without the code cache, which saves the same time at any size.
    const coldJobs = limit.coldTime ? [{ ...build, env: { EBNF_OPENAPI_NO_CACHE: "1" } }] : [];
    const [ours, spectral, redocly, typespec, cold] = timeInTurn(
      [build, ...peerJobs(folder), ...coldJobs],
      rounds,
    );
    const ratio = {
      time: ours.seconds / spectral.seconds,
      coldTime: cold && cold.seconds / spectral.seconds,
      memory: ours.megabytes / spectral.megabytes,
    };
    const holds = Object.entries(ratio).every(([figure, value]) => !(value > limit[figure]));
    return { name, schemas, tools: [ours, spectral, redocly, typespec], ratio, limit, holds };
  });
}
