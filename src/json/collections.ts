interface Keyed<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under a key of a `Map` or `WeakMap`, made on first use. */
export function memo<Key, Value>(known: Keyed<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = known.get(key);
  if (value === undefined && !known.has(key)) known.set(key, (value = make()));
  return value as Value;
}

export function appendTo<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) appendTo(groups, keyOf(item), item);
  return groups;
}

const MOST_REMEMBERED = 100_000;

/** Caches a pure function of a string. A full cache is emptied, because `--watch` may run for days. */
export function remembering<Value>(compute: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      // The key is copied, because V8 keeps a whole file's text alive for as long as a slice of it lives.
      const copy = ` ${text}`.slice(1);
      known.set(copy, (value = compute(copy)));
    }
    return value;
  };
}
