import {
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CompletionItem,
  type MarkupContent,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { groupBy } from "../../json/collections.js";
import type { Replacement } from "../changes.js";
import type { Documents } from "../workspace/documents.js";

/**
 * The last completion kind and symbol kind of the protocol's first version. A client that lists none knows
 * only those.
 */
const LAST_OF_FIRST_KINDS = 18;

function withoutMarkdown(markdown: string): string {
  return markdown.replace(/^(`{3,}).*\n([^]*?)\n\1$|\*\*(\S.*?)\*\*/gm, "$2$3");
}

function markupIn(formats: readonly MarkupKind[] | undefined, markdown: string): MarkupContent {
  return formats?.includes(MarkupKind.Markdown)
    ? { kind: MarkupKind.Markdown, value: markdown }
    : { kind: MarkupKind.PlainText, value: withoutMarkdown(markdown) };
}

/** A completion whose documentation is Markdown. */
export interface Suggestion extends CompletionItem {
  readonly kind: CompletionItemKind;
  readonly documentation?: string;
}

/** Puts answers into the forms that the editor has said it understands. */
export class EditorClient {
  capabilities: ClientCapabilities = {};

  constructor(private readonly documents: Documents) {}

  hover(markdown: string): MarkupContent {
    return markupIn(this.capabilities.textDocument?.hover?.contentFormat, markdown);
  }

  completionItem({ kind, documentation, ...rest }: Suggestion): CompletionItem {
    const { completionItem, completionItemKind } = this.capabilities.textDocument?.completion ?? {};
    return {
      ...rest,
      // A client that lists no kinds gets `Class` in place of a newer kind. One that lists them must accept
      // any.
      kind: completionItemKind?.valueSet || kind <= LAST_OF_FIRST_KINDS ? kind : CompletionItemKind.Class,
      documentation: documentation && markupIn(completionItem?.documentationFormat, documentation),
    };
  }

  symbolKind(kind: SymbolKind, among: "document" | "workspace"): SymbolKind {
    const { textDocument, workspace } = this.capabilities;
    const stated = among === "document" ? textDocument?.documentSymbol : workspace?.symbol;
    if (stated?.symbolKind?.valueSet || kind <= LAST_OF_FIRST_KINDS) return kind;
    return kind === SymbolKind.Event ? SymbolKind.Method : SymbolKind.Class;
  }

  /**
   * Makes a workspace edit. It has each open document's version if the client takes one, so a stale edit is
   * refused.
   */
  workspaceEdit(replacements: readonly Replacement[]): WorkspaceEdit {
    const { documents } = this;
    const files = Array.from(
      groupBy(replacements, ({ span }) => span.source.path),
      ([path, own]) => ({
        textDocument: { uri: documents.uriOf(path), version: documents.at(path)?.version ?? null },
        edits: documents.editsOf(own),
      }),
    );
    return this.capabilities.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: files }
      : { changes: Object.fromEntries(files.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  }
}
