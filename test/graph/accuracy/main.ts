// Compares every function and its two derivatives with mpmath, on each engine and export, and prints the worst errors
// in units of the last place: npx tsx test/graph/accuracy/main.ts [TARGET…]. $PYTHON must have mpmath.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Decimal } from 'decimal.js';
import { exportProblem, parseSif } from '../../../src/index.js';
import { BINARY_NAMES, OPERATIONS, UNARY_NAMES, type OperationName } from '../../../src/graph/operations.js';
import { withTensors } from '../../../src/tfjs.js';
import { only, op, p, problemOf, u } from '../../conformance/build.js';
import type { AnyActions } from '../../conformance/compare.js';
import { COMPILER, productsInC } from '../../export/c/probes.js';
import { INTERPRETERS, isInstalled, probe, type Language } from '../../export/probe.js';
import { negativeZeros, pointsFor, ulps } from './points.js';

const MAX_ULPS = [8, 8, 12];
/** These are exact, or have tests of their own. */
const LEFT_OUT: OperationName[] = ['abs', 'trunc', 'round', 'pow', 'mod', 'sign'];

interface Case {
  name: OperationName;
  args: number[];
  expected: number[];
}

function casesOf(count: number): Case[] {
  const calls = [...UNARY_NAMES, ...BINARY_NAMES]
    .filter((name) => !LEFT_OUT.includes(name))
    .flatMap((name) => {
      // The decimal engine cannot reduce a huge angle quickly, and log Γ has a pole at each negative whole number.
      const points = [...pointsFor(name, count), ...(name === 'lgamma' ? negativeZeros(count) : [])].filter((a) =>
        OPERATIONS[name].isPeriodic ? Math.abs(a) < 1e22 : name !== 'lgamma' || a > 0 || !Number.isInteger(a),
      );
      const other = (a: number, k: number) => (k % 2 ? points[(7 * k) % points.length] : a * (0.3 + (k % 5)));
      return points.map((a, k) => ({ name, args: OPERATIONS[name].arity === 1 ? [a] : [a, other(a, k)] }));
    })
    // mpmath cannot hold the exponent of these.
    .filter(
      ({ name, args }) => Math.abs(args[0]) < 1e6 || !/exp|h$|erf|sigmoid|softplus/.test(name) || name[0] === 'a',
    );
  const input = calls.map(({ name, args }) => `${name} ${args.join(' ')}\n`).join('');
  const script = fileURLToPath(new URL('reference.py', import.meta.url));
  const lines = execFileSync(INTERPRETERS.python.command, [script], { input, encoding: 'utf8', maxBuffer: Infinity });
  const rows = lines.split('\n').map((line) => line.split(' ').map((word) => Number(word.replace('inf', 'Infinity'))));
  return calls.map((call, k) => ({ ...call, expected: rows[k] }));
}

function problemFor(cases: Case[], simd = false) {
  const constraints = cases.map(({ name, args }, k) =>
    only(op(name, ...[u, p].slice(0, args.length)), [k], args.slice(1)),
  );
  return problemOf({ x0: cases.map(() => 1), constraints }, { simd });
}

function byActions(problem: AnyActions, x: number[]): number[][] {
  const ones = x.map(() => 1);
  return [problem.cx(x), problem.cJxv(x, ones), problem.LHxyv(x, ones, ones)].map((list) => Array.from(list, Number));
}

function byExport(language: Language, cases: Case[], x: number[]): number[][] | undefined {
  if (!isInstalled(INTERPRETERS[language])) return undefined;
  const file = exportProblem(problemFor(cases), { to: language, name: 'FUNCTIONS' });
  const vectors = [`let x ${x.join(' ')}`, `let v ${x.map(() => 1).join(' ')}`];
  const answers = probe(
    language,
    [file],
    ['setup FUNCTIONS', ...vectors, 'call cx x', 'call cJxv x v', 'call LHxyv x v v'],
  );
  return answers.slice(-3).map((answer) => {
    if ('error' in answer) throw new Error(answer.error);
    return answer[0];
  });
}

type Target = (cases: Case[], x: number[]) => number[][] | undefined | Promise<number[][]>;

const TARGETS: Record<string, Target> = {
  javascript: (cases, x) => byActions(problemFor(cases), x),
  webassembly: (cases, x) => byActions(problemFor(cases, true), x),
  tfjs: async (cases, x) => byActions(await withTensors(problemFor(cases)), x),
  sif: (cases, x) =>
    byActions(parseSif(exportProblem(problemFor(cases), { to: 'sif' }).text, { derivatives: 'sif' }), x),
  c: (cases, x) => (isInstalled(COMPILER) ? productsInC(problemFor(cases), x, ['-O3', '-march=native']) : undefined),
  python: (cases, x) => byExport('python', cases, x),
  matlab: (cases, x) => byExport('matlab', cases, x),
  julia: (cases, x) => byExport('julia', cases, x),
  // It reads a double as its shortest decimal form, so it is given more of the digits.
  decimal: (cases, x) =>
    byActions(problemFor(cases).withDigits(45), x.map((a) => new Decimal(a.toPrecision(60))) as never),
};

/** A curvature below this may come from a slope that is subnormal, and so short of digits. */
const SMALL = 2 ** -1015;

/** A SIF file has no refinements, so below 0 its log Γ and ψ are differences of terms of about this size. */
const floorOf = (target: string, { name, args: [a] }: Case, order: number) =>
  target === 'sif' && name === 'lgamma' && a < 0 && order < 2
    ? Math.max(1, Math.log(-a)) * (order ? 1 : Math.max(1, -a))
    : order === 2
      ? SMALL
      : 0;

const all = casesOf(Number(process.env.POINTS ?? 100));
for (const target of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS)) {
  // The decimal engine is slow, and NumPy warns of arithmetic on infinities.
  const cases = all.filter(({ expected }, k) =>
    target === 'decimal' ? k % 23 === 0 : target !== 'python' || expected.every(Number.isFinite),
  );
  const x = cases.map(({ args }) => args[0]);
  const results = await TARGETS[target](cases, x);
  if (!results) continue;
  const worst = new Map<string, number[]>();
  cases.forEach((each, k) => {
    const errors = worst.get(each.name) ?? [0, 0, 0];
    worst.set(each.name, errors);
    results.forEach((values, order) => {
      // Past the overflow of a value, its derivatives mean nothing.
      if (!each.expected.slice(0, order).every(Number.isFinite)) return;
      // These slopes are flushed to 0 where they are subnormal.
      if (/^(atan|tanh)$/.test(each.name) && order > 0 && Math.abs(each.expected[1]) < 2 ** -1022) return;
      const error = ulps(values[k], each.expected[order], floorOf(target, each, order));
      if (error > MAX_ULPS[order] && error > errors[order]) {
        console.error(
          `${target}: ${each.name}${"'".repeat(order)}(${each.args}) is ${values[k]}, not ${each.expected[order]}`,
        );
        process.exitCode = 1;
      }
      errors[order] = Math.max(errors[order], error);
    });
  });
  const summary = [...worst].map(([name, errors]) => `${name} ${errors.map(Math.ceil).join('/')}`);
  console.log(`${target}, ${cases.length} points: ${summary.join(', ')}`);
}
