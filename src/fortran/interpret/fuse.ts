import { evaluator } from '../../graph/evaluate.js';
import { Graph } from '../../graph/graph.js';
import { alignKinks } from '../../graph/kinks.js';
import type { Arithmetic, ExternalFunction, Input, Node } from '../../graph/node.js';
import { externalsOf, substitute, topologicalOrder } from '../../graph/walk.js';
import { demandsOf } from '../analyse/demand.js';
import { Sweep } from './sweep.js';
import { Tape, Traced, untraced, type Tracked } from './tape.js';

/** With this many varying arguments, a call's second derivatives take about a second to write out. */
const WIDE = 64;

/**
 * The same formula as a single call, if it passes a long array that depends on few variables to a routine. The chain
 * rule would need a node for each pair of the array's entries. One tape over the whole formula needs none.
 */
export function fuseWideCalls(value: Node): Node {
  const inputs = topologicalOrder([value]).filter((node): node is Input => 'index' in node);
  const least = Math.max(WIDE, 2 * inputs.filter(({ kind }) => kind === 'variable').length);
  const [entry] = [...demandsOf([value])].find(([, { directions }]) => directions.length >= least) ?? [];
  if (!entry) return value;

  const g = new Graph();
  const positions = new Map<Input, number>(inputs.map((input, position) => [input, position]));
  const [formula] = substitute(g, [alignKinks(g, value)], (input) => g.variable(positions.get(input) as number));
  return g.call(new FusedFormula(formula, inputs, entry.maxSteps), inputs);
}

/** The last evaluation, since a kernel asks for the value and each derivative in turn. */
interface Recording<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly args: readonly T[];
  readonly value: T;
  /** Absent if the value does not depend on the variables. */
  readonly sweep?: Sweep<T>;
}

class FusedFormula implements ExternalFunction {
  readonly name: string;
  private recent?: Recording<unknown>;

  constructor(
    private readonly formula: Node,
    private readonly inputs: readonly Input[],
    private readonly maxSteps: number,
  ) {
    this.name = externalsOf([formula]).join(' and ');
  }

  evaluate<T>(arithmetic: Arithmetic<T>, args: readonly T[], partials: readonly number[]): T {
    const isRecent =
      this.recent?.arithmetic === arithmetic && this.recent.args.every((arg, k) => Object.is(arg, args[k]));
    if (!isRecent && !partials.length) return evaluator([this.formula], arithmetic)(args)[0];
    if (!isRecent) this.recent = this.record(arithmetic, args);
    const { value, sweep } = this.recent as Recording<T>;
    if (!partials.length) return value;
    if (!sweep) return arithmetic.constant(0);
    return partials.length === 1 ? sweep.first(partials[0]) : sweep.second(partials[1], partials[0]);
  }

  private record<T>(arithmetic: Arithmetic<T>, args: readonly T[]): Recording<T> {
    const tape = new Tape(arithmetic, this.maxSteps, this.name);
    const inputs = args.map((arg, k) => (this.inputs[k].kind === 'variable' ? tape.input(arg) : arg));
    const [result] = evaluator<Tracked<T>>([this.formula], tape)(inputs);
    const sweep = result instanceof Traced ? new Sweep<T>(arithmetic, result, inputs) : undefined;
    return { arithmetic, args: [...args], value: untraced(result), sweep };
  }
}
