import { FoldingRangeKind, SymbolKind, type DocumentSymbol, type FoldingRange } from "vscode-languageserver";
import { startsOperation } from "../../dictionary/comments/content.js";
import { branchesOf, ungroup, type Statement } from "../../dictionary/syntax/tree.js";
import { positionAt, type Source, type Span } from "../../findings/source.js";
import { namesOf } from "../names.js";
import type { Documents } from "../workspace/documents.js";

function kindOf({ body }: Statement): SymbolKind {
  if (!body) return SymbolKind.Variable;
  const branches = branchesOf(body);
  if (branches.every(({ kind }) => kind === "literal")) return SymbolKind.Enum;
  if (branches.length > 1) return SymbolKind.Interface;
  const { kind } = ungroup(body);
  return kind === "list" ? SymbolKind.Array : kind === "name" ? SymbolKind.Variable : SymbolKind.Struct;
}

/** The rules and the endpoints, in the order written. */
export function outline(source: Source, documents: Documents): DocumentSymbol[] {
  const { mentions, contents } = namesOf(source);
  const rules = mentions.flatMap(({ name, span, role, scope, statement }) =>
    role === "definition" && !scope && statement
      ? { name, kind: kindOf(statement), span, whole: statement.span }
      : [],
  );
  const endpoints = contents
    .flatMap(({ annotations }) => annotations.filter(startsOperation))
    .map(({ name, text, span }) => ({
      name: text || name,
      kind: name === "Webhook:" ? SymbolKind.Event : SymbolKind.Method,
      span,
      whole: span,
    }));
  return [...rules, ...endpoints]
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ name, kind, span, whole }) => ({
      name,
      kind,
      range: documents.rangeOf(whole),
      selectionRange: documents.rangeOf(span),
    }));
}

/** Each rule and comment of several lines. */
export function foldingRanges(source: Source): FoldingRange[] {
  const { statements, comments } = namesOf(source);
  const fold = ({ start, end }: Span, kind?: string): FoldingRange => ({
    startLine: positionAt(source, start).line,
    endLine: positionAt(source, end).line,
    kind,
  });
  return [
    ...statements.map(({ span }) => fold(span)),
    ...comments.map((span) => fold(span, FoldingRangeKind.Comment)),
  ]
    .filter(({ startLine, endLine }) => startLine < endLine)
    .sort((a, b) => a.startLine - b.startLine);
}
