import { basename } from "node:path";
import {
  CodeActionKind,
  DidChangeWorkspaceFoldersNotification,
  FileChangeType,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type FileEvent,
  type InitializeParams,
  type ServerCapabilities,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { CONFIG_NAMES } from "../project/project.js";
import { Checker } from "./checker.js";
import { APPLY_FIX, Diagnostics } from "./diagnostics.js";
import { servePreviews } from "./preview/requests.js";
import { EditorClient } from "./protocol/client.js";
import { connectToEditor } from "./protocol/connection.js";
import { serveRenames } from "./rename/requests.js";
import { answerRequests } from "./requests.js";
import type { Session } from "./session.js";
import { Configs } from "./workspace/configs.js";
import { Documents, pathOfUri } from "./workspace/documents.js";
import { Projects } from "./workspace/projects.js";

/** The server's capabilities. A provider's options go only to a client that has stated that it reads them. */
function capabilitiesFor({ textDocument }: ClientCapabilities): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    documentFormattingProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport
      ? { prepareProvider: true, workDoneProgress: true }
      : true,
    completionProvider: { triggerCharacters: ["@", " "] },
    ...(textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } }
      : { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } }),
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : undefined);
  return uris?.map(pathOfUri) ?? (rootPath ? [rootPath] : []);
}

/** Shows each message once. */
function messenger(connection: Connection): (message: string) => void {
  const told = new Set<string>();
  return (message) => {
    if (told.size === told.add(message).size) return;
    void connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message: `ebnf-openapi: ${message}`,
    });
  };
}

function followDocuments({ connection, documents, projects }: Session, checker: Checker): void {
  const texts = new TextDocuments(TextDocument);
  texts.onDidChangeContent(({ document }) => {
    const isNew = !documents.buffers.has(pathOfUri(document.uri));
    documents.update(document);
    // Configs are searched for again, since not every editor reports new ones, and one of them may list this
    // file.
    if (isNew && documents.open.get(documents.use(document.uri))?.isDictionary)
      void projects.configs.search();
    checker.schedule();
  });
  texts.onDidClose(({ document }) => {
    documents.close(document.uri);
    checker.schedule();
  });
  texts.listen(connection);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    checker.schedule();
    const isNewConfig = ({ uri, type }: FileEvent): boolean =>
      type === FileChangeType.Created && CONFIG_NAMES.some((name) => name === basename(pathOfUri(uri)));
    if (changes.some(isNewConfig)) void projects.configs.search();
  });
}

/** Runs the language server until the editor ends it. */
export function serveEditor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = connectToEditor(input, output);
  const documents = new Documents();
  const client = new EditorClient(documents);
  const configs = new Configs(documents, () => (projects.followLinksAgain(), checker.schedule()));
  const projects = new Projects(documents, configs);
  const diagnostics = new Diagnostics(connection, documents, client);
  const checker = new Checker(documents, projects, {
    publish: (findings) => diagnostics.publish(findings),
    tell: messenger(connection),
  });
  const session: Session = { connection, client, documents, projects, isTrusted: false };

  connection.onInitialize((params) => {
    client.capabilities = params.capabilities ?? {};
    const isTrusted = (params.initializationOptions as { trusted?: unknown } | undefined)?.trusted === true;
    session.isTrusted = checker.isTrusted = isTrusted;
    configs.folders = foldersOf(params);
    void configs.search();
    // This handler is set only now, so that it replaces the one that the library sets while initializing.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      const removed = event.removed.map(({ uri }) => pathOfUri(uri));
      const kept = configs.folders.filter((folder) => !removed.includes(folder));
      configs.folders = [...kept, ...event.added.map(({ uri }) => pathOfUri(uri))];
      void configs.search();
    });
    return { capabilities: capabilitiesFor(client.capabilities), serverInfo: { name: "ebnf-openapi" } };
  });
  connection.onShutdown(() => checker.stop());
  // SIGTERM is turned into a normal exit, since the background processes are ended only by the `exit` event.
  process.on("SIGTERM", () => process.exit());
  followDocuments(session, checker);
  connection.onCodeAction(async (params) => {
    documents.use(params.textDocument.uri);
    await checker.compileNow();
    return diagnostics.quickFixes(params);
  });
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command === APPLY_FIX && client.capabilities.workspace?.applyEdit)
      await connection.workspace.applyEdit({ edit: edit as WorkspaceEdit });
  });
  answerRequests(session);
  serveRenames(session);
  servePreviews(session);
  connection.listen();
}
