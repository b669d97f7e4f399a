import type { FoldingAlgebra } from '../../graph/algebra.js';
import type { Node } from '../../graph/node.js';
import type {
  Actual,
  Area,
  Body,
  Dummy,
  Entry,
  Formula,
  Instruction,
  Invocation,
  Place,
  Procedure,
} from '../../graph/procedure.js';
import { Activity } from '../analyse/activity.js';
import { CallGraph } from '../analyse/call-graph.js';
import { decline } from '../analyse/decline.js';
import { Addressing, type Span } from './addressing.js';
import { Path, type Cells } from './path.js';
import { valueOf, Values, type Value } from './values.js';

/** Past these, the graph would be too large to use. */
const MAX_STEPS = 300_000;
const MAX_FORKS = 500;
/** Of unknown tests within each other. A loop that runs until it converges adds one in each pass. */
const MAX_DEPTH = 16;

/**
 * Runs a call on nodes in place of numbers, which unrolls its loops and leaves a graph for each output. Where a test is
 * unknown it takes both branches, and joins them where they meet. It declines whatever might fail.
 */
export class Execution {
  private readonly activity: Activity;
  private readonly values: Values;
  private readonly addressing: Addressing;
  private readonly data = new Map<Area, Cells>();
  private readonly passed = new Map<Dummy, Span | Procedure | undefined>();
  private path: Path;
  private steps = 0;
  private forks = 0;
  /** The operations on unknown values, along all the paths. */
  private work = 0;

  constructor(
    graph: FoldingAlgebra,
    private readonly entry: Entry,
    inputs: readonly Node[],
    outputs: readonly Area[],
  ) {
    this.activity = new Activity(new CallGraph(entry), [], outputs);
    this.values = new Values(graph);
    this.addressing = new Addressing(this.values);
    this.path = new Path(this.values, (area) => this.dataOf(area));
    entry.inputs.forEach((area, k) => {
      const value = valueOf(inputs[k]);
      this.path.write(area, 0, area.type === 'integer' ? this.values.integer(value) : value);
    });
    for (const body of entry.bodies) this.run(body);
  }

  /** The outputs are right wherever these hold. Elsewhere the routine may fail. */
  get assumptions(): Node[] {
    return [...this.values.assumptions];
  }

  /** How much of the work one run of the routine would skip, at the least. */
  get waste(): number {
    return (this.work - this.path.work) / (this.work || 1);
  }

  /** As a real, which is NaN where it is unset. */
  output(area: Area, offset: number): Node {
    const { values } = this;
    const { graph } = values;
    if (this.addressing.isSliced(area)) decline('an output is written at an unknown address');
    const value = this.path.read(area)[offset] ?? NaN;
    if (typeof value === 'number') return graph.constant(value);
    if (value.type === 'real') return value;
    if (value.type === 'integer') return graph.apply('real', value);
    return values.isSet(value) ? graph.select(value, graph.one, graph.zero) : decline('a logical may be unset');
  }

  /** The path that is furthest behind goes next, so that the others wait for it where they can be joined. */
  private run({ instructions }: Body): void {
    const { tests } = this.path;
    const waiting = new Map<number, Path>();
    const wait = (path: Path, at: number): void => {
      const earlier = waiting.get(at);
      if (earlier) earlier.join(path);
      else waiting.set(at, path);
    };
    for (let at = 0; at < instructions.length;) {
      this.steps += Number(instructions[at].isStep);
      if (this.steps > Math.min(MAX_STEPS, this.entry.maxSteps)) decline('it is too long');
      at = this.execute(instructions[at], wait) ?? at + 1;
      if (!waiting.size) continue;
      wait(this.path, at);
      at = Math.min(...waiting.keys());
      this.path = waiting.get(at) as Path;
      waiting.delete(at);
      if (!waiting.size) this.path.tests = tests;
    }
  }

  /** Returns where to go on, if not at the next instruction. */
  private execute(instruction: Instruction, wait: (path: Path, at: number) => void): number | undefined {
    if ('place' in instruction && !this.activity.isNeeded(instruction.place)) return undefined;
    switch (instruction.kind) {
      case 'assign':
        return this.store(instruction.place, this.evaluate(instruction.value));
      case 'copy':
        return this.store(instruction.place, this.peek(instruction.source));
      case 'call':
        return this.call(instruction);
      case 'stop':
        return decline('it may stop');
      case 'jump': {
        const test = instruction.unless ? this.evaluate(instruction.unless) : 0;
        if (typeof test === 'number') return test ? undefined : instruction.target;
        if (++this.forks > MAX_FORKS || this.path.tests.length > MAX_DEPTH) decline('it branches too often');
        wait(this.path.fork(test), instruction.target);
        return undefined;
      }
    }
  }

  private call({ callee, args, result, mismatch }: Invocation): undefined {
    const procedure = this.procedure(callee);
    if (mismatch(procedure)) decline('a call fails');
    const body = procedure.body as Body;
    args.map((arg) => this.pass(arg)).forEach((passed, k) => this.passed.set(body.dummies[k], passed));
    this.run(body);
    if (result && this.activity.isNeeded(result)) this.store(result, this.evaluate(body.result as Formula));
  }

  private procedure(callee: Procedure | Dummy): Procedure {
    return callee.kind === 'dummy' ? (this.passed.get(callee) as Procedure) : callee;
  }

  private pass(actual: Actual): Span | Procedure | undefined {
    if (actual.kind === 'place') return this.locate(actual.place);
    return actual.kind === 'text' ? undefined : this.procedure(actual.procedure);
  }

  private spanOf({ variable }: Place): Span {
    return variable.kind === 'dummy' ? (this.passed.get(variable) as Span) : variable;
  }

  private locate(place: Place): Span {
    return this.addressing.onwards(this.spanOf(place), this.evaluate(place.offset));
  }

  private peek(place: Place): Value | undefined {
    return this.addressing.read(this.path, this.locate(place), this.spanOf(place));
  }

  private store(place: Place, value: Value | undefined): undefined {
    this.addressing.write(this.path, this.locate(place), value);
  }

  private evaluate(formula: Formula): Value {
    const { values } = this;
    if (formula.value !== undefined || formula.kind === 'constant') return formula.value as number;
    if (formula.kind === 'load') {
      const value = this.peek(formula.place);
      return values.isSet(value) ? value : decline('a variable may be unset');
    }
    const { type, operation, args } = formula;
    const a = this.evaluate(args[0]);
    if ((operation === 'and' && a === 0) || (operation === 'or' && a === 1)) return a;
    const value = values.apply(operation, args[0].type, a, args[1] && this.evaluate(args[1]));
    if (typeof value !== 'number') {
      this.work++;
      this.path.work++;
    }
    return type === 'integer' ? values.integer(value) : value;
  }

  private dataOf(area: Area): Cells {
    let cells = this.data.get(area);
    if (!cells) {
      const filled = new Array<number | undefined>(area.data.length && area.size);
      for (const { start, end, value } of area.data) filled.fill(value.value, start, end);
      this.data.set(area, (cells = filled));
    }
    return cells;
  }
}
