/** A file as the stages see it: decoded, with `\n` line ends. */
export interface Source {
  /** The file's absolute path, or its URL. Output formats make it relative. */
  readonly path: string;
  readonly text: string;
}

/** A stretch of a source, in UTF-16 offsets. Lines and columns are worked out only when shown. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A line and a character, both counted from zero as in Spectral and LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const lineStartCache = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartCache.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) {
      starts.push(at + 1);
    }
    lineStartCache.set(source, starts);
  }
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low, character: offset - (starts[low] ?? 0) };
}

/** A whole line, counted from zero, without its line end. */
export function lineSpan(source: Source, line: number): Span {
  const starts = lineStarts(source);
  const start = starts[line] ?? source.text.length;
  return { source, start, end: (starts[line + 1] ?? source.text.length + 1) - 1 };
}

/** A key that is the same for two spans of the same place in one file. */
export function spanKey({ source, start, end }: Span): string {
  return `${start} ${end} ${source.path}`;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

/** How a message names another place: `line 4`, or `common.ebnf:4` when seen from another file. */
export function describePlace(place: Span, from?: Span): string {
  const line = positionAt(place.source, place.start).line + 1;
  if (place.source.path === from?.source.path) return `line ${line}`;
  return `${place.source.path.split(/[\\/]/).at(-1)}:${line}`;
}

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}
