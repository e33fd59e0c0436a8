// A stand-in for an editor, which talks to the built server over its standard input and output.
import { spawn, type SpawnOptionsWithoutStdio } from "node:child_process";
import { symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  CancellationToken,
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { expect, onTestFinished } from "vitest";
import { CURSOR } from "../support/compile.js";
import { CLI } from "../support/bundle.js";
import { scratch } from "../support/scratch.js";

const WAIT = { timeout: 60_000, interval: 20 };

/** A config under which the shipped ruleset has nothing to say of the spec's head. */
export const QUIET = `info: { title: Shop, version: "1", description: A shop., contact: { name: Shop, url: "https://example.com", email: a@example.com } }
servers: [{ url: "https://api.shop.test" }]
security: []
`;

/** What an editor of today states, as far as the server reads it. */
const CAPABILITIES = {
  workspace: { workspaceFolders: true, workspaceEdit: { documentChanges: true } },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { documentationFormat: ["markdown"] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    rename: { prepareSupport: true },
  },
};

interface Launch extends SpawnOptionsWithoutStdio {
  command?: string[];
  /** With `null`, the test sends `initialize` itself. */
  capabilities?: object | null;
  /** The workspace's folder. */
  root?: string;
  /** Symbolic links to make, each with its target. */
  links?: Record<string, string>;
}

export async function startEditor(
  files: Record<string, string> = {},
  initializationOptions = {},
  {
    command = [process.execPath, CLI],
    capabilities = CAPABILITIES,
    root = ".",
    links = {},
    ...options
  }: Launch = {},
) {
  const folder = scratch(files);
  for (const [name, target] of Object.entries(links)) symlinkSync(target, folder.path(name));
  const server = spawn(
    command[0]!,
    [...command.slice(1), "lsp", "--stdio", `--clientProcessId=${process.pid}`],
    options,
  );
  const ended = new Promise((resolve) => server.on("exit", resolve));
  onTestFinished(async () => void (server.stdin.end(), await ended));
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const)
    server[stream].on("data", (data) => (printed[stream] += data));
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const published = new Map<string, any>();
  const messages: string[] = [];
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params) => void published.set(params.uri, params),
  );
  connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  connection.listen();
  const rootUri = pathToFileURL(folder.folder).href;
  const uriOf = (name: string) => (name.includes(":") ? name : pathToFileURL(folder.path(name)).href);
  const initialize = (capabilities: object): Promise<any> =>
    connection.sendRequest("initialize", {
      processId: null,
      rootUri: uriOf(root),
      capabilities,
      initializationOptions,
    });
  const offered = capabilities && (await initialize(capabilities)).capabilities;
  await connection.sendNotification("initialized", {});

  const buffers = new Map<string, TextDocument>();
  const documentOf = (uri: string) =>
    buffers.get(uri) ??
    TextDocument.create(uri, "", 0, folder.read(decodeURIComponent(uri.slice(rootUri.length))));
  let cursor: any;

  /** Opens or changes a buffer, and moves the cursor to the `┆` in it. */
  function type(name: string, marked = folder.read(name)) {
    const [uri, text] = [uriOf(name), marked.replace(CURSOR, "")];
    const version = (buffers.get(uri)?.version ?? 0) + 1;
    const languageId = /\.ya?ml$/.test(name) ? "yaml" : "ebnf";
    buffers.set(uri, TextDocument.create(uri, languageId, version, text));
    cursor = { textDocument: { uri }, position: buffers.get(uri)!.positionAt(marked.indexOf(CURSOR)) };
    void (version === 1
      ? connection.sendNotification("textDocument/didOpen", {
          textDocument: { uri, languageId, version, text },
        })
      : connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
  }

  /** Each as `code:line text`, once they are about the buffer's last version. */
  function findings(name: string): string[] | undefined {
    const uri = uriOf(name);
    const { diagnostics, version } = published.get(uri) ?? {};
    if (version !== buffers.get(uri)?.version) return undefined;
    if (!diagnostics?.length) return diagnostics;
    const document = documentOf(uri);
    return diagnostics.map(({ code, range }) => `${code}:${range.start.line + 1} ${document.getText(range)}`);
  }

  return {
    ...folder,
    connection,
    ended,
    printed,
    messages,
    initialize,
    offered,
    uriOf,
    diagnostics: (name: string): any[] => published.get(uriOf(name))?.diagnostics ?? [],
    type,
    findings,
    shown: (name: string) => expect.poll(() => findings(name), WAIT),
    eventually: (get: () => unknown) => expect.poll(get, WAIT),
    close(name: string) {
      buffers.delete(uriOf(name));
      return connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    /** A request at the cursor. */
    ask: (method: string, params = {}, token = CancellationToken.None): Promise<any> =>
      connection.sendRequest(
        method.includes("/") ? method : `textDocument/${method}`,
        {
          ...cursor,
          range: { start: cursor.position, end: cursor.position },
          context: {},
          ...params,
        },
        token,
      ),
    /** `file:line text` */
    describe: ({ uri, range }) =>
      `${uri.split("/").at(-1)}:${range.start.line + 1} ${documentOf(uri).getText(range)}`,
    /** The text of each file that an edit changes, by name. */
    applied: ({ changes, documentChanges }: any): Record<string, string> =>
      Object.fromEntries(
        (
          documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]) ??
          Object.entries(changes)
        ).map(([uri, edits]) => [
          uri.slice(rootUri.length + 1),
          TextDocument.applyEdits(documentOf(uri), edits),
        ]),
      ),
  };
}
