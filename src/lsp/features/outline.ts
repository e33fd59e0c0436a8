import { FoldingRangeKind, SymbolKind, type FoldingRange } from "vscode-languageserver";
import { startsOperation } from "../../dictionary/comments/content.js";
import { branchesOf, ungroup, type Statement } from "../../dictionary/syntax/tree.js";
import { positionAt, type Source, type Span } from "../../findings/source.js";
import { namesOf, rulesIn } from "../names.js";

function kindOf({ body }: Statement): SymbolKind {
  if (!body) return SymbolKind.Variable;
  const branches = branchesOf(body);
  if (branches.every(({ kind }) => kind === "literal")) return SymbolKind.Enum;
  if (branches.length > 1) return SymbolKind.Interface;
  const { kind } = ungroup(body);
  return kind === "list" ? SymbolKind.Array : kind === "name" ? SymbolKind.Variable : SymbolKind.Struct;
}

export interface OutlineEntry {
  readonly name: string;
  readonly kind: SymbolKind;
  /** The span of the name alone. */
  readonly span: Span;
  readonly whole: Span;
}

/** The rules and the endpoints, in the order written. */
export function outline(source: Source): OutlineEntry[] {
  const rules = rulesIn(source).flatMap(({ name, span, statement }) =>
    statement ? { name, kind: kindOf(statement), span, whole: statement.span } : [],
  );
  const endpoints = namesOf(source)
    .contents.flatMap(({ annotations }) => annotations.filter(startsOperation))
    .map(({ name, text, span }) => ({
      name: text || name,
      kind: name === "Webhook:" ? SymbolKind.Event : SymbolKind.Method,
      span,
      whole: span,
    }));
  return [...rules, ...endpoints].sort((a, b) => a.span.start - b.span.start);
}

/** Whether the name has the query's characters in order, ignoring case. The editor ranks the matches. */
export function matchesQuery(name: string, query: string): boolean {
  const text = name.toLowerCase();
  let next = 0;
  return [...query.toLowerCase().replace(/\s/g, "")].every(
    (character) => (next = text.indexOf(character, next) + 1) > 0,
  );
}

/** The ranges that an editor can fold: each rule and comment of several lines. */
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
