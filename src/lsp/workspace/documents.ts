import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range, TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { rangeOf } from "../../findings/formats/format.js";
import { lineSpan, type Source, type Span } from "../../findings/source.js";
import { packagePath } from "../../io/package-folder.js";

interface OpenDocument {
  readonly uri: string;
  readonly text: string;
  readonly stamp: string;
  readonly version: number;
  readonly isDictionary: boolean;
}

/** A buffer that is no file gets a path in a folder that does not exist, where no config or ruleset is found. */
export function pathOfUri(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return packagePath("unsaved", encodeURIComponent(uri).slice(-200));
  }
}

/** The open documents, and the way between the editor's URIs and positions and the stages' paths and spans. */
export class Documents {
  readonly open = new Map<string, OpenDocument>();
  #changes = 0;

  update(document: TextDocument): void {
    const { uri, version, languageId } = document;
    const path = pathOfUri(uri);
    const isDictionary = /\.ebnf$/i.test(path) || /^ebnf/.test(languageId);
    this.open.set(path, {
      uri,
      version,
      isDictionary,
      text: document.getText(),
      stamp: `edit ${++this.#changes}`,
    });
  }

  close(uri: string): void {
    this.open.delete(pathOfUri(uri));
  }

  /** As the editor spelt it, since editors differ in what they escape. */
  uriOf(path: string): string {
    return this.open.get(path)?.uri ?? pathToFileURL(path).href;
  }

  rangeOf(span: Span): Range {
    const shifted = ({ line, character }: Position): Position => ({
      line,
      character: character + this.#markLength(span.source, line),
    });
    const { start, end } = rangeOf(span);
    return { start: shifted(start), end: shifted(end) };
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.source.path), range: this.rangeOf(span) };
  }

  offsetAt(source: Source, { line, character }: Position): number {
    const { start, end } = lineSpan(source, line);
    return Math.min(start + Math.max(character - this.#markLength(source, line), 0), end);
  }

  /** With the document's own line ends. */
  editOf({ span, text }: { span: Span; text: string }): TextEdit {
    const lineEnd = /\r\n?|\n/.exec(this.open.get(span.source.path)?.text ?? "")?.[0] ?? "\n";
    return { range: this.rangeOf(span), newText: text.replaceAll("\n", lineEnd) };
  }

  /** Sources have no byte order mark, but an editor may send one, and then counts it. */
  #markLength({ path }: Source, line: number): number {
    return line === 0 && this.open.get(path)?.text.startsWith("\ufeff") ? 1 : 0;
  }
}
