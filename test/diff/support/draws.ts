import { createHash } from "node:crypto";

/** Picks one of the options. The same key gives the same pick, so that changing one pick is one local edit. */
export type Draw = <T>(key: string, options: readonly T[]) => T;

function hash(text: string): number {
  return createHash("md5").update(text).digest().readUInt32LE(0);
}

/** What `make` builds from a seed, and what it builds when a few of its picks fall otherwise. */
export function beforeAndAfter<T>(make: (draw: Draw) => T, seed: number, edits: number[]): [T, T] {
  const picked = new Map<string, unknown>();
  const before = make((key, options) => {
    picked.set(key, options[hash(`${seed} ${key}`) % options.length]);
    return picked.get(key) as any;
  });
  const keys = [...picked.keys()];
  const edited = new Set(edits.map((edit) => keys[hash(`${seed} ${edit}`) % keys.length]));
  const after = make((key, options) => {
    const others = edited.has(key) ? options.filter((option) => option !== picked.get(key)) : [];
    const among = others.length > 0 ? others : options;
    return among[hash(`${seed} ${key}`) % among.length];
  });
  return [before, after];
}

/** A repeatable stream of picks. */
export function randomPicks(seed: number): <T>(options: readonly T[]) => T {
  let state = hash(String(seed));
  return (options) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return options[(state >>> 12) % options.length];
  };
}
