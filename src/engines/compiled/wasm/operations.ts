import type { Input, Lookup, Node } from '../../../graph/node.js';
import {
  decompositionOf,
  mathsOf,
  REFINED_NAMES,
  refinementOf,
  tabulate,
  type Implementations,
  type OperationName,
  type RefinedName,
} from '../../../graph/operations.js';
import { lookUp, ROUNDER, unless } from './approximation.js';
import { exponentials, hyperbolic, logarithm, logarithmToBase, sineAndCosine } from './elementary.js';
import { f64x2, i32, i64x2, v128, type Code } from './encoding.js';
import type { FunctionBuilder, HostFunction } from './module.js';
import { powersOf } from './power.js';

type Rule = (lanes: Lanes, ...args: Code[]) => Code;

const direct =
  (instruction: (...operands: Code[]) => Code): Rule =>
  (_, ...args) =>
    instruction(...args);
const host =
  (name: HostFunction): Rule =>
  ({ f }, ...args) =>
    f.module.perLane(name, args);
const refined =
  (name: RefinedName): Rule =>
  ({ f }, a, rough) =>
    unless(f, f64x2.lt(a, f.constant(refinementOf(name).interval[1])), name, [a, rough], rough);

/** A logical is a lane of ones or of zeros. Functions without a rule are decomposed. `mod` stays in JavaScript. */
// prettier-ignore
const RULES: Implementations<Rule | undefined> = {
  neg: direct(f64x2.neg), add: direct(f64x2.add), sub: direct(f64x2.sub), mul: direct(f64x2.mul), div: direct(f64x2.div),
  pow: (lanes, a, b) => lanes.powers(a)(b),
  quotient: (_, a, b) => f64x2.trunc(f64x2.div(a, b)), mod: undefined,
  trunc: direct(f64x2.trunc), real: (_, a) => a,
  abs: direct(f64x2.abs), min: direct(f64x2.min), max: direct(f64x2.max),
  sign: ({ f }, a, b) => v128.select(f64x2.neg(f64x2.abs(a)), f64x2.abs(a), f64x2.lt(b, f.constant(0))),
  select: ({ f }, test, a, b) => (b === f.constant(0) ? v128.and(a, test) : v128.select(a, b, test)),
  sqrt: direct(f64x2.sqrt), exp: (lanes, a) => lanes.exponentials(a).exp(), expm1: (lanes, a) => lanes.exponentials(a).expm1(),
  log: ({ f }, a) => logarithm(f, a),
  log2: ({ f }, a) => logarithmToBase(f, 2, a), log10: ({ f }, a) => logarithmToBase(f, 10, a),
  sin: (lanes, a) => lanes.circular(a).sin(), cos: (lanes, a) => lanes.circular(a).cos(),
  asin: host('asin'), acos: host('acos'), atan: host('atan'), atan2: host('atan2'),
  sinh: ({ f }, a) => hyperbolic(f, 'sinh', a), cosh: ({ f }, a) => hyperbolic(f, 'cosh', a),
  ...tabulate(REFINED_NAMES, refined),
  lt: direct(f64x2.lt), le: direct(f64x2.le), gt: direct(f64x2.gt), ge: direct(f64x2.ge),
  eq: direct(f64x2.eq), ne: direct(f64x2.ne),
  not: direct(v128.not), and: direct(v128.and), or: direct(v128.or), eqv: (_, a, b) => v128.not(v128.xor(a, b)),
};

export function isSupported(node: Node): boolean {
  return node.kind === 'operation'
    ? node.operation !== 'mod'
    : node.kind !== 'call' || node.external.lookup !== undefined;
}

/** Remembers a function's result for each argument. */
function memoized<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as Result;
  };
}

/** Evaluates a graph for two iterations at once. */
export class Lanes {
  // The functions in each of these families share nearly all their work.
  readonly circular = memoized((angle: Code) => sineAndCosine(this.f, angle));
  readonly exponentials = memoized((exponent: Code) => exponentials(this.f, exponent));
  readonly powers = memoized((base: Code) => powersOf(this.f, base));

  private readonly values = new Map<Node, Code>();
  /** By operation and arguments, so that a decomposition shares its parts with the graph and with other ones. */
  private readonly results = new Map<string, Code>();
  private readonly ids = new Map<Code, number>();
  private readonly number = memoized((value: number) => this.f.constant(value));
  /** An index into a table of doubles, as an offset in the low bits of each lane. */
  private readonly inBytes = memoized((index: Code) =>
    this.f.bind(i64x2.shl(f64x2.add(index, this.number(ROUNDER)), i32.const(3))),
  );
  private readonly maths = mathsOf((operation, args: Code[]) => this.apply(operation, args), this.number);

  constructor(
    readonly f: FunctionBuilder,
    private readonly load: (input: Input) => Code,
  ) {}

  /** Emits a node whose arguments have been emitted. */
  emit(node: Node): void {
    if (node.kind === 'constant') {
      // A map takes −0 for 0.
      const isPlain = node.type !== 'logical' && node.value !== 0;
      const bits = node.type === 'logical' ? -BigInt(node.value) : node.value;
      this.values.set(node, isPlain ? this.number(node.value) : this.f.constant(bits));
    } else if (node.kind === 'operation') {
      const args = node.args.map((arg) => this.valueOf(arg));
      this.values.set(node, this.apply(node.operation, args));
    } else if (node.kind === 'call') {
      const { table, offset } = node.external.lookup as Lookup;
      this.values.set(node, lookUp(this.f, table, this.inBytes(this.valueOf(node.args[0])), [offset])[0]);
    } else {
      this.values.set(node, this.f.bind(this.load(node)));
    }
  }

  valueOf(node: Node): Code {
    return this.values.get(node) as Code;
  }

  private apply(operation: OperationName, args: Code[]): Code {
    const key = `${operation} ${args.map((arg) => this.ids.get(arg) ?? this.ids.set(arg, this.ids.size).size - 1)}`;
    let result = this.results.get(key);
    if (result === undefined) {
      const rule = RULES[operation];
      result = rule ? this.f.bind(rule(this, ...args)) : decompositionOf<Code>(operation, this.maths, args);
      this.results.set(key, result);
    }
    return result;
  }
}
