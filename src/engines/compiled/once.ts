/** Calls `make` on first use, and keeps its result. */
export function once<T extends object>(make: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= make());
}

/** The map's entry for the key, which `make` supplies on first use. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}
