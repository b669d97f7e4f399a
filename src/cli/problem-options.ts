import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LoadOptions } from '../collection/load.js';
import type { DerivativeSource } from '../model/derivatives.js';
import { CutegradError } from '../model/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { note } from './output.js';
import { collect, parseAssignment, parseCount, parseNumber } from './values.js';

const SET_KINDS = ['constants', 'ranges', 'bounds', 'start'] as const;
const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];

export const PROBLEM_ARGUMENT = 'a name, a SIF file, or a JavaScript module whose default export is a problem';

type SetKind = (typeof SET_KINDS)[number];

interface Param {
  /** Absent for a value given by position. */
  readonly name?: string;
  readonly value: number;
}

/** What the options of `addProblemOptions` parse to. */
export interface ProblemFlags {
  readonly param?: readonly Param[];
  readonly sifPath?: readonly string[];
  readonly derivatives?: DerivativeSource;
  readonly keepConstraintOrder?: boolean;
  readonly applyVariableScaling?: boolean;
  readonly fortranCompatible?: boolean;
  readonly set?: readonly [SetKind, string][];
  readonly limit?: readonly [keyof Limits, number][];
  readonly strict?: boolean;
  readonly trace?: boolean;
}

export function sifPathOption(): Option {
  return repeatable('--sif-path <folder>', 'look for names here first', String);
}

/** Adds the options that say how to load a problem, except those whose long flags are in `omit`. */
export function addProblemOptions(command: Command, omit: readonly string[] = []): Command {
  const options = [
    repeatable('-p, --param <name=value>', 'set a parameter by name, or by position with a bare value', parseParam),
    sifPathOption(),
    new Option('--derivatives <source>', "automatic (the default), or the file's G and H cards").choices(['ad', 'sif']),
    new Option('--keep-constraint-order', "keep the file's order instead of sorting into <=, ==, >="),
    new Option('--apply-variable-scaling', 'divide linear coefficients by the variable scalings'),
    new Option('--fortran-compatible', 'keep the constraint order and read MPS as SIF, as the Fortran tools do'),
    repeatable('--set <kind=name>', `choose a named set of ${SET_KINDS.join(', ')}`, parseSet),
    repeatable('--limit <name=value>', `change a limit: ${LIMIT_NAMES.join(', ')}`, parseLimit),
    new Option('--strict', 'turn warnings into errors'),
    new Option('--trace', 'show each card on standard error as it is executed'),
  ];
  for (const option of options) {
    if (!omit.includes(option.long ?? '')) command.addOption(option.helpGroup('Loading the problem:'));
  }
  return command;
}

/** The flags as options for `loadSif`. All but `trace` are plain data, which a worker thread can receive. */
export function loadOptions(flags: ProblemFlags): LoadOptions {
  return {
    params: flags.param && gatherParams(flags.param),
    sifPath: flags.sifPath,
    derivatives: flags.derivatives,
    keepConstraintOrder: flags.keepConstraintOrder,
    applyVariableScaling: flags.applyVariableScaling,
    fortranCompatible: flags.fortranCompatible,
    sets: flags.set && Object.fromEntries(flags.set),
    limits: flags.limit && Object.fromEntries(flags.limit),
    strict: flags.strict,
    trace: flags.trace ? note : undefined,
  };
}

function repeatable<T>(flags: string, description: string, parse: (text: string) => T): Option {
  return new Option(flags, `${description} (repeatable)`).argParser(collect(parse));
}

function parseParam(text: string): Param {
  const equals = text.lastIndexOf('=');
  if (equals === 0) throw new InvalidArgumentError('Expected NAME=VALUE, or a bare VALUE.');
  return { name: equals > 0 ? text.slice(0, equals).trim() : undefined, value: parseNumber(text.slice(equals + 1)) };
}

function parseSet(text: string): [SetKind, string] {
  return parseAssignment(text, SET_KINDS);
}

function parseLimit(text: string): [keyof Limits, number] {
  const [name, value] = parseAssignment(text, LIMIT_NAMES);
  return [name, parseCount(value)];
}

function gatherParams(params: readonly Param[]): LoadOptions['params'] {
  const named = params.flatMap(({ name, value }) => (name === undefined ? [] : [[name, value] as const]));
  if (named.length === 0) return params.map(({ value }) => value);
  if (named.length < params.length) throw new CutegradError('give every --param by name, or every one by position');
  return Object.fromEntries(named);
}
