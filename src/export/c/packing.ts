/** Lists of integers as short texts, which `unpack` in runtimes/c/workspace.c reads. */

/** Both ranges of digits avoid the characters that a C string would have to escape. */
const BASE = 28;
const [LAST_DIGITS, OTHER_DIGITS] = ['#', ']'].map((character) => character.charCodeAt(0));

/** A shorter stretch takes less room as single steps. */
const MIN_STRETCH = 4;
/** So many of the periods that served last are tried at each place. */
const RECENT_PERIODS = 4;
/** The search for a new period looks back over at most this many words. */
const MAX_LOOK_BACK = 4096;

/** Entries that follow list[k] = list[k − lag] + list[k − period] − list[k − period − lag]. */
interface Stretch {
  readonly period: number;
  /** 1 if the steps repeat, or the period if each entry advances as it did a period ago. */
  readonly lag: number;
  readonly length: number;
}

/** The text's length depends on how many patterns the list has, and not on how long each goes on. */
export function pack(list: Int32Array): string {
  const text = new Digits();
  const wordStarts: number[] = [];
  let periods = [1, 2];
  // Searches grow rarer while they fail, so that a list with no pattern costs linear time.
  let [nextSearch, pause] = [0, 1];

  for (let k = 0; k < list.length;) {
    let stretch = longestStretch(list, k, periods);
    if (wordStarts.length >= nextSearch) {
      // A pattern that comes again breaks at the same places, so its period is the distance to an earlier word.
      const distances = wordStarts.slice(-MAX_LOOK_BACK).map((start) => k - start);
      const found = longestStretch(list, k, distances.reverse());
      const isGain = found.length >= 2 * stretch.length + 4 * MIN_STRETCH;
      if (found.length > stretch.length) stretch = found;
      pause = isGain ? Math.max(1, pause / 2) : pause * 1.05;
      nextSearch = wordStarts.length + Math.floor(pause);
    }
    wordStarts.push(k);

    const { period, lag, length } = stretch;
    if (length < MIN_STRETCH) {
      const step = list[k] - (k ? list[k - 1] : 0);
      text.add(4 * Math.abs(step) + (step < 0 ? 2 : 0));
      k++;
    } else {
      text.add(4 * period + (lag === 1 ? 1 : 3));
      text.add(length);
      periods = [...new Set([1, period, ...periods])].slice(0, RECENT_PERIODS + 1);
      k += length;
    }
  }
  return text.toString();
}

function longestStretch(list: Int32Array, from: number, periods: readonly number[]): Stretch {
  let best: Stretch = { period: 1, lag: 1, length: 0 };
  const attempt = (period: number, lag: number): void => {
    // To be the longest, it must hold where the best so far fails. That rules most out at once.
    if (from < period + lag || !follows(list, from + best.length, period, lag)) return;
    let end = from;
    while (follows(list, end, period, lag)) end++;
    if (end - from > best.length) best = { period, lag, length: end - from };
  };
  for (const period of periods) {
    attempt(period, 1);
    if (period > 1) attempt(period, period);
  }
  return best;
}

function follows(list: Int32Array, k: number, period: number, lag: number): boolean {
  return k < list.length && list[k] === list[k - lag] + list[k - period] - list[k - period - lag];
}

class Digits {
  private bytes = new Uint8Array(64);
  private length = 0;

  add(number: number): void {
    for (; number >= BASE; number = Math.floor(number / BASE)) this.push(OTHER_DIGITS + (number % BASE));
    this.push(LAST_DIGITS + number);
  }

  toString(): string {
    return new TextDecoder().decode(this.bytes.subarray(0, this.length));
  }

  private push(code: number): void {
    if (this.length === this.bytes.length) {
      const longer = new Uint8Array(2 * this.length);
      longer.set(this.bytes);
      this.bytes = longer;
    }
    this.bytes[this.length++] = code;
  }
}
