import path from "node:path";
import type { Finding, Severity } from "../finding.js";
import { positionAt, type Position, type Source, type Span } from "../source.js";

export interface FormatContext {
  /** The folder to which the report's file names are relative. */
  readonly cwd: string;
  readonly colour: boolean;
  /** The level from which a finding fails the command. */
  readonly failSeverity: Severity;
}

/** Writes the whole report of these findings, in their order. It ends with a line end, unless it is empty. */
export type Format = (findings: readonly Finding[], context: FormatContext) => string;

/** A file's name in a report: relative and with `/`, so that it is the same on any machine. */
export function fileName(source: Source, cwd: string): string {
  if (!path.isAbsolute(source.path)) return source.path;
  return path.relative(cwd, source.path).replaceAll(path.sep, "/");
}

export function rangeOf({ source, start, end }: Span): { start: Position; end: Position } {
  return { start: positionAt(source, start), end: positionAt(source, Math.max(start, end)) };
}

/** `file:line:column`, counted from one, as editors and terminals link it. */
export function placeOf({ source, start }: Span, cwd: string): string {
  const { line, character } = positionAt(source, start);
  return `${fileName(source, cwd)}:${line + 1}:${character + 1}`;
}

/** A finding's message and remedy as one text, for formats that have one field for both. */
export function messageWithRemedy({ message, remedy }: Finding): string {
  if (!remedy) return message;
  return `${message}${/[.?!]$/.test(message) ? "" : "."} ${remedy}`;
}

export function reportJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Counts how often each key has been seen, for formats whose readers drop an entry that repeats. */
export function occurrenceCounter(): (key: string) => number {
  const counts = new Map<string, number>();
  return (key) => {
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count;
  };
}
