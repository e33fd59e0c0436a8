import type { Location, SymbolInformation } from "vscode-languageserver";
import { formatDictionary } from "../dictionary/printer/format.js";
import type { Source } from "../findings/source.js";
import { changesTo } from "./changes.js";
import { annotationHover } from "./features/annotation-hover.js";
import { completions, isBeforeArgument } from "./features/completion.js";
import { hoverText } from "./features/hover.js";
import { foldingRanges, matchesQuery, outline } from "./features/outline.js";
import { targetInOverlay } from "./features/overlay-definition.js";
import { definitionOf, mentionsOf } from "./names.js";
import { cursorAt, type Cursor, type DocumentPlace, type Session } from "./session.js";

/** Answers the requests that change nothing. One about a file that it does not apply to gets `null`. */
export function answerRequests(session: Session): void {
  const { connection, client, documents, projects } = session;

  function inDictionary<Params extends DocumentPlace, Result>(
    answer: (cursor: Cursor, params: Params) => Result,
  ): (params: Params) => Promise<Awaited<Result> | null> {
    return async (params): Promise<Awaited<Result> | null> => {
      const cursor = await cursorAt(session, params);
      return cursor ? await answer(cursor, params) : null;
    };
  }

  /** The dictionary of each project that has the cursor's file. For a generic's parameter, only that file. */
  async function dictionariesAt({ source, mention }: Cursor): Promise<(readonly Source[])[]> {
    if (mention?.scope) return [[source]];
    await projects.configs.searched;
    return Promise.all((await projects.of(documents.realPathOf(source))).map(({ sources }) => sources));
  }

  function flatSymbols(source: Source, among: "document" | "workspace", query = ""): SymbolInformation[] {
    const uri = documents.uriOf(source.path);
    return outline(source)
      .filter(({ name }) => matchesQuery(name, query))
      .map(({ name, kind, whole }) => ({
        name,
        kind: client.symbolKind(kind, among),
        location: { uri, range: documents.rangeOf(whole) },
      }));
  }

  async function definitions(params: Required<DocumentPlace>): Promise<Location[]> {
    const cursor = await cursorAt(session, params);
    if (cursor) {
      const { mention } = cursor;
      const all = mention
        ? (await dictionariesAt(cursor)).map((sources) => definitionOf(mention, sources))
        : [];
      return documents.locationsOf(all.flatMap((definition) => definition?.span ?? []));
    }
    const path = documents.use(params.textDocument.uri);
    const offsetIn = (source: Source): number => documents.offsetAt(source, params.position);
    const targets = (await projects.of(path)).map((analysis) => targetInOverlay(analysis, path, offsetIn));
    return documents.locationsOf((await Promise.all(targets)).flatMap((span) => span ?? []));
  }

  connection.onHover(
    inDictionary((cursor) => {
      const { mention, sources, dictionary } = cursor;
      const text = mention && hoverText(mention, sources, dictionary);
      const shown = text ? { text, span: mention.span } : annotationHover(cursor);
      return shown ? { contents: client.hover(shown.text), range: documents.rangeOf(shown.span) } : null;
    }),
  );
  connection.onDefinition(async (params) => {
    const all = await definitions(params);
    return all.length > 1 ? all : all[0];
  });
  connection.onReferences(
    inDictionary(async (cursor, { context }) => {
      const all = cursor.mention ? mentionsOf(cursor.mention, (await dictionariesAt(cursor)).flat()) : [];
      const wanted = all.filter(({ role }) => role !== "definition" || context?.includeDeclaration);
      return documents.locationsOf(wanted.map(({ span }) => span));
    }),
  );
  connection.onDocumentSymbol(
    inDictionary(({ source }) =>
      client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
        ? outline(source).map(({ name, kind, span, whole }) => ({
            name,
            kind: client.symbolKind(kind, "document"),
            range: documents.rangeOf(whole),
            selectionRange: documents.rangeOf(span),
          }))
        : flatSymbols(source, "document"),
    ),
  );
  connection.onWorkspaceSymbol(async ({ query }) => {
    await projects.configs.searched;
    const all = [...(await projects.ofOpenFiles()), ...(await projects.withConfigs())];
    const sources = (await Promise.all(all.map(({ sources }) => sources))).flat();
    const distinct = new Map(sources.map((source) => [documents.realPathOf(source), source]));
    return [...distinct.values()].flatMap((source) => flatSymbols(source, "workspace", query));
  });
  connection.onFoldingRanges(
    inDictionary(({ source }) =>
      foldingRanges(source).slice(0, client.capabilities.textDocument?.foldingRange?.rangeLimit),
    ),
  );
  connection.onDocumentFormatting(
    inDictionary(({ source }) => documents.editsOf(changesTo(source, formatDictionary(source).value))),
  );
  connection.onCompletion(async (params) => {
    const { textDocument, position, context } = params;
    const text = documents.open.get(documents.use(textDocument.uri))?.text ?? "";
    if (context?.triggerCharacter === " " && !isBeforeArgument(text, position)) return [];
    const cursor = await cursorAt(session, params);
    if (!cursor) return null;
    const { word, offers } = await completions(cursor);
    const range = documents.rangeOf(word);
    return offers.map(({ insertText, ...offer }) => ({
      ...client.completionItem(offer),
      textEdit: { range, newText: insertText ?? offer.label },
    }));
  });
}
