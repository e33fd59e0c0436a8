import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range, TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { rangeOf } from "../../findings/formats/format.js";
import { lineSpan, type Source, type Span } from "../../findings/source.js";
import { realPath, withinFolder } from "../../io/links.js";
import { packagePath } from "../../io/package-folder.js";
import { lineEndOnDisk } from "../../io/read.js";
import { memo } from "../../json/collections.js";
import type { Replacement } from "../changes.js";

export interface OpenDocument {
  readonly uri: string;
  /** The file's real path, with every link followed. */
  readonly path: string;
  readonly text: string;
  readonly stamp: string;
  readonly version: number;
  readonly isDictionary: boolean;
}

/** The folder for buffers that are no file. It does not exist, so no config or ruleset is found there. */
export const UNSAVED_FOLDER = packagePath("unsaved");

export function pathOfUri(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return join(UNSAVED_FOLDER, encodeURIComponent(uri).slice(-200));
  }
}

/** Holds the open documents, and converts between the editor's URIs and positions and our paths and spans. */
export class Documents {
  /** The open documents by real path. If links give a file two buffers, this has the one used last. */
  readonly open = new Map<string, OpenDocument>();
  /** Every buffer, by the path that the editor gave. */
  readonly buffers = new Map<string, OpenDocument>();
  /** The real paths of the workspace's folders and of the links in them, each with its path in the editor. */
  entrances: ReadonlyMap<string, string> = new Map();
  /** A cache of real paths, since following a file's links for each of its spans would be slow. */
  readonly #realPaths = new WeakMap<Source, string>();
  #changes = 0;

  update(document: TextDocument): void {
    const { uri, version, languageId } = document;
    const spelt = pathOfUri(uri);
    this.buffers.set(spelt, {
      uri,
      version,
      path: this.buffers.get(spelt)?.path ?? realPath(spelt),
      isDictionary: /\.ebnf$/i.test(spelt) || /^ebnf/.test(languageId),
      text: document.getText(),
      stamp: `edit ${++this.#changes}`,
    });
    this.use(uri);
  }

  /** Makes this buffer the one that stands for its file, and returns the file's real path. */
  use(uri: string): string {
    const buffer = this.buffers.get(pathOfUri(uri));
    if (buffer) this.open.set(buffer.path, buffer);
    return buffer?.path ?? realPath(pathOfUri(uri));
  }

  close(uri: string): void {
    this.open.delete(this.use(uri));
    this.buffers.delete(pathOfUri(uri));
    for (const other of this.buffers.values()) if (!this.open.has(other.path)) this.use(other.uri);
  }

  at(path: string): OpenDocument | undefined {
    return this.open.get(path) ?? this.open.get(realPath(path));
  }

  realPathOf(source: Source): string {
    return memo(this.#realPaths, source, () => realPath(source.path));
  }

  /** A file's URI as the editor spells it, since editors differ in escapes and do not follow links. */
  uriOf(path: string): string {
    const real = realPath(path);
    const [folder, spelt] = [...this.entrances].find(([folder]) => withinFolder(folder, real)) ?? [];
    const inEditor = folder && spelt ? join(spelt, relative(folder, real)) : path;
    return this.open.get(real)?.uri ?? pathToFileURL(inEditor).href;
  }

  rangeOf(span: Span): Range {
    const shifted = ({ line, character }: Position): Position => ({
      line,
      character: character + this.#markLength(span.source, line),
    });
    const { start, end } = rangeOf(span);
    return { start: shifted(start), end: shifted(end) };
  }

  /** Turns spans into the editor's locations, without the repeats from projects that share a file. */
  locationsOf(spans: readonly Span[]): Location[] {
    const uris = new Map<Source, string>();
    const distinct = new Map(spans.map((span) => [`${span.start} ${this.realPathOf(span.source)}`, span]));
    return Array.from(distinct.values(), (span) => ({
      uri: memo(uris, span.source, () => this.uriOf(span.source.path)),
      range: this.rangeOf(span),
    }));
  }

  offsetAt(source: Source, { line, character }: Position): number {
    const { start, end } = lineSpan(source, line);
    return Math.min(start + Math.max(character - this.#markLength(source, line), 0), end);
  }

  /** Turns replacements, all in one file, into the editor's edits, with that file's line ends. */
  editsOf(replacements: readonly Replacement[]): TextEdit[] {
    const path = replacements.find(({ text }) => text.includes("\n"))?.span.source.path;
    const open = path && this.at(path);
    const lineEnd = (open ? /\r\n?|\n/.exec(open.text)?.[0] : path && lineEndOnDisk(path)) ?? "\n";
    return replacements.map(({ span, text }) => ({
      range: this.rangeOf(span),
      newText: text.replaceAll("\n", lineEnd),
    }));
  }

  /** The length of a byte order mark on this line, which the editor counts and our sources lack. */
  #markLength(source: Source, line: number): number {
    return line === 0 && this.open.get(this.realPathOf(source))?.text.startsWith("\ufeff") ? 1 : 0;
  }
}
