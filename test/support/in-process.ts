// Runs the bundled CLI in the test's own process, which saves starting Node and loading the bundle each time.
import { createRequire } from "node:module";
import { join } from "node:path";
import { Readable } from "node:stream";
import { vi } from "vitest";
import { DIST } from "./bundle.js";

export interface Surroundings {
  cwd: string;
  /** Added to the test's own environment. `undefined` takes a variable away. */
  env?: Record<string, string | undefined>;
  input?: string;
}

const { run } = createRequire(import.meta.url)(join(DIST, "chunks/main.cjs"));

/** Node or the CLI reads these once, when a process starts. */
const READ_AT_START = /^(NODE_|EBNF_OPENAPI_|TZ$)/;

/** The CLI adds a listener for each of these events, and never removes it. */
const LISTENED_TO: [NodeJS.EventEmitter, string][] = [
  [process, "uncaughtException"],
  [process.stdout, "error"],
  [process.stderr, "error"],
];

/** Each of the next three functions changes the process, and returns a function that undoes the change. */
function enter({ cwd, env = {} }: Surroundings) {
  const before = process.cwd();
  process.chdir(cwd);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return () => {
    process.chdir(before);
    process.exitCode = undefined;
    vi.unstubAllEnvs();
  };
}

function redirect(input: string, printed: Record<string, Buffer[]>) {
  const spies = [
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)]) as any),
    ...(["stdout", "stderr"] as const).map((name) =>
      vi.spyOn(process[name], "write").mockImplementation((text) => {
        for (const chunks of [printed[name], printed.all]) chunks!.push(Buffer.from(text));
        return true;
      }),
    ),
  ];
  return () => spies.forEach((spy) => spy.mockRestore());
}

function noteListeners() {
  const known = new Set(LISTENED_TO.flatMap(([emitter, event]) => emitter.listeners(event)));
  return () => {
    for (const [emitter, event] of LISTENED_TO)
      for (const listener of emitter.listeners(event))
        if (!known.has(listener)) emitter.off(event, listener as any);
  };
}

async function runNow(args: string[], surroundings: Surroundings) {
  const unread = Object.keys(surroundings.env ?? {}).find((name) => READ_AT_START.test(name));
  if (unread) throw new Error(`${unread} works only in a new process: use \`runAsProcess\`.`);
  const printed: Record<string, Buffer[]> = { stdout: [], stderr: [], all: [] };
  const text = (name: string) => Buffer.concat(printed[name]!).toString();
  const undos = [enter(surroundings), redirect(surroundings.input ?? "", printed), noteListeners()];
  try {
    await run(args);
    const exitCode = Number(process.exitCode ?? 0);
    return { exitCode, stdout: text("stdout"), stderr: text("stderr"), all: text("all") };
  } finally {
    for (const undo of undos) undo();
  }
}

let lastRun: Promise<unknown> = Promise.resolve();

/** A process has one folder and one standard output, so runs take turns. `all` holds both outputs, in order. */
export function runInProcess(args: string[], surroundings: Surroundings) {
  const result = lastRun.then(() => runNow(args, surroundings));
  lastRun = result.catch(() => undefined);
  return result;
}
