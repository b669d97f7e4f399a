import { evaluator, FLOAT64, type Evaluator } from '../graph/evaluate.js';
import { OPERATIONS } from '../graph/operations.js';
import { PostOrder } from './post-order.js';
import { isConstant, type DeclaredType, type Term } from './term.js';

const EVALUATORS = new WeakMap<DeclaredType, Evaluator<number>>();

/** The values of terms, computed as they were written. A condition is 1 or 0. `inputOf` gives each variable's. */
export function valuesOf(roots: readonly Term[], inputOf: (variable: Term) => number): Float64Array {
  const order = new PostOrder();
  for (const root of roots) order.walk(root);
  const values = new Float64Array(order.length);
  const valueOf = (term: Term): number => values[order.positionOf(term)];
  for (let position = 0; position < order.length; position++) {
    const term = order.at(position);
    if (isConstant(term)) values[position] = term.value;
    else if (term.operator === 'variable') values[position] = inputOf(term);
    else values[position] = term.fixed ?? applied(term, term.args.map(valueOf));
  }
  return Float64Array.from(roots, valueOf);
}

function applied(term: Term, args: readonly number[]): number {
  const { operator, value, weights } = term;
  if (weights) return args.reduce((total, arg, k) => total + weights[k] * arg, 0);
  if (typeof operator === 'object') return declaredValue(operator, args);
  if (operator === 'sum') return args.reduce((total, arg) => total + arg);
  if (operator === 'power') return args[0] ** value;
  return operator === 'constant' || operator === 'variable'
    ? value
    : OPERATIONS[operator].evaluate(args[0], args[1], args[2]);
}

/** A declared type's value, given its variables and then its parameters. */
export function declaredValue(type: DeclaredType, args: readonly number[]): number {
  let evaluate = EVALUATORS.get(type);
  if (!evaluate) EVALUATORS.set(type, (evaluate = evaluator([type.value], FLOAT64)));
  return evaluate(args, args.slice(type.variables.length))[0];
}
