import { CutegradError } from '../model/errors.js';
import type { DecodeOptions } from '../sif/options.js';
import type { Counts } from '../views/counters.js';

// The results format, which docs/solvers.md describes. Every later release must read version 1.

const VERSION = 1;

/** How every line that we write begins. */
export const LINE_START = '{"cutegrad":';

export const STATUSES = ['returned', 'timeout', 'error', 'unsupported', 'unloadable'] as const;

/** The decoding options that make one file a different problem. */
export type Variant = Pick<DecodeOptions, 'params' | 'sets' | 'applyVariableScaling' | 'fortranCompatible'>;

export interface Measures {
  readonly f: number;
  readonly violation: number;
  readonly optimality: number;
}

/** What is known of a problem once it has loaded. */
export interface Loaded {
  readonly n: number;
  readonly m: number;
  /** At x0, with multipliers of zero. */
  readonly start: Measures;
}

export interface Returned extends Loaded {
  readonly status: 'returned';
  readonly seconds: number;
  readonly counts: Counts;
  readonly end: Measures;
  readonly message?: string;
}

export interface Failed extends Partial<Loaded> {
  readonly status: Exclude<(typeof STATUSES)[number], 'returned'>;
  readonly message: string;
}

export type Outcome = Returned | Failed;

export interface Instance {
  readonly problem: string;
  readonly options: Variant;
}

interface Conditions {
  readonly solver: string;
  /** What ran under the solver's name, unless the user chose the name. */
  readonly source?: string;
  readonly timeLimit: number;
}

export type Result = Instance & Conditions & Outcome;

export function variantOf({ params, sets, applyVariableScaling, fortranCompatible }: DecodeOptions): Variant {
  return { params, sets, applyVariableScaling, fortranCompatible };
}

/** Such as 'ARWHEAD N=100'. Two results are about the same problem when these are equal. */
export function instanceName({ problem, options }: Instance): string {
  const assignments = (values: object = {}): string[] =>
    Array.isArray(values)
      ? values.map(String)
      : Object.entries(values)
          .map((pair) => pair.join('='))
          .sort();
  const switches = (['applyVariableScaling', 'fortranCompatible'] as const).filter((name) => options[name]);
  return [problem, ...assignments(options.params), ...assignments(options.sets), ...switches].join(' ');
}

/** The last result of each solver on each problem, since a retry adds a line. */
export function latestResults(results: readonly Result[]): Result[] {
  const keyOf = (result: Result): string => JSON.stringify([result.solver, instanceName(result)]);
  return [...new Map(results.map((result) => [keyOf(result), result])).values()];
}

export function formatResult(result: Result): string {
  const spellOut = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  return JSON.stringify({ cutegrad: VERSION, ...result }, spellOut);
}

/** Reads one line, ignoring fields that it does not know. `place` begins any error's message. */
export function parseResult(line: string, place: string): Result {
  const record = new Reader(parseJson(line), place);
  const version = record.value('cutegrad');
  if (typeof version !== 'number') throw new CutegradError(`${place}: not a line of results from cutegrad run`);
  if (version !== VERSION) {
    throw new CutegradError(`${place}: results format ${version} is unknown to this release; upgrade cutegrad`);
  }
  return {
    solver: record.text('solver'),
    ...(record.has('source') && { source: record.text('source') }),
    problem: record.text('problem'),
    options: record.object('options').fields as Variant,
    timeLimit: record.number('timeLimit'),
    ...readOutcome(record),
  };
}

/** Undefined if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function readOutcome(record: Reader): Outcome {
  const status = STATUSES.find((known) => known === record.value('status'));
  if (!status) return record.reject('status', `one of ${STATUSES.join(', ')}`);
  if (status !== 'returned') {
    return { status, ...(record.has('n') && readLoaded(record)), message: record.text('message') };
  }
  const counts = record.object('counts');
  return {
    status,
    ...readLoaded(record),
    seconds: record.amount('seconds'),
    counts: {
      objective: counts.amount('objective'),
      gradient: counts.amount('gradient'),
      constraints: counts.amount('constraints'),
      jacobian: counts.amount('jacobian'),
      jacobianProduct: counts.amount('jacobianProduct'),
      hessian: counts.amount('hessian'),
      hessianProduct: counts.amount('hessianProduct'),
    },
    end: readMeasures(record.object('end')),
    ...(record.has('message') && { message: record.text('message') }),
  };
}

function readLoaded(record: Reader): Loaded {
  return { n: record.amount('n'), m: record.amount('m'), start: readMeasures(record.object('start')) };
}

function readMeasures(record: Reader): Measures {
  return { f: record.number('f'), violation: record.number('violation'), optimality: record.number('optimality') };
}

/** Typed access to the fields of parsed JSON. */
class Reader {
  constructor(
    readonly fields: unknown,
    private readonly place: string,
    private readonly path = '',
  ) {}

  value(name: string): unknown {
    return (this.fields as Record<string, unknown> | null | undefined)?.[name];
  }

  has(name: string): boolean {
    return this.value(name) !== undefined;
  }

  text(name: string): string {
    const value = this.value(name);
    return typeof value === 'string' ? value : this.reject(name, 'a string');
  }

  number(name: string): number {
    const value = this.value(name);
    if (value === 'NaN' || value === 'Infinity' || value === '-Infinity') return Number(value);
    return typeof value === 'number' ? value : this.reject(name, 'a number');
  }

  amount(name: string): number {
    const value = this.number(name);
    return value >= 0 && value < Infinity ? value : this.reject(name, 'finite and not negative');
  }

  object(name: string): Reader {
    const value = this.value(name);
    if (typeof value !== 'object' || value === null) this.reject(name, 'an object');
    return new Reader(value, this.place, `${this.path}${name}.`);
  }

  reject(name: string, expected: string): never {
    throw new CutegradError(`${this.place}: "${this.path}${name}" must be ${expected}`);
  }
}
