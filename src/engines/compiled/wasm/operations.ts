import type { Input, Node } from '../../../graph/node.js';
import type { OperationName } from '../../../graph/operations.js';
import { exponential, hyperbolic, logarithm, sineAndCosine } from './elementary.js';
import { f64x2, v128, type Code } from './encoding.js';
import type { FunctionBuilder, HostFunction } from './module.js';
import { commonLogarithm, powersOf } from './power.js';

type Rule = (lanes: Lanes, ...args: Code[]) => Code;

const direct =
  (instruction: (...operands: Code[]) => Code): Rule =>
  (_, ...args) =>
    instruction(...args);
const host =
  (name: HostFunction): Rule =>
  ({ f }, ...args) =>
    f.module.perLane(name, args);

/** A logical is a lane of ones or of zeros. A program with an operation that has no rule stays in JavaScript. */
// prettier-ignore
const RULES: Readonly<Record<OperationName, Rule | undefined>> = {
  neg: direct(f64x2.neg), add: direct(f64x2.add), sub: direct(f64x2.sub), mul: direct(f64x2.mul), div: direct(f64x2.div),
  pow: (lanes, a, b) => lanes.powers(a)(b),
  quotient: (_, a, b) => f64x2.trunc(f64x2.div(a, b)), mod: undefined,
  trunc: direct(f64x2.trunc), round: undefined, real: (_, a) => a,
  abs: direct(f64x2.abs), min: direct(f64x2.min), max: direct(f64x2.max),
  sign: ({ f }, a, b) => v128.select(f64x2.neg(f64x2.abs(a)), f64x2.abs(a), f64x2.lt(b, f.module.constant(0))),
  select: (_, test, a, b) => v128.select(a, b, test),
  sqrt: direct(f64x2.sqrt), exp: ({ f }, a) => exponential(f, a), log: ({ f }, a) => logarithm(f, a),
  log10: ({ f }, a) => commonLogarithm(f, a),
  sin: (lanes, a) => lanes.circular(a).sin(), cos: (lanes, a) => lanes.circular(a).cos(),
  tan: (lanes, a) => f64x2.div(lanes.circular(a).sin(), lanes.circular(a).cos()),
  asin: host('asin'), acos: host('acos'), atan: host('atan'), atan2: host('atan2'),
  sinh: ({ f }, a) => hyperbolic(f, 'sinh', a), cosh: ({ f }, a) => hyperbolic(f, 'cosh', a),
  tanh: ({ f }, a) => hyperbolic(f, 'tanh', a),
  lt: direct(f64x2.lt), le: direct(f64x2.le), gt: direct(f64x2.gt), ge: direct(f64x2.ge),
  eq: direct(f64x2.eq), ne: direct(f64x2.ne),
  not: direct(v128.not), and: direct(v128.and), or: direct(v128.or), eqv: (_, a, b) => v128.not(v128.xor(a, b)),
};

export function isSupported(node: Node): boolean {
  return node.kind === 'operation' ? RULES[node.operation] !== undefined : node.kind !== 'call';
}

/** Evaluates a graph for two iterations at once. */
export class Lanes {
  private readonly values = new Map<Node, Code>();
  private readonly angles = new Map<Code, ReturnType<typeof sineAndCosine>>();
  private readonly bases = new Map<Code, ReturnType<typeof powersOf>>();

  constructor(
    readonly f: FunctionBuilder,
    private readonly load: (input: Input) => Code,
  ) {}

  /** Emits a node whose arguments have been emitted. */
  emit(node: Node): void {
    if (node.kind === 'constant') {
      this.values.set(node, this.f.module.constant(node.type === 'logical' ? -BigInt(node.value) : node.value));
    } else if (node.kind === 'operation') {
      const rule = RULES[node.operation] as Rule;
      this.values.set(node, this.f.bind(rule(this, ...node.args.map((arg) => this.valueOf(arg)))));
    } else if (node.kind !== 'call') {
      this.values.set(node, this.f.bind(this.load(node)));
    }
  }

  valueOf(node: Node): Code {
    return this.values.get(node) as Code;
  }

  /** The sine and cosine of one angle share nearly all their work. */
  circular(angle: Code): ReturnType<typeof sineAndCosine> {
    let pair = this.angles.get(angle);
    if (!pair) this.angles.set(angle, (pair = sineAndCosine(this.f, angle)));
    return pair;
  }

  powers(base: Code): ReturnType<typeof powersOf> {
    let raise = this.bases.get(base);
    if (!raise) this.bases.set(base, (raise = powersOf(this.f, base)));
    return raise;
  }
}
