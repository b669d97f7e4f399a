import { getHeapStatistics } from 'node:v8';
import { CutegradError } from '../model/errors.js';

/** Garbage that is not yet collected counts as used, so only the limit can be relied on. Half is left for the rest. */
export function requireHeap(bytes: number): void {
  const limit = getHeapStatistics().heap_size_limit;
  if (bytes <= limit / 2) return;
  const megabytes = (size: number): number => Math.ceil(size / 2 ** 20);
  throw new CutegradError(
    `it needs a heap of ${megabytes(2 * bytes)} MB or more, and Node.js has ${megabytes(limit)} MB: ` +
      'raise that with NODE_OPTIONS=--max-old-space-size=MEGABYTES',
  );
}
