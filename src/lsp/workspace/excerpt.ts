// A large dictionary takes too long to compile at each key. So the server first compiles an excerpt: the rules that
// an edit touches and those that they use, with blanks in the place of all others, so that every offset stays.
import { BLOCK_NAMES } from "../../dictionary/annotations/table.js";
import { stretchesOf, wordsIn, type Stretch } from "../../dictionary/damage.js";
import { ERROR_RULE } from "../../dictionary/examples/errors.js";
import { SUCCESS_RULE } from "../../dictionary/model.js";
import { parseFile } from "../../dictionary/syntax/parse.js";
import { walk } from "../../dictionary/syntax/tree.js";
import { nearestAmong } from "../../findings/nearest.js";
import { textOf, type Source, type Span } from "../../findings/source.js";
import { groupBy, memo } from "../../json/collections.js";
import { changeTo } from "../changes.js";

/** How many characters of rules an excerpt may have, beside those that it must have. */
const MOST_TEXT = 40_000;
/** The annotations that act on rules anywhere in the dictionary. */
const FAR_REACHING = new RegExp(`@(?:${["defaults", ...BLOCK_NAMES].join("|")})\\b`);

/** A rule with its comments. It holds no syntax tree, since it is kept from edit to edit. */
interface Piece extends Span {
  readonly name?: string;
  /** Where the name stands. Missing if the rule cannot be parsed. */
  readonly nameSpan?: Span;
  readonly uses: readonly string[];
  readonly isFarReaching: boolean;
}

export interface Excerpt {
  readonly sources: readonly Source[];
  /** The places whose findings the excerpt gives. Those elsewhere may be due to the blanks. */
  readonly judged: readonly Span[];
}

function pieceOf(stretch: Stretch): Piece {
  const { rule, ...span } = stretch;
  const text = textOf(stretch);
  const uses = text.match(/@(?!example|title|constraint|x-).*/g)?.flatMap(wordsIn) ?? [];
  if (rule?.body) walk(rule.body, (node) => "name" in node && uses.push(node.name));
  const isFarReaching = FAR_REACHING.test(text);
  return { ...span, name: rule?.name, nameSpan: rule?.body && rule.nameSpan, uses, isFarReaching };
}

/** Spaces and line breaks that end on the same line and column as the text does. */
function blanked(text: string): string {
  const breaks = text.split("\n").length - 1;
  const lastLine = text.length - 1 - text.lastIndexOf("\n");
  return " ".repeat(text.length - breaks - lastLine) + "\n".repeat(breaks) + " ".repeat(lastLine);
}

/** A rule that is only named is written as `name=;`. The compiler judges nothing that rests on such a faulty rule. */
function withOnly(source: Source, pieces: readonly Piece[], whole: ReadonlySet<Piece>): Source {
  let text = "";
  for (const piece of pieces.toSorted((a, b) => a.start - b.start)) {
    const stub = whole.has(piece) ? undefined : piece.nameSpan;
    text += blanked(source.text.slice(text.length, (stub ?? piece).start));
    text += stub ? `${textOf(stub)}=;` : textOf(piece);
  }
  return { ...source, text: text + blanked(source.text.slice(text.length)) };
}

export class Excerpts {
  /** By path. There are no pieces for a file with a comment that is never closed. */
  readonly #files = new Map<string, { text: string; pieces?: Piece[] }>();

  /** Undefined if the change may reach too far for an excerpt. Both lists have the same files. */
  around(before: readonly Source[], now: readonly Source[]): Excerpt | undefined {
    const [oldFiles, files] = [before, now].map((sources) => sources.map((source) => this.#piecesOf(source)));
    if (!oldFiles?.every((each) => each !== undefined) || !files?.every((each) => each !== undefined))
      return undefined;
    const all = files.flat();
    const byName = groupBy(all, ({ name }) => name);
    const [replaced, touched] = [[], []] as [Piece[], Piece[]];
    now.forEach(({ text }, at) => {
      if (!before[at] || before[at].text === text) return;
      const { span, text: typed } = changeTo(before[at], text);
      const upTo = (end: number) => (piece: Piece) => piece.start <= end && piece.end >= span.start;
      replaced.push(...(oldFiles[at] ?? []).filter(upTo(span.end)));
      touched.push(...(files[at] ?? []).filter(upTo(span.start + typed.length)));
    });
    // A name that has come or gone changes the findings of the rules that use it, and of its namesakes.
    const [oldNames, names] = [replaced, touched].map((pieces) => new Set(pieces.map(({ name }) => name)));
    const isChanged = (name?: string): boolean =>
      name !== undefined && oldNames?.has(name) !== names?.has(name);
    const judged = new Set([
      ...touched,
      ...all.filter(({ name, uses }) => isChanged(name) || uses.some(isChanged)),
    ]);
    if ([...replaced, ...judged].some(({ isFarReaching }) => isFarReaching) || sizeOf(judged) > MOST_TEXT)
      return undefined;

    const nearest = nearestAmong(all.flatMap(({ name }) => name ?? []));
    const named = (wanted: readonly (string | undefined)[]): Piece[] =>
      wanted.flatMap((name) => (name === undefined ? [] : (byName.get(name) ?? [])));
    const usedBy = (pieces: Iterable<Piece>): Piece[] =>
      named([...pieces].flatMap(({ name, uses }) => [name, ...uses]));
    const whole = new Set(judged);
    let size = 0;
    for (const piece of whole) {
      for (const used of usedBy([piece]))
        if (!whole.has(used) && (size += sizeOf([used])) < MOST_TEXT) whole.add(used);
    }
    const farReaching = all.filter(({ isFarReaching }) => isFarReaching);
    for (const piece of [...farReaching, ...usedBy(farReaching), ...named([SUCCESS_RULE, ERROR_RULE])])
      whole.add(piece);
    // A remedy may suggest the rule whose name is nearest to an undefined one.
    const suggested = [...judged].flatMap(({ uses }) =>
      uses.filter((name) => !byName.has(name)).map(nearest),
    );
    const mentioned = named([...suggested, ...[...whole].flatMap((piece) => wordsIn(textOf(piece)))]);
    const byFile = groupBy(new Set([...whole, ...mentioned]), ({ source }) => source.path);
    return {
      sources: now.map((source) => withOnly(source, byFile.get(source.path) ?? [], whole)),
      judged: [...judged],
    };
  }

  #piecesOf(source: Source): Piece[] | undefined {
    if (this.#files.get(source.path)?.text !== source.text) this.#files.delete(source.path);
    return memo(this.#files, source.path, () => {
      const file = parseFile(source).value;
      return { text: source.text, pieces: file.cutShort ? undefined : stretchesOf(file).map(pieceOf) };
    }).pieces;
  }
}

function sizeOf(pieces: Iterable<Piece>): number {
  return [...pieces].reduce((sum, { start, end }) => sum + end - start, 0);
}
