import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeWhole } from '../platform/write-whole.js';
import { cacheFolder } from './folders.js';
import { statOf } from './resolve.js';
import type { Outcome } from './summary.js';

const SAVE_INTERVAL_MS = 3000;

interface Entry {
  readonly stamp: string;
  readonly outcome: Outcome;
}

/** The outcomes of earlier listings. A cache that is missing, damaged, stale or read-only costs only time. */
export class SummaryCache {
  readonly #path = join(cacheFolder(), 'listing.json');
  /** Another build of cutegrad may decode differently. */
  readonly #build = stampOf(fileURLToPath(import.meta.url));
  readonly #entries = this.#read();
  #savedAt = Date.now();
  #changed = false;

  get(file: string): Outcome | undefined {
    const entry = this.#entries.get(file);
    return entry?.stamp === stampOf(file) ? entry.outcome : undefined;
  }

  /** Saves now and then, so that an interrupted listing resumes where it stopped. */
  compute(file: string, summarise: () => Outcome): Outcome {
    const stamp = stampOf(file);
    const outcome = summarise();
    this.#entries.set(file, { stamp, outcome });
    this.#changed = true;
    if (Date.now() - this.#savedAt > SAVE_INTERVAL_MS) this.save();
    return outcome;
  }

  save(): void {
    if (!this.#changed) return;
    this.#changed = false;
    this.#savedAt = Date.now();
    const entries = [...this.#entries.values()].filter(({ outcome }) => existsSync(outcome.file));
    try {
      writeWhole(this.#path, JSON.stringify({ build: this.#build, entries }));
    } catch {
      // Without its cache, a listing is only slower.
    }
  }

  #read(): Map<string, Entry> {
    try {
      const { build, entries } = JSON.parse(readFileSync(this.#path, 'utf8')) as { build: string; entries: Entry[] };
      return new Map(build === this.#build ? entries.map((entry) => [entry.outcome.file, entry]) : []);
    } catch {
      return new Map();
    }
  }
}

/** The change time catches an edit that keeps the size and restores the modification time. */
function stampOf(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'absent';
}
