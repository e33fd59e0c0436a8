import {
  CodeActionKind,
  MarkupKind,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  createConnection,
  type Connection,
  type FileEvent,
  type InitializeParams,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { formatDictionary } from "../dictionary/printer/format.js";
import type { Source } from "../findings/source.js";
import { CONFIG_NAMES } from "../project/project.js";
import { changeTo } from "./changes.js";
import { Checker } from "./checker.js";
import { Diagnostics } from "./diagnostics.js";
import { completions } from "./features/completion.js";
import { hoverText } from "./features/hover.js";
import { foldingRanges, outline } from "./features/outline.js";
import { definitionOf, mentionAt, mentionsOf, type Mention } from "./names.js";
import { planRename, renameTarget } from "./rename/rename.js";
import type { Analysis, Compilation } from "./workspace/analysis.js";
import { Documents, pathOfUri } from "./workspace/documents.js";
import { Projects } from "./workspace/projects.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  renameProvider: { prepareProvider: true },
  completionProvider: { triggerCharacters: ["@"] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** A place in a dictionary, with all that is known of its project. */
interface Cursor extends Compilation {
  readonly analysis: Analysis;
  readonly source: Source;
  readonly offset: number;
  readonly mention?: Mention;
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(pathOfUri);
}

/** Answers the requests about dictionaries. Those about any other file get `null`. */
function answerRequests(connection: Connection, documents: Documents, projects: Projects): void {
  function inDictionary<
    Params extends Pick<TextDocumentPositionParams, "textDocument"> & Partial<TextDocumentPositionParams>,
    Result,
  >(answer: (cursor: Cursor, params: Params) => Result): (params: Params) => Promise<Awaited<Result> | null> {
    return async (params): Promise<Awaited<Result> | null> => {
      const path = pathOfUri(params.textDocument.uri);
      const analysis = await projects.of(path);
      const compilation = analysis?.holds(path) ? await analysis.compilation : undefined;
      const source = compilation?.sources.find((one) => one.path === path);
      if (!analysis || !compilation || !source) return null;
      const offset = params.position ? documents.offsetAt(source, params.position) : 0;
      return await answer(
        { ...compilation, analysis, source, offset, mention: params.position && mentionAt(source, offset) },
        params,
      );
    };
  }

  connection.onHover(
    inDictionary(({ mention, sources, dictionary }) => {
      const value = mention && hoverText(mention, sources, dictionary);
      return value
        ? { contents: { kind: MarkupKind.Markdown, value }, range: documents.rangeOf(mention.span) }
        : null;
    }),
  );
  connection.onDefinition(
    inDictionary(({ mention, sources }) => {
      const definition = mention && definitionOf(mention, sources);
      return definition ? documents.locationOf(definition.span) : null;
    }),
  );
  connection.onReferences(
    inDictionary(({ mention, sources }, { context }) =>
      (mention ? mentionsOf(mention, sources) : [])
        .filter(({ role }) => role !== "definition" || context?.includeDeclaration)
        .map(({ span }) => documents.locationOf(span)),
    ),
  );
  connection.onDocumentSymbol(inDictionary(({ source }) => outline(source, documents)));
  connection.onFoldingRanges(inDictionary(({ source }) => foldingRanges(source)));
  connection.onDocumentFormatting(
    inDictionary(({ source }) => {
      const { value } = formatDictionary(source);
      return value === source.text ? [] : [documents.editOf(changeTo(source, value))];
    }),
  );
  connection.onPrepareRename(
    inDictionary((cursor) => {
      const { name } = renameTarget(cursor.mention, cursor);
      return cursor.mention ? { range: documents.rangeOf(cursor.mention.span), placeholder: name } : null;
    }),
  );
  connection.onRenameRequest(
    inDictionary(async (cursor, { newName }) => {
      void projects.findConfigs();
      const edits = await planRename(renameTarget(cursor.mention, cursor), newName, cursor.analysis, (path) =>
        projects.holding(path),
      );
      const changes = [...edits].map(
        ([path, own]) => [documents.uriOf(path), own.map((edit) => documents.editOf(edit))] as const,
      );
      return { changes: Object.fromEntries(changes) };
    }),
  );
  connection.onCompletion(
    inDictionary((cursor) => {
      const { word, items } = completions(cursor);
      return items.map((item) => ({ ...item, textEdit: documents.editOf({ span: word, text: item.label }) }));
    }),
  );
}

/** Runs the language server until the editor ends it. */
export function serveEditor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new Documents();
  const projects = new Projects(documents);
  const diagnostics = new Diagnostics(connection, documents);
  const told = new Set<string>();
  const checker = new Checker(documents, projects, {
    publish: (findings) => diagnostics.publish(findings),
    tell(message) {
      if (told.size === told.add(message).size) return;
      void connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: `ebnf-openapi: ${message}`,
      });
    },
  });

  connection.onInitialize((params) => {
    checker.isTrusted = (params.initializationOptions as { trusted?: unknown } | undefined)?.trusted === true;
    void projects.findConfigs(foldersOf(params)).then(() => checker.schedule());
    return { capabilities: CAPABILITIES, serverInfo: { name: "ebnf-openapi" } };
  });
  const texts = new TextDocuments(TextDocument);
  texts.onDidChangeContent(({ document }) => {
    documents.update(document);
    checker.schedule();
  });
  texts.onDidClose(({ document }) => {
    documents.close(document.uri);
    checker.schedule();
  });
  texts.listen(connection);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    checker.schedule();
    const isConfig = ({ uri }: FileEvent): boolean => CONFIG_NAMES.some((name) => uri.endsWith(name));
    if (changes.some(isConfig)) void projects.findConfigs().then(() => checker.schedule());
  });
  connection.onCodeAction(async (params) => {
    await checker.compileNow();
    return diagnostics.quickFixes(params);
  });
  answerRequests(connection, documents, projects);
  connection.listen();
}
