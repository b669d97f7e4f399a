/** Up to `max` of the positions below `count`: the landmarks that fit in half of that, then the first and last. */
export function sample(count: number, max: number, landmarks: readonly number[] = []): number[] {
  if (count <= max) return Array.from({ length: count }, (_, k) => k);
  const chosen = new Set(landmarks.slice(0, max / 2));
  for (let k = 0; chosen.size < max; k++) chosen.add(k % 2 ? count - (k + 1) / 2 : k / 2);
  return [...chosen].sort((a, b) => a - b);
}

/** What `show` gives for each of `positions`, with a `gap` wherever some of the `count` are passed over. */
export function abridge<T>(
  count: number,
  positions: readonly number[],
  show: (position: number) => T[],
  gap: (length: number) => T,
): T[] {
  return [...positions, count].flatMap((position, k) => {
    const skipped = position - (k ? positions[k - 1] + 1 : 0);
    return [...(skipped ? [gap(skipped)] : []), ...(position < count ? show(position) : [])];
  });
}
