/**
 * Tells whether two formulas are multiples of each other, however they are written, by their values at a few points.
 * Sums and products are computed as they are. Any other operation gives a scrambled number, so no point is outside a domain.
 */
import { argumentsOf, type Node } from './node.js';
import { OPERATION_NAMES, OPERATIONS, type OperationName } from './operations.js';
import { topologicalOrder } from './walk.js';

export const SAMPLE_COUNT = 3;

const COMPUTED: ReadonlySet<OperationName> = new Set(['neg', 'add', 'sub', 'mul', 'div', 'real', 'detach']);

/** The value of an input at one of the points: an irregular number from 1 to 2. */
export function sampleInput(index: number, sample: number): number {
  let bits = Math.imul(SAMPLE_COUNT * index + sample + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  return 1 + (Math.imul(bits ^ (bits >>> 13), 0x297a2d39) >>> 0) / 2 ** 32;
}

/** Evaluates `roots` at a point. The result is overwritten by the next call. */
export type Sampler = (variables: ArrayLike<number>, parameters: ArrayLike<number>) => Float64Array;

export function sampler(roots: readonly Node[]): Sampler {
  const order = topologicalOrder(roots);
  const positions = new Map(order.map((node, position) => [node, position]));
  const positionOf = (node: Node): number => positions.get(node) as number;
  const operands = order.map((node) => argumentsOf(node).map(positionOf));
  const rules = order.map(ruleOf);
  const outputs = roots.map(positionOf);
  const [values, results] = [order, roots].map(({ length }) => new Float64Array(length));

  return (variables, parameters) => {
    for (let k = 0; k < order.length; k++) {
      const node = order[k];
      if (node.kind === 'constant') values[k] = node.value;
      else if (node.kind === 'variable') values[k] = variables[node.index];
      else if (node.kind === 'parameter') values[k] = parameters[node.index];
      else values[k] = rules[k](values, operands[k]);
    }
    for (let k = 0; k < outputs.length; k++) results[k] = values[outputs[k]];
    return results;
  };
}

type Rule = (values: Float64Array, at: readonly number[]) => number;

const scramble = (seed: number, a: number): number => 1.5 + 0.5 * Math.sin(11 * seed + 3 * a);

function ruleOf(node: Node): Rule {
  const scrambled =
    (seed: number): Rule =>
    (values, at) =>
      at.reduce((mixed, position) => scramble(mixed, values[position]), seed);
  if (node.kind !== 'operation') return scrambled(node.kind === 'call' ? seedOf(node.external) : 0);

  const { operation, args } = node;
  const { evaluate } = OPERATIONS[operation];
  const seed = OPERATION_NAMES.indexOf(operation);
  const isWholePower = operation === 'pow' && args[1].kind === 'constant' && Number.isInteger(args[1].value);
  if (COMPUTED.has(operation) || isWholePower) return (values, at) => evaluate(values[at[0]], values[at[1] ?? 0], 0);
  // These three are the same function whichever way round they are written.
  if (operation === 'abs') return (values, at) => scramble(seed, Math.abs(values[at[0]]));
  if (operation !== 'min' && operation !== 'max') return scrambled(seed);
  return (values, at) => scramble(seed, values[at[0]]) * scramble(seed, values[at[1]]);
}

function seedOf({ name }: { readonly name: string }): number {
  return [...name].reduce((seed, character) => scramble(seed, character.charCodeAt(0)), 0);
}

/**
 * From a formula's three values, a number that all its multiples share, or NaN if it is constant. The rounding to
 * single precision hides the different roundings of different ways to write it.
 */
export function fingerprint(first: number, second: number, third: number): number {
  const unit = third - first;
  return Math.sin(Math.fround((second - first) / unit)) + Math.PI * Math.sin(Math.fround(first / unit));
}

/** Of two formulas with one fingerprint, this is the same if their ratio is positive, and opposite otherwise. */
export function orientation(first: number, third: number): number {
  return Math.sign(third - first);
}
