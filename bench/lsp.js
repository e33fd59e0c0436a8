// Types into the language server, and times how soon the compiler's findings come.
import { spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { performance } from "node:perf_hooks";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { freightDictionary } from "./inputs.js";
import { LARGE_SPECS, yamlOf } from "./large.js";
import { timeOnce } from "./measure.js";
import { CLI, CORPUS } from "./project.js";

const REAL = join(CORPUS, "c2m/2026-10.ebnf");
const PROBE = JSON.stringify(join(import.meta.dirname, "lsp-probe.cjs"));
const TIMED_EDITS = 40;
/** The pause between edits. Lint starts after 200 ms, so each timed edit comes while it runs. */
const BETWEEN_EDITS_MS = 260;
export const EDITS = 1000;
export const SETTLING_EDITS = 200;
const EDITS_PER_LINT = 20;
export const MAX_MEMORY_GROWTH = 1.1;

/** Writes a project of one dictionary file, and gives that file's path. */
function projectOf(dictionary) {
  return (folder) => {
    writeFileSync(
      join(folder, "ebnf-openapi.yaml"),
      "dictionary: api.ebnf\noverlays: [builtin:auth.tokens]\n",
    );
    writeFileSync(join(folder, "api.ebnf"), dictionary);
    return join(folder, "api.ebnf");
  };
}

/** Imports a spec, and gives the path of the largest file of its dictionary. */
function importOf(spec) {
  return (folder) => {
    writeFileSync(join(folder, "spec.yaml"), yamlOf(spec));
    timeOnce({ script: CLI, args: ["import", "spec.yaml"], cwd: folder });
    const files = readdirSync(join(folder, "dictionary")).map((name) => join(folder, "dictionary", name));
    return files.sort((a, b) => statSync(b).size - statSync(a).size)[0];
  };
}

/** Calls `use` with a server that has a file of the project open, and has linted it. */
async function withServer(writeProject, use) {
  const folder = mkdtempSync(join(tmpdir(), "lsp-"));
  const file = writeProject(folder);
  const dictionary = readFileSync(file, "utf8");
  const env = { ...process.env, NODE_OPTIONS: `--expose-gc --require ${PROBE}` };
  const server = spawn(process.execPath, [CLI, "lsp", "--stdio"], { env, detached: true });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const uri = pathToFileURL(file).href;
  const events = new EventEmitter();
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params) => params.uri === uri && events.emit("findings", params),
  );
  connection.onNotification("window/showMessage", ({ message }) => events.emit("error", new Error(message)));
  server.on(
    "exit",
    (status) => status && events.emit("error", new Error(`The server ended with ${status}.`)),
  );
  connection.listen();
  const errors = createInterface(server.stderr);
  const lines = dictionary.split("\n").length;
  let version = 1;

  /** Rewrites the file's last line, every other time with an error, and waits for this finding code there. */
  async function edit(code = "missing-plus") {
    const slip = ++version % 2 === 0 && code === "missing-plus" ? " + nowhere" : "";
    const text = `(* Endpoint: PUT /typed *) typed = [ fieldOfTheEdit${version}: string ] [ time ]${slip} ; spare${version} = 1 ;`;
    const range = { start: { line: lines, character: 0 }, end: { line: lines + 1, character: 0 } };
    const published = on(events, "findings");
    const started = performance.now();
    await connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ range, text }],
    });
    const isAwaited = (found) => found.code === code && found.range.start.line === lines;
    for await (const [params] of published)
      if (params.version === version && params.diagnostics.some(isAwaited)) break;
    return performance.now() - started;
  }

  /** The memory that the server and its background process use after a garbage collection. */
  async function megabytes() {
    const bytes = new Map();
    const said = on(errors, "line");
    process.kill(-server.pid, "SIGUSR2");
    for await (const [line] of said) {
      const [, who, count] = /^probe (\w+) (\d+)$/.exec(line) ?? [];
      if (who && bytes.set(who, Number(count)).size === 2) break;
    }
    return (bytes.get("server") + bytes.get("background")) / 2 ** 20;
  }

  try {
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "ebnf", version, text: `${dictionary}\n` },
    });
    const editAndLint = () => edit("oas3-unused-component");
    await editAndLint();
    return await use({ edit, editAndLint, megabytes });
  } finally {
    await connection.sendRequest("shutdown");
    await Promise.all([once(server, "exit"), connection.sendNotification("exit")]);
    rmSync(folder, { recursive: true });
  }
}

function latency({ name, project, limit }) {
  return withServer(project, async ({ edit, editAndLint }) => {
    const times = [];
    for (let count = 0; count < TIMED_EDITS; count++) {
      await setTimeout(BETWEEN_EDITS_MS);
      times.push(await edit());
    }
    times.sort((a, b) => a - b);
    const [median, ninthDecile, slowest] = [0.5, 0.9, 1].map((share) => times[share * TIMED_EDITS - 1]);
    await editAndLint();
    return {
      name: `edits of ${name}`,
      median,
      ninthDecile,
      slowest,
      lint: await editAndLint(),
      limit,
      holds: ninthDecile <= limit,
    };
  });
}

function memory({ name, project }) {
  return withServer(project, async ({ edit, editAndLint, megabytes }) => {
    const held = [];
    for (let count = 1; count <= EDITS; count++) {
      await (count % EDITS_PER_LINT === 0 ? editAndLint() : edit());
      if (count === SETTLING_EDITS || count === EDITS) held.push(await megabytes());
    }
    const [settled, last] = held;
    return { name: `memory with ${name}`, settled, last, holds: last <= settled * MAX_MEMORY_GROWTH };
  });
}

export async function languageServer() {
  const small = existsSync(REAL)
    ? { name: "a real team's dictionary of 2026", project: projectOf(readFileSync(REAL)), limit: 100 }
    : { name: "200 rules", project: projectOf(freightDictionary(200)), limit: 100 };
  const large = { name: "2,000 rules", project: projectOf(freightDictionary(2000)), limit: 400 };
  const [spec] = LARGE_SPECS;
  const real = { name: `${spec.name} project`, project: importOf(spec), limit: 300 };
  return {
    times: [await latency(small), await latency(large), await latency(real)],
    held: await memory(small),
  };
}
