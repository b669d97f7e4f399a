import { CutegradError } from '../../model/errors.js';
import type { SolveStatus } from '../solver.js';

/** What a solver wrote in AMPL's .sol format, in the order and with the signs of the .nl file. */
export interface SolFile {
  readonly message: string;
  /** Absent if the solver gave no result code. */
  readonly status?: SolveStatus;
  readonly duals?: Float64Array;
  readonly primals?: Float64Array;
}

/** By the hundreds of AMPL's solve_result_num. The second is "solved, but an error is likely". */
const STATUSES: readonly SolveStatus[] = ['optimal', 'optimal', 'infeasible', 'unbounded', 'limit'];

/** Reads the text form: a message, the options, four counts, the duals, the primals and the result code. */
export function parseSol(text: string, n: number, m: number): SolFile {
  const lines = text.split(/\r?\n/).map((line) => line.trim());
  const heading = lines.lastIndexOf('Options');
  if (heading < 0) throw new CutegradError('its .sol file is not in the text form, which has a line "Options"');
  // A solver may begin with backspaces, to erase what it has printed already.
  const message = lines
    .slice(0, heading)
    .join(' ')
    .replace(/[\p{Cc} ]+/gu, ' ')
    .trim();

  let next = heading + 1;
  const read = (): number => parseValue(lines[next++], next);
  const readMany = (count: number): Float64Array => Float64Array.from({ length: count }, read);

  const optionCount = read();
  if (!(optionCount >= 0 && optionCount < lines.length))
    throw new CutegradError('its .sol file has no count of options');
  const firstOptions = readMany(Math.min(optionCount, 2));
  // A second option of 3 announces a tolerance, which counts as two options but follows the sizes.
  const hasTolerance = firstOptions[1] === 3;
  readMany(optionCount - firstOptions.length - (hasTolerance ? 2 : 0));
  const [rows, dualCount, columns, primalCount] = readMany(4);
  if (hasTolerance) read();
  if (rows !== m || columns !== n || ![0, m].includes(dualCount) || ![0, n].includes(primalCount)) {
    const sizes = `${primalCount} values of ${columns} variables and ${dualCount} of ${rows} constraints`;
    throw new CutegradError(`its .sol file has ${sizes}, but n is ${n} and m is ${m}`);
  }
  const duals = dualCount ? readMany(m) : undefined;
  const primals = primalCount === n ? readMany(n) : undefined;

  const code = /^objno +-?\d+ +(\d+)/.exec(lines.slice(next).find(Boolean) ?? '')?.[1];
  const status = code === undefined ? undefined : (STATUSES[Math.floor(Number(code) / 100)] ?? 'failed');
  return { message, status, duals, primals };
}

function parseValue(text: string | undefined, line: number): number {
  if (!text) throw new CutegradError(`its .sol file ends early, at line ${line}`);
  const value = Number(text.replace(/inf(inity)?$/i, 'Infinity'));
  if (Number.isNaN(value) && !/^[+-]?nan/i.test(text)) {
    throw new CutegradError(`line ${line} of its .sol file is not a number: ${text.slice(0, 40)}`);
  }
  return value;
}
