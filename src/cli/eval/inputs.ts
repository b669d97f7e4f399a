import { readFileSync } from 'node:fs';
import { CutegradError } from '../../model/errors.js';
import type { Fields } from '../../problem/fields.js';
import { decodeBytes } from '../../sif/text.js';
import { numeralOf } from '../values.js';
import { ACTIONS, type ActionName, type InputName, type Inputs, type Vector } from './actions.js';
import { readVector, splitList } from './lists.js';

export type InputFlags = Readonly<Partial<Record<InputName, string>>>;

const INPUT_NAMES: readonly InputName[] = ['x', 'y', 'v', 'w', 'I'];
const STANDARD_INPUT = 0;

/** The inputs that the action takes. With `keepDigits`, numbers stay text, so that none of their digits is lost. */
export function readInputs(
  problem: Fields,
  action: ActionName | undefined,
  flags: InputFlags,
  keepDigits: boolean,
): Inputs {
  const wanted = action ? ACTIONS[action].inputs : ['x'];
  const unused = INPUT_NAMES.find((name) => flags[name] !== undefined && !wanted.includes(name));
  if (unused) {
    const users = Object.entries(ACTIONS).filter(([, { inputs }]) => inputs.includes(unused));
    throw new CutegradError(`--${unused} is used only by --action ${users.map(([name]) => name).join(', ')}`);
  }
  if (wanted.includes('I') && flags.I === undefined) {
    throw new CutegradError(`--action ${action} needs --I, a list of constraints such as 0,2`);
  }

  const I = flags.I === undefined ? undefined : readConstraints(flags.I, problem);
  const y0 = I ? I.map((i) => problem.y0[i]) : problem.y0;
  const vector = (name: InputName, fallback: Vector): Vector => {
    const text = flags[name];
    if (text === undefined) return fallback;
    const names = (): readonly string[] =>
      name === 'x' || name === 'v' ? problem.xnames : (I?.map((i) => problem.cnames[i]) ?? problem.cnames);
    const numerals = readNumerals(text, name, fallback.length, names);
    return keepDigits ? numerals : Float64Array.from(numerals, Number);
  };
  return {
    x: vector('x', problem.x0),
    y: wanted.includes('y') ? vector('y', y0) : undefined,
    v: wanted.includes('v') ? vector('v', new Float64Array(problem.n).fill(1)) : undefined,
    w: wanted.includes('w') ? vector('w', new Float64Array(y0.length).fill(1)) : undefined,
    I,
  };
}

function readNumerals(text: string, name: InputName, length: number, names: () => readonly string[]): string[] {
  if (!text.startsWith('all:'))
    return readVector(contentOf(text, name), text.startsWith('@') ? `--${name} ${text}` : `--${name}`, names);
  const value = text.slice('all:'.length).trim();
  const numeral = numeralOf(value);
  if (numeral === undefined) throw new CutegradError(`--${name}: entry 0, '${value.slice(0, 40)}', is not a number`);
  return new Array<string>(length).fill(numeral);
}

/** Indices, ranges such as 3..7, and names. What reads as an index is one, even if a constraint has it as its name. */
function readConstraints(text: string, { m, cnames }: Fields): number[] {
  const byName = new Map(cnames.map((name, index) => [name, index]));
  return splitList(contentOf(text, 'I')).flatMap((entry) => {
    const range = /^(-?\d+)(?:\.\.(\d+))?$/.exec(entry);
    if (!range) {
      const index = byName.get(entry);
      if (index === undefined) throw new CutegradError(`--I: no constraint is called '${entry}'`);
      return [index];
    }
    const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
    if (first < 0 || first > last || last >= m) {
      const valid = m ? `constraints are numbered from 0 to ${m - 1}` : 'the problem has no constraints';
      throw new CutegradError(`--I: ${entry} is out of range: ${valid}`);
    }
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}

function contentOf(text: string, name: InputName): string {
  if (!text.startsWith('@')) return text;
  const path = text.slice(1);
  try {
    return decodeBytes(readFileSync(path === '-' ? STANDARD_INPUT : path)).replaceAll('\x1a', '');
  } catch (error) {
    throw new CutegradError(`--${name}: cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}
