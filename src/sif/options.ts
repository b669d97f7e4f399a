import type { DerivativeSource } from '../model/derivatives.js';
import { CutegradError } from '../model/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import type { SuppliedFunction } from '../fortran/supplied.js';

export const SET_KINDS = ['constants', 'ranges', 'bounds', 'start', 'objectiveBounds'] as const;
export type SetKind = (typeof SET_KINDS)[number];

/** How a SIF file is decoded. */
export interface DecodeOptions {
  /** Values for the file's $-PARAMETERs, by name or by position. */
  readonly params?: Readonly<Record<string, number>> | readonly number[];
  /** Leave the constraints in the file's order, instead of sorting them into ≤, =, ≥. */
  readonly keepConstraintOrder?: boolean;
  /** Divide linear coefficients by the variable scalings. */
  readonly applyVariableScaling?: boolean;
  /** Decode as the Fortran tools do wherever the default differs, which includes keeping the constraint order. */
  readonly fortranCompatible?: boolean;
  /** Which of several named sets to use; the default is the first of each. */
  readonly sets?: Readonly<Partial<Record<SetKind, string>>>;
  /** External functions by name, which take the place of the file's own. */
  readonly externals?: Readonly<Record<string, SuppliedFunction>>;
  /** Turn warnings into errors. */
  readonly strict?: boolean;
  readonly limits?: Partial<Limits>;
  /** Receives a line for each card as it is executed. */
  readonly trace?: (line: string) => void;
}

export interface SifOptions extends DecodeOptions {
  /** 'ad' (the default) differentiates the F cards; 'sif' uses the file's G and H cards. */
  readonly derivatives?: DerivativeSource;
}

const OPTION_NAMES: readonly (keyof SifOptions)[] = [
  'params',
  'derivatives',
  'keepConstraintOrder',
  'applyVariableScaling',
  'fortranCompatible',
  'sets',
  'externals',
  'strict',
  'limits',
  'trace',
];

/** A misspelt option would otherwise give another problem without a word. */
export function checkOptions(options: SifOptions): void {
  checkKeys('option', options, OPTION_NAMES);
  checkKeys('kind of set', options.sets ?? {}, SET_KINDS);
  const { derivatives = 'ad', trace } = options;
  if (derivatives !== 'ad' && derivatives !== 'sif') {
    throw new CutegradError(`the option derivatives is 'ad' or 'sif', not ${JSON.stringify(derivatives)}`);
  }
  if (trace !== undefined && typeof trace !== 'function') {
    throw new CutegradError('the option trace is a function that takes a line, such as console.error');
  }
  if (options.fortranCompatible && options.applyVariableScaling) {
    throw new CutegradError('fortranCompatible rules out applyVariableScaling: the Fortran tools ignore the scalings');
  }
}

export function limitsFrom(chosen: Partial<Limits> = {}): Limits {
  checkKeys('limit', chosen, Object.keys(DEFAULT_LIMITS));
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (typeof value !== 'number' || !(value >= 1)) {
      throw new CutegradError(`the limit ${name} must be a number of 1 or more, not ${String(value)}`);
    }
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}

function checkKeys(noun: string, given: object, known: readonly string[]): void {
  if (typeof given !== 'object' || given === null) {
    throw new CutegradError(`expected an object with any of ${known.join(', ')}, not ${String(given)}`);
  }
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new CutegradError(`there is no ${noun} ${unknown}; choose from ${known.join(', ')}`);
}
