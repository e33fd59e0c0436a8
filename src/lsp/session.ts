import {
  LSPErrorCodes,
  ResponseError,
  type Connection,
  type Position,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import type { Source } from "../findings/source.js";
import { mentionAt, type Mention } from "./names.js";
import type { EditorClient } from "./protocol/client.js";
import type { Analysis, Compilation } from "./workspace/analysis.js";
import type { Documents } from "./workspace/documents.js";
import type { Projects } from "./workspace/projects.js";

/** What the handlers of requests work with. */
export interface Session {
  readonly connection: Connection;
  readonly client: EditorClient;
  readonly documents: Documents;
  readonly projects: Projects;
  isTrusted: boolean;
}

/** A place in a dictionary, with all that is known of its nearest project. */
export interface Cursor extends Compilation {
  readonly analysis: Analysis;
  readonly source: Source;
  readonly offset: number;
  readonly mention?: Mention;
}

export interface DocumentPlace {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

export function overtaken(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, "A file changed meanwhile. Try again.");
}

/** The cursor of a request, with its compiled project. Undefined in a file that is no dictionary. */
export async function cursorAt(
  { documents, projects }: Session,
  { textDocument, position }: DocumentPlace,
): Promise<Cursor | undefined> {
  const path = documents.use(textDocument.uri);
  const asked = documents.open.get(path);
  for (const analysis of await projects.of(path)) {
    const source = await analysis.sourceAt(path);
    if (!source) continue;
    const compilation = await analysis.compilation;
    // The request is refused if the text has changed since, because its position is one in the old text.
    if (documents.open.get(path) !== asked) throw overtaken();
    const offset = position ? documents.offsetAt(source, position) : 0;
    return { ...compilation, analysis, source, offset, mention: position && mentionAt(source, offset) };
  }
  return undefined;
}
