import { gradient, hessian } from '../../../graph/differentiate.js';
import { branchGuards } from '../../../graph/guards.js';
import { isConstant, type Node } from '../../../graph/node.js';
import { control, f64x2, i32, TYPE, v128, type Code } from '../wasm/encoding.js';
import type { FunctionBuilder } from '../wasm/module.js';
import type { RealFormula } from './formulas.js';
import type { Index, Jet, JetShape } from './jet.js';

/** Longer loops stay loops, so that the code does not grow with the number of inputs. */
const UNROLLED_PAIRS = 8;
const UNROLLED_ROWS = 4;

/** A cell that a statement reads. */
interface Source {
  readonly jet: Jet;
  /** Where this is false, a MIN or a MAX has passed the cell over, and even a NaN among its derivatives must not count. */
  readonly isChosen?: Code;
}

/** A source, and the statement's derivative by it, unless that is 1. */
interface Slope extends Source {
  readonly factor?: Code;
}

/** The second derivatives by one source and each of the others. */
interface Curvature extends Source {
  readonly slopes: readonly Slope[];
}

/** Forward-mode AD, a statement at a time and two derivatives at once. It needs no tape, however long a loop runs. */
export class Forward {
  constructor(
    private readonly f: FunctionBuilder,
    private readonly shape: JetShape,
  ) {}

  /** For t = φ(a, b, …): ∇t = Σ φₐ∇a, and ∇²t = Σ φₐ∇²a + Σ φₐᵦ∇a∇bᵀ. */
  assign(target: Jet, { graph, value, jets, emit }: RealFormula): void {
    const guards = branchGuards(graph, value);
    const sources = jets.map((jet, k): Source => {
      const condition = guards.get(graph.variable(k))?.own;
      return { jet, isChosen: condition?.kind === 'operation' ? emit(condition) : undefined };
    });
    const slopeOf = (partial: Node, k: number): Slope[] =>
      isConstant(partial, 0) ? [] : [{ ...sources[k], factor: isConstant(partial, 1) ? undefined : emit(partial) }];
    const partials = gradient(graph, value, sources.length);
    const entries = this.shape.rows ? hessian(graph, partials) : [];
    const curvatures = sources.map((source, k) => ({
      ...source,
      slopes: entries.flatMap(({ row, column, value }) =>
        row === k || column === k ? slopeOf(value, row + column - k) : [],
      ),
    }));
    this.combine(
      target,
      partials.flatMap(slopeOf),
      curvatures.filter(({ slopes }) => slopes.length),
    );
  }

  /** Without a jet to copy from, the derivatives are zero. */
  copy(target: Jet, jet?: Jet): void {
    this.combine(target, jet ? [{ jet }] : [], []);
  }

  /** The target may be a source, so its gradient is written last. */
  private combine(target: Jet, slopes: readonly Slope[], curvatures: readonly Curvature[]): void {
    const { f, shape } = this;
    this.repeat(shape.rows, UNROLLED_ROWS, (row) => {
      const outer = curvatures.map((curvature): Slope => {
        const terms = termsOf(curvature.slopes, (jet) => jet.slope(row));
        return { ...curvature, factor: f.bind(this.sum(terms)) };
      });
      const pairs =
        typeof row === 'number' ? (row >> 1) + 1 : { code: i32.add(i32.shr(row.code, i32.const(1)), i32.const(1)) };
      this.repeat(pairs, UNROLLED_PAIRS, (pair) => {
        const linear = termsOf(slopes, (jet) => jet.hessian(row, pair).get);
        const curved = termsOf(outer, (jet) => jet.gradient(pair).get);
        f.emit(target.hessian(row, pair).set(this.sum([...linear, ...curved])));
      });
    });
    this.repeat(shape.pairs, UNROLLED_PAIRS, (pair) => {
      const terms = termsOf(slopes, (jet) => jet.gradient(pair).get);
      f.emit(target.gradient(pair).set(this.sum(terms)));
    });
  }

  /** From the last term. The first is most often the one that the previous pass of a loop has only just set. */
  private sum(terms: readonly Code[]): Code {
    return terms.length ? terms.reduceRight((total, term) => f64x2.add(total, term)) : this.f.module.constant(0);
  }

  private repeat(count: Index, unrolled: number, write: (index: Index) => void): void {
    const { f } = this;
    if (typeof count === 'number' && count <= unrolled) {
      for (let index = 0; index < count; index++) write(index);
      return;
    }
    const index = f.variable(TYPE.i32);
    const body = [f.block(() => write({ code: index.get })), index.set(i32.add(index.get, i32.const(1)))];
    const end = typeof count === 'number' ? i32.const(count) : count.code;
    f.emit(index.set(i32.const(0)), control.doWhile(body, i32.lt(index.get, end)));
  }
}

function termsOf(slopes: readonly Slope[], load: (jet: Jet) => Code): Code[] {
  return slopes.map(({ jet, factor, isChosen }) => {
    const term = factor ? f64x2.mul(factor, load(jet)) : load(jet);
    return isChosen ? v128.and(term, isChosen) : term;
  });
}
