// A large dictionary takes too long to compile at each key. So the server first compiles an excerpt: the
// rules that an edit touches and those that they use, with blanks in the place of all others, so that every
// offset stays.
import { BLOCK_NAMES } from "../../dictionary/annotations/table.js";
import { stretchesOf, wordsIn, type Stretch } from "../../dictionary/damage.js";
import { ERROR_RULE } from "../../dictionary/examples/errors.js";
import { SUCCESS_RULE } from "../../dictionary/model.js";
import { parseFile } from "../../dictionary/syntax/parse.js";
import { walk } from "../../dictionary/syntax/tree.js";
import { nearestAmong } from "../../findings/nearest.js";
import { textOf, type Source, type Span } from "../../findings/source.js";
import { groupBy, memo } from "../../json/collections.js";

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

export interface DictionaryExcerpt {
  readonly sources: readonly Source[];
  /** The spans for which the excerpt's findings hold. Findings elsewhere may be due to the blanked rules. */
  readonly judged: readonly Span[];
}

function pieceOf(stretch: Stretch): Piece {
  const { rule, ...span } = stretch;
  const text = textOf(stretch);
  const uses = text.match(/@(?!example|title|constraint|x-).*/g)?.flatMap(wordsIn) ?? [];
  if (rule?.body) walk(rule.body, (node) => "name" in node && uses.push(node.name));
  else for (const word of wordsIn(text)) uses.push(word);
  const isFarReaching = FAR_REACHING.test(text);
  return { ...span, name: rule?.name, nameSpan: rule?.body && rule.nameSpan, uses, isFarReaching };
}

/** The rules of `pieces` that differ from `others`: all but those with which both lists start or end. */
function unlike(pieces: readonly Piece[], others: readonly Piece[]): Piece[] {
  if (pieces === others) return [];
  const isSame = (at: number): boolean => {
    const [piece, other] = [pieces.at(at), others.at(at)];
    return piece !== undefined && other !== undefined && textOf(piece) === textOf(other);
  };
  let [head, tail] = [0, 0];
  while (isSame(head)) head++;
  while (head + tail < Math.min(pieces.length, others.length) && isSame(-1 - tail)) tail++;
  return pieces.slice(head, pieces.length - tail);
}

/** Replaces a text with as many spaces and line breaks, so that it ends on the same line and column. */
function blanked(text: string): string {
  const breaks = text.split("\n").length - 1;
  const lastLine = text.length - 1 - text.lastIndexOf("\n");
  return " ".repeat(text.length - breaks - lastLine) + "\n".repeat(breaks) + " ".repeat(lastLine);
}

/**
 * Blanks all of a source but these rules. One that is not in `whole` becomes `name=;`, a faulty rule, so that
 * the compiler knows the name and judges nothing that rests on it.
 */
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
  /** Each file's text and rules, by path. A file with a comment that is never closed has no `pieces`. */
  readonly #files = new Map<string, { text: string; pieces?: Piece[] }>();

  /** `mostText` is how many characters of rules an excerpt may have, beside those that it must have. */
  constructor(private readonly mostText = 40_000) {}

  /**
   * The excerpt around the edit from `before` to `now`, which list the same files. Undefined if the edit may
   * reach too far for an excerpt.
   */
  around(before: readonly Source[], now: readonly Source[]): DictionaryExcerpt | undefined {
    const [oldFiles, files] = [before, now].map((sources) => sources.map((source) => this.#piecesOf(source)));
    if (!oldFiles?.every((each) => each !== undefined) || !files?.every((each) => each !== undefined))
      return undefined;
    const all = files.flat();
    const byName = groupBy(all, ({ name }) => name);
    const replaced = oldFiles.flatMap((pieces, at) => unlike(pieces, files[at] ?? []));
    const touched = files.flatMap((pieces, at) => unlike(pieces, oldFiles[at] ?? []));
    // If a name has come or gone, its users and namesakes are checked too, since their findings change.
    const [oldNames, names] = [replaced, touched].map((pieces) => new Set(pieces.map(({ name }) => name)));
    const isChanged = (name?: string): boolean =>
      name !== undefined && oldNames?.has(name) !== names?.has(name);
    const judged = new Set([
      ...touched,
      ...all.filter(({ name, uses }) => isChanged(name) || uses.some(isChanged)),
    ]);
    if ([...replaced, ...judged].some(({ isFarReaching }) => isFarReaching) || sizeOf(judged) > this.mostText)
      return undefined;

    const nearest = nearestAmong(all.flatMap(({ name }) => name ?? []));
    const named = (wanted: readonly (string | undefined)[]): Piece[] =>
      wanted.flatMap((name) => (name === undefined ? [] : (byName.get(name) ?? [])));
    const usedBy = (pieces: Iterable<Piece>): Piece[] =>
      named([...pieces].flatMap(({ name, uses }) => [name, ...uses]));
    const whole = new Set(judged);
    let size = 0;
    const include = (piece: Piece): void => {
      if (!whole.has(piece) && (size += sizeOf([piece])) < this.mostText) whole.add(piece);
    };
    // The rules that use an edited rule are included, since they can change its meaning: a choice may give it
    // a discriminator's tag.
    all.filter(({ uses }) => uses.some((name) => names?.has(name))).forEach(include);
    for (const piece of whole) usedBy([piece]).forEach(include);
    const farReaching = all.filter(({ isFarReaching }) => isFarReaching);
    for (const piece of [...farReaching, ...usedBy(farReaching), ...named([SUCCESS_RULE, ERROR_RULE])])
      whole.add(piece);
    // The rule whose name is nearest to an undefined one is included, so that a remedy can suggest it.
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
