import { distance } from "fastest-levenshtein";

/** The most names that are scanned for each misspelling. With more, that would be quadratic. */
const SCAN_LIMIT = 200;
const BUCKET_LIMIT = 8;
const LONGEST_INDEXED = 100;

/** The word, and the word without each of its letters. Two words one typo apart share one of these. */
function slips(word: string): string[] {
  if (word.length > LONGEST_INDEXED) return [word];
  return [word, ...Array.from(word, (_, at) => word.slice(0, at) + word.slice(at + 1))];
}

function indexBySlip(names: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const name of names) {
    for (const slip of slips(name.toLowerCase())) {
      const bucket = index.get(slip);
      if (!bucket) index.set(slip, [name]);
      else if (bucket.length < BUCKET_LIMIT) bucket.push(name);
    }
  }
  return index;
}

/** The edit distance between two words, in which two letters that have changed places count as one edit. */
function editsBetween(word: string, name: string): number {
  const edits = distance(word, name);
  return edits === 2 && [...word].sort().join() === [...name].sort().join() ? 1 : edits;
}

function closest(word: string, names: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(word.length > 3 ? 2 : 1, Math.floor(word.length / 3)) + 1;
  for (const name of names) {
    if (Math.abs(name.length - word.length) >= bestDistance) continue;
    const edits = editsBetween(word, name.toLowerCase());
    if (edits < bestDistance && edits < word.length) [best, bestDistance] = [name, edits];
  }
  return best;
}

/**
 * Returns a function that finds the candidate which a word most likely misspells. Its first few calls scan
 * all candidates, and later ones use an index.
 */
export function nearestAmong(candidates: Iterable<string>): (word: string) => string | undefined {
  const names = [...candidates];
  let scansLeft = 20;
  let index: Map<string, string[]> | undefined;
  return (written) => {
    const word = written.toLowerCase();
    if (names.length <= SCAN_LIMIT || scansLeft-- > 0) return closest(word, names);
    const bySlip = (index ??= indexBySlip(names));
    return closest(
      word,
      slips(word).flatMap((slip) => bySlip.get(slip) ?? []),
    );
  };
}

/** The candidate that `word` most likely misspells, if one is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  return nearestAmong(candidates)(word);
}

/** A remedy that names the candidate which `word` most likely misspells, if one is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const meant = nearest(word, candidates);
  return meant === undefined ? undefined : `Did you mean \`${meant}\`?`;
}
