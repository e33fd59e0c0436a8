import { once } from "node:events";
import { basename } from "node:path";
import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type RenameParams,
  WorkDoneProgressReporter,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { Worker } from "../background/worker.js";
import type { Replacement } from "../changes.js";
import type { Mention } from "../names.js";
import { cursorAt, overtaken, type Cursor, type Session } from "../session.js";
import type { Documents } from "../workspace/documents.js";
import { areCurrent } from "../workspace/reads.js";
import { RenameRefusal } from "./refusal.js";
import { renameTarget } from "./target.js";

const IDLE_MS = 30_000;
const POLL_MS = 200;

function failure(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function targetAt(cursor: Cursor): Mention {
  try {
    return renameTarget(cursor.mention, cursor);
  } catch (error) {
    throw error instanceof RenameRefusal ? failure(error.message) : error;
  }
}

/**
 * Throws if an edited file is open twice with different text: saving the other buffer would undo half of the
 * rename.
 */
function refuseDivergedBuffers(replacements: readonly Replacement[], documents: Documents): void {
  const edited = new Set(replacements.map(({ span }) => documents.realPathOf(span.source)));
  for (const { path, text } of documents.buffers.values())
    if (edited.has(path) && text !== documents.open.get(path)?.text)
      throw failure(
        `${basename(path)} is open twice, through a link, with different text. Close one of the two.`,
      );
}

/** Answers a rename from a background process, so that other requests go on meanwhile. */
export function serveRenames(session: Session): void {
  const { connection, client, documents, projects } = session;
  const worker = new Worker("rename", IDLE_MS);

  async function rename(
    cursor: Cursor,
    newName: string,
    signal: AbortSignal,
    onStep: (step: string) => void,
  ): Promise<WorkspaceEdit> {
    const { name, span } = targetAt(cursor);
    if (newName === name) return client.workspaceEdit([]);
    const { root, reads } = cursor.analysis;
    const [path, open] = [documents.realPathOf(span.source), new Map(documents.open)];
    // All configs are searched for first, since a project with no open file must not be broken either.
    if (!signal.aborted) await Promise.race([projects.configs.search(), once(signal, "abort")]);
    const others = projects.configs.all().filter((config) => config !== root.path);
    const roots = [root, ...others.map((config) => ({ path: config, isConfig: true }))];
    const order = { path, offset: span.start, newName, roots, open, isTrusted: session.isTrusted };
    const plan = await worker.run(order, signal, onStep);
    signal.throwIfAborted();
    if (!plan)
      throw failure("The build that checks the rename ended early, most likely in a script of the ruleset.");
    if (![reads.stamps, plan.stamps].every((stamps) => areCurrent(stamps, documents.open))) throw overtaken();
    if (plan.refusal !== undefined) throw failure(plan.refusal);
    refuseDivergedBuffers(plan.replacements, documents);
    return client.workspaceEdit(plan.replacements);
  }

  async function withProgress(
    params: RenameParams,
    token: CancellationToken,
    given: WorkDoneProgressReporter,
  ): Promise<WorkspaceEdit | null> {
    const cursor = await cursorAt(session, params);
    if (!cursor) return null;
    const stopping = new AbortController();
    const cancel = (): void =>
      stopping.abort(new ResponseError(LSPErrorCodes.RequestCancelled, "The rename was cancelled."));
    const own = WorkDoneProgressReporter.isNullInstance(given)
      ? await connection.window.createWorkDoneProgress().catch(() => undefined)
      : undefined;
    for (const one of [token, own?.token]) {
      if (one?.isCancellationRequested) cancel();
      one?.onCancellationRequested(cancel);
    }
    // The rename is aborted when a file is edited, since its answer would be useless.
    const watching = setInterval(() => {
      if (!areCurrent(cursor.analysis.reads.stamps, documents.open)) stopping.abort(overtaken());
    }, POLL_MS);
    const progress = own ?? given;
    const newName = params.newName.trim().normalize();
    progress.begin(`Renaming to ${newName}`, undefined, "Looking for projects", true);
    try {
      return await rename(cursor, newName, stopping.signal, (step) => progress.report(step));
    } finally {
      clearInterval(watching);
      progress.done();
    }
  }

  connection.onPrepareRename(async (params) => {
    const cursor = await cursorAt(session, params);
    const placeholder = cursor && targetAt(cursor).name;
    return cursor?.mention && placeholder
      ? { range: documents.rangeOf(cursor.mention.span), placeholder }
      : null;
  });
  connection.onRenameRequest(withProgress);
}
