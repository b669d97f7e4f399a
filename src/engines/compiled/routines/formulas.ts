import type { Node } from '../../../graph/node.js';
import { LARGEST_INTEGER, type Formula, type Place } from '../../../graph/procedure.js';
import { topologicalOrder } from '../../../graph/walk.js';
import { KernelAlgebra } from '../loops/algebra.js';
import { control, f64, f64x2, i32, i64, TYPE, v128, type Code } from '../wasm/encoding.js';
import type { FunctionBuilder } from '../wasm/module.js';
import { isSupported, Lanes } from '../wasm/operations.js';
import { decline } from '../../../fortran/analyse/decline.js';
import { trapIf, type Cell, type Cells } from './cells.js';
import type { Jet } from './jet.js';

/** Sums and products are checked for overflow only when they are used, or when 64 bits might not hold them. */
interface Integer {
  readonly code: Code;
  readonly largest: number;
}

/** A real formula as a graph, whose variables are the active cells that it reads. */
export interface RealFormula {
  readonly graph: KernelAlgebra;
  readonly value: Node;
  readonly jets: readonly Jet[];
  /** Computes a node of the graph, in both lanes. */
  emit(node: Node): Code;
}

/** The derivative rules, which alone call `div`, share one reciprocal of each denominator. */
class StatementAlgebra extends KernelAlgebra {
  override div(a: Node, b: Node): Node {
    return this.mul(a, super.div(this.one, b));
  }

  /** This graph is differentiated, so its functions stay whole until they are emitted. */
  protected override keeps(): boolean {
    return true;
  }
}

const COMPARISONS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'] as const;

/** Compiles the formulas of one routine. Whatever the interpreter would call a fault is a trap. */
export class Formulas {
  constructor(
    private readonly f: FunctionBuilder,
    private readonly cells: Cells,
  ) {}

  cell(place: Place): Cell {
    return this.cells.find(place, (offset) => this.wide(offset).code);
  }

  /** As an i64 that 32 bits hold. */
  integer(formula: Formula): Code {
    return this.narrow(this.wide(formula)).code;
  }

  /** As an i32 that is 0 or 1. */
  logical(formula: Formula): Code {
    const { f } = this;
    if (formula.value !== undefined || formula.kind === 'constant') return i32.const(formula.value as number);
    if (formula.kind === 'load') return this.read(formula.place).get;

    const { operation, args } = formula;
    const [a, b] = args;
    const comparison = COMPARISONS.find((name) => name === operation);
    if (comparison && a.type === 'integer' && b.type === 'integer')
      return i64[comparison](this.integer(a), this.integer(b));
    if (comparison) {
      const real = this.real(formula);
      return v128.any(real.emit(real.value));
    }
    if (operation === 'not') return i32.isZero(this.logical(a));
    if (operation === 'eqv') return i32.eq(this.logical(a), this.logical(b));

    const result = f.variable(TYPE.i32);
    f.emit(result.set(this.logical(a)));
    const second = f.block(() => f.emit(result.set(this.logical(b))));
    f.emit(control.when(operation === 'and' ? result.get : i32.isZero(result.get), second));
    return result.get;
  }

  /** Its last operation is done in reals, whatever the type. */
  real(root: Formula): RealFormula {
    const { f } = this;
    const graph = new StatementAlgebra();
    const jets: Jet[] = [];
    const leaves = { variable: [] as Code[], parameter: [] as Code[] };
    const known: [Place, Node][] = [];

    const load = (place: Place): Node => {
      const constant = this.cells.constantAt(place);
      if (constant !== undefined) return graph.constant(constant);
      const isSame = ([other]: [Place, Node]): boolean =>
        other.variable === place.variable &&
        place.offset.value !== undefined &&
        other.offset.value === place.offset.value;
      const earlier = known.find(isSame);
      if (earlier) return earlier[1];
      const { get, jet } = this.read(place);
      if (jet) jets.push(jet);
      const kind = jet ? 'variable' : 'parameter';
      const node = graph[kind](leaves[kind].push(f64x2.splat(get)) - 1);
      known.push([place, node]);
      return node;
    };
    const build = (formula: Formula): Node => {
      if (formula.value !== undefined) return graph.constant(formula.value);
      if (formula.kind === 'operation' && (formula.type === 'real' || formula === root)) {
        return graph.apply(formula.operation, ...formula.args.map(build));
      }
      if (formula.kind === 'load' && formula.type === 'real') return load(formula.place);
      return graph.parameter(leaves.parameter.push(f64x2.splat(f64.fromI64(this.integer(formula)))) - 1);
    };

    const lanes = new Lanes(f, ({ kind, index }) => leaves[kind][index]);
    const emit = (wanted: Node): Code => {
      for (const node of topologicalOrder([wanted])) {
        if (!isSupported(node)) decline('WebAssembly lacks one of its operations');
        if (lanes.valueOf(node) === undefined) lanes.emit(node);
      }
      return lanes.valueOf(wanted);
    };
    return { graph, value: build(root), jets, emit };
  }

  private read(place: Place): Cell {
    const cell = this.cell(place);
    if (cell.isUnset) this.f.emit(trapIf(cell.isUnset));
    return cell;
  }

  private wide(formula: Formula): Integer {
    if (formula.value !== undefined || formula.kind === 'constant') {
      const largest = Math.abs(formula.value as number);
      return largest > LARGEST_INTEGER
        ? decline('an integer is too large')
        : { code: i64.const(formula.value as number), largest };
    }
    if (formula.kind === 'load') return { code: i64.fromI32(this.read(formula.place).get), largest: LARGEST_INTEGER };

    const { operation, args } = formula;
    const areIntegers = args.every((arg) => arg.type === 'integer');
    if (areIntegers && (operation === 'add' || operation === 'sub' || operation === 'mul')) {
      const bound = (a: Integer, b: Integer): number =>
        operation === 'mul' ? a.largest * b.largest : a.largest + b.largest;
      const operands = args.map((arg) => this.wide(arg));
      const [a, b] = bound(operands[0], operands[1]) > 2 ** 62.5 ? operands.map((each) => this.narrow(each)) : operands;
      return { code: i64[operation](a.code, b.code), largest: bound(a, b) };
    }
    if (areIntegers && (operation === 'quotient' || operation === 'mod')) {
      return { code: i64[operation](this.integer(args[0]), this.integer(args[1])), largest: LARGEST_INTEGER };
    }
    const real = this.real(formula);
    return this.narrow({ code: i64.fromF64(f64x2.lane(0, real.emit(real.value))), largest: Infinity });
  }

  private narrow(integer: Integer): Integer {
    if (integer.largest <= LARGEST_INTEGER) return integer;
    const code = this.f.bind(integer.code, TYPE.i64);
    const largest = i64.const(LARGEST_INTEGER);
    this.f.emit(trapIf(i64.geUnsigned(i64.add(code, largest), i64.add(i64.add(largest, largest), i64.const(1)))));
    return { code, largest: LARGEST_INTEGER };
  }
}
