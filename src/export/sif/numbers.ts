import { CutegradError } from '../../model/errors.js';

/** The width of fields 4 and 6. */
const WIDTH = 12;

/**
 * Numbers that each fit a field and that, added from left to right in double precision, give exactly `value`.
 * One is enough for a short number; each further one holds the next digits.
 */
export function exactParts(value: number): string[] {
  if (!Number.isFinite(value)) throw new CutegradError(`SIF has no way to write the number ${value}`);
  const parts: string[] = [];
  let sum = 0;
  do {
    const { text, rounded } = nearestThatFits(value - sum);
    parts.push(text);
    sum += rounded;
  } while (sum !== value);
  return parts;
}

function nearestThatFits(value: number): { text: string; rounded: number } {
  for (let digits = WIDTH; ; digits--) {
    const rounded = Number(value.toPrecision(digits));
    const text = Number.isFinite(rounded) && spellings(rounded).find((spelling) => spelling.length <= WIDTH);
    if (text) return { text, rounded };
  }
}

/** The most usual first. */
function spellings(value: number): string[] {
  const [mantissa, exponent] = value.toExponential().split('e');
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  const scientific = `${withPoint(mantissa)}D${Number(exponent)}`;
  const plain = String(value);
  return plain.includes('e') ? [scientific] : [withPoint(plain), scientific];
}
