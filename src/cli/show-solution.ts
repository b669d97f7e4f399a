import { counted, grouped } from '../model/counted.js';
import type { Problem } from '../problem/problem.js';
import type { Iteration } from '../solver/controls.js';
import type { SolveResult } from '../solver/result.js';
import { note } from './output.js';
import { table } from './table.js';

const SHOWN_ROWS = 20;
/** After this many iterations, the log gets at most one line a second. */
const LOGGED_ITERATIONS = 10;
const LOG_WIDTHS = [9, 17, 10, 10, 10];

/** A callback that shows Ipopt's iterations on standard error. An r marks the restoration phase. */
export function iterationLog(): (iteration: Iteration) => void {
  const write = (cells: readonly string[]): void => note(cells.map((cell, k) => cell.padStart(LOG_WIDTHS[k])).join(''));
  let lastShown = 0;
  return ({ iteration, f, primalInfeasibility, dualInfeasibility, stepLength, isRestoration }) => {
    if (iteration === 0) write(['iteration', 'objective', 'primal', 'dual', 'step']);
    if (iteration > LOGGED_ITERATIONS && performance.now() - lastShown < 1000) return;
    lastShown = performance.now();
    const measures = [primalInfeasibility, dualInfeasibility, stepLength].map((value) => value.toExponential(1));
    write([`${isRestoration ? 'r' : ''}${iteration}`, f.toExponential(8), ...measures]);
  };
}

/** A callback that passes a program's output on to standard error, in whole lines. */
export function programLog(): (text: string) => void {
  let unfinished = '';
  return (text) => {
    const lines = (unfinished + text).split(/\r?\n/);
    unfinished = lines.pop() ?? '';
    for (const line of lines) note(line.replaceAll('\b', ''));
  };
}

export function showSolution(problem: Problem, result: SolveResult, all = false): string {
  const { status, message, solver, f, x, y, violation, optimality, iterations, seconds } = result;
  const effort = [...(iterations === undefined ? [] : [counted(iterations, 'iteration')]), `${seconds.toFixed(2)} s`];
  const facts = [
    ['status', message === status ? status : `${status} (${message})`],
    ['solver', [solver, ...effort].join(', ')],
  ];
  if (!x.every(Number.isFinite)) return table(facts);

  facts.push(
    ['objective', `${show(f)}${problem.model.objective.negated ? ' (maximised)' : ''}`],
    ['violation', violation.toExponential(1)],
    ['optimality', optimality.toExponential(1)],
  );
  const variables = { value: x, lower: problem.xlower, upper: problem.xupper };
  const constraints = { value: problem.cx(x), lower: problem.clower, upper: problem.cupper, ...(y && { dual: y }) };
  return [
    table(facts),
    listing('variable', problem.xnames, variables, all),
    ...(problem.m ? [listing('constraint', problem.cnames, constraints, all)] : []),
  ].join('\n\n');
}

function listing(noun: string, names: readonly string[], columns: Record<string, Float64Array>, all: boolean): string {
  const shown = all ? names : names.slice(0, SHOWN_ROWS);
  const rows = shown.map((name, k) => [name, ...Object.values(columns).map((values) => show(values[k]))]);
  const text = table([[noun, ...Object.keys(columns)], ...rows], 'lrrrr');
  return shown.length === names.length
    ? text
    : `${text}\n… and ${grouped(names.length - shown.length)} more; add --all`;
}

function show(value: number): string {
  const rounded = Number(value.toPrecision(10));
  return Math.abs(rounded) < 1e-4 && rounded !== 0
    ? rounded.toExponential(3)
    : String(rounded).replace('Infinity', 'inf');
}
