/** Finds data that follow a formula in their index, such as the points of a mesh, so that a file need not list them. */
import { byPeriod } from '../../engines/compiled/structure/columns.js';

/** value(i) = t^power · factor + constant, with t = i / divisor · unit, for i = first, first + step, … */
export interface Progression {
  readonly first: number;
  readonly step: number;
  readonly power: 1 | 2;
  readonly divisor: number;
  readonly unit: number;
  readonly factor: number;
  readonly constant: number;
}

/** The values before `end`, from that of the last segment on. Without a progression, they must be listed. */
export interface Segment {
  readonly end: number;
  readonly progression?: Progression;
}

export interface Arrangement {
  readonly order: readonly number[];
  readonly segments: readonly Segment[];
}

const MIN_LENGTH = 32;
const STEPS = [1, 2];
/** The indices at which a progression with a constant may begin. */
const FIRSTS = [0, 1, 2, 3, 4, 5, 6];
/** A number that a person wrote has no more digits than this. */
const WRITTEN_DIGITS = 9;
const MAX_INDEX = 2 ** 30;
/** How many progressions may take turns in a list, as the diagonals of a band do. */
const STRANDS = [2, 3, 4, 5, 6];

/**
 * An order of the values, as their old positions, and its segments. A progression gives its values to the last bit.
 * `sizes` are numbers by which an index may have been divided.
 */
export function arranged(values: readonly number[], sizes: readonly number[]): Arrangement {
  const order: number[] = [];
  const segments: Segment[] = [];
  for (const segment of segmentsOf(values, sizes)) {
    const start = order.length;
    const inTurn = Array.from({ length: segment.end - start }, (_, k) => start + k);
    const parted = segment.progression ? undefined : inStrands(inTurn, values, sizes);
    for (const position of parted?.order ?? inTurn) order.push(position);
    segments.push(...(parted?.segments.map((each) => ({ ...each, end: start + each.end })) ?? [segment]));
  }
  return { order, segments };
}

/** Every second value and then the others, or every third, and so on, if most then follow progressions. */
function inStrands(
  positions: readonly number[],
  values: readonly number[],
  sizes: readonly number[],
): Arrangement | undefined {
  for (const count of STRANDS.filter((strands) => positions.length >= strands * MIN_LENGTH)) {
    const order = Array.from(byPeriod(positions.length, count), (k) => positions[k]);
    const segments = segmentsOf(
      order.map((position) => values[position]),
      sizes,
    );
    if (countListed(segments) < positions.length / 4) return { order, segments };
  }
  return undefined;
}

/** How many values follow no progression. */
export function countListed(segments: readonly Segment[]): number {
  return segments.reduce(
    (sum, { end, progression }, k) => sum + (progression ? 0 : end - (segments[k - 1]?.end ?? 0)),
    0,
  );
}

function segmentsOf(values: readonly number[], sizes: readonly number[]): Segment[] {
  const divisors = [...new Set([1, ...sizes.flatMap((size) => [size, size + 1, size - 1])])].filter((size) => size > 0);
  const segments: Segment[] = [];
  // Attempts grow rarer while they fail.
  for (let k = 0, pause = 1; k + MIN_LENGTH <= values.length;) {
    let best = { end: k + MIN_LENGTH - 1, progression: undefined as Progression | undefined };
    for (const progression of candidatesAt(values, k, divisors)) {
      let end = k;
      while (end < values.length && Object.is(valueOf(progression, end - k), values[end])) end++;
      if (end > best.end) best = { end, progression };
      if (end === values.length) break;
    }
    if (best.progression && k > (segments.at(-1)?.end ?? 0)) segments.push({ end: k });
    if (best.progression) segments.push(best);
    [k, pause] = best.progression ? [best.end, 1] : [k + Math.floor(pause), pause * 1.1];
  }
  return segments.at(-1)?.end === values.length ? segments : [...segments, { end: values.length }];
}

/** As `value_at` in runtimes/c/workspace.c computes it. */
function valueOf({ first, step, power, divisor, unit, factor, constant }: Progression, k: number): number {
  const t = ((first + step * k) / divisor) * unit;
  return (power === 2 ? t * t : t) * factor + constant;
}

function* candidatesAt(values: readonly number[], k: number, divisors: readonly number[]): Generator<Progression> {
  const written = (value: number): number => Number(value.toPrecision(WRITTEN_DIGITS));
  const span = MIN_LENGTH - 2;
  for (const power of [1, 2] as const) {
    const root = (value: number): number => (power === 2 ? Math.sqrt(Math.abs(value)) : value);
    const [start, middle, end] = [0, span / 2, span].map((offset) => root(values[k + offset]));
    if (!(Math.abs(start + end - 2 * middle) <= 1e-9 * Math.abs(end - start))) continue;

    for (const step of STEPS) {
      const slope = (end - start) / span / step;
      const origin = Math.round(start / slope);
      const hasOrigin = Math.abs(origin) < MAX_INDEX;
      const plain = { step, power, divisor: 1, unit: 1, constant: 0 };
      // A spacing such as π/n has no short form, but the entry of index 1, 2, 4… shows it exactly.
      const exact = 2 ** Math.ceil(Math.log2(Math.max(origin, 1)));
      const spacing = values[k + (exact - origin) / step] / exact ** power;
      if (hasOrigin) yield { ...plain, first: origin, factor: spacing };

      for (const size of divisors) {
        const factor = written((slope * size) ** power * (power === 2 ? Math.sign(values[k + span]) : 1));
        for (const scaling of [{ divisor: size }, { unit: 1 / size }, { factor: factor / size ** power }]) {
          const form = { ...plain, factor, ...scaling };
          if (hasOrigin) yield { ...form, first: origin };
          for (const first of power === 1 ? FIRSTS : []) {
            yield { ...form, first, constant: written(start - valueOf({ ...form, first }, 0)) };
          }
        }
      }
    }
  }
}
