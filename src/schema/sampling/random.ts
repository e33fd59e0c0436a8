/**
 * The FNV-1a hash of a text. Examples are seeded with their field's name, so that other edits do not change
 * them.
 */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** Gives whole numbers from `low` through `high`, the same ones for the same seed. */
export function seededIntegers(seed: string): (low: number, high: number) => number {
  let state = hashOf(seed);
  return (low, high) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + Math.floor((state / 2 ** 32) * (high - low + 1));
  };
}
