import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { PEER_ENV } from "./peers.js";

const PEAK_MEMORY = join(import.meta.dirname, "peak-memory.cjs");
/** A job that has taken this long in all, or its own `budget`, is not run again. */
const SECONDS_PER_JOB = 25;

/**
 * Times one Node process from start to exit. A job is
 * `{ script, args, cwd, env?, before?, exits?, patience?, budget? }`. One that is stopped after `patience`
 * seconds has no figure for memory.
 */
export function timeOnce({ script, args, cwd, env, before, exits = [0], patience = 0 }) {
  before?.();
  const started = process.hrtime.bigint();
  const { error, status, signal, stderr, output } = spawnSync(
    process.execPath,
    ["--require", PEAK_MEMORY, script, ...args],
    {
      cwd,
      env: { ...PEER_ENV, ...env },
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      encoding: "utf8",
      maxBuffer: Infinity,
      timeout: patience * 1000,
      killSignal: "SIGKILL",
    },
  );
  const seconds = Number(process.hrtime.bigint() - started) / 1e9;
  if (error?.code === "ETIMEDOUT") return { seconds: patience, megabytes: NaN };
  if (!exits.includes(status)) {
    throw new Error(`${script} ${args.join(" ")} ended with ${status ?? signal}\n${stderr.slice(-500)}`);
  }
  return { seconds, megabytes: Math.max(...output[3].split("\n").map(Number)) / 1024 };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function medians(runs) {
  return {
    runs: runs.length,
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

/** Runs the jobs in turn, round after round, so that a busy spell slows all alike. Returns the medians. */
export function timeInTurn(jobs, rounds) {
  const samples = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) {
      const spent = samples[index].reduce((sum, { seconds }) => sum + seconds, 0);
      if (spent < (job.budget ?? SECONDS_PER_JOB)) samples[index].push(timeOnce(job));
    }
  }
  return samples.map(medians);
}
