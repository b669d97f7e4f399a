import type { Arithmetic } from '../../graph/node.js';
import { OPERATIONS } from '../../graph/operations.js';
import {
  LARGEST_INTEGER,
  type Actual,
  type Area,
  type Body,
  type Dummy,
  type Formula,
  type Invocation,
  type Place,
  type Procedure,
  type Stretch,
} from '../../graph/procedure.js';
import { CutegradError } from '../../model/errors.js';
import { LimitError, type Limits } from '../../model/limits.js';
import { Memory, type Cell } from './memory.js';
import { baseOf } from './tape.js';

/** A procedure without a body. Its arguments are all reals. */
export interface Native extends Procedure {
  invoke(machine: Machine, args: Cell[]): Cell;
}

/** What a call hands over. Text is never looked at, so it is undefined. */
type Passed = Stretch | Procedure | undefined;

/** Each area's data, worked out once for each arithmetic. */
const DATA = new WeakMap<Arithmetic<Cell>, WeakMap<Area, Cell[]>>();

/** Interprets one call from a card. Reals go through the arithmetic; integers and logicals never do. */
export class Machine {
  readonly memory: Memory;
  line = 0;
  private steps = 0;
  /** The routines now running, outermost first. */
  private readonly calls: Procedure[] = [];
  private readonly passed = new Map<Dummy, Passed>();

  constructor(
    readonly reals: Arithmetic<Cell>,
    private readonly limits: Limits,
    earlier?: Memory,
  ) {
    this.memory = new Memory((area) => this.dataOf(area), earlier);
  }

  run({ instructions, result }: Body): Cell {
    for (let next = 0; next < instructions.length;) {
      const instruction = instructions[next++];
      this.line = instruction.line;
      if (instruction.isStep) this.step();
      switch (instruction.kind) {
        case 'assign':
          this.store(instruction.place, this.evaluate(instruction.value));
          break;
        case 'copy':
          this.store(instruction.place, this.peek(instruction.source));
          break;
        case 'jump':
          if (!instruction.unless || !this.evaluate(instruction.unless)) next = instruction.target;
          break;
        case 'call':
          this.call(instruction);
          break;
        case 'stop':
          this.fail('the routine reached STOP');
      }
    }
    return result && this.evaluate(result);
  }

  step(): void {
    if (++this.steps <= this.limits.externalSteps) return;
    this.exceed('externalSteps', `it has not finished after ${this.limits.externalSteps} statements`);
  }

  fail(cause: string): never {
    throw new CutegradError(`${this.whereabouts()}: ${cause}`);
  }

  exceed(limit: keyof Limits, cause: string): never {
    throw new LimitError(limit, `${this.whereabouts()}: ${cause} (the limit "${limit}")`);
  }

  private whereabouts(): string {
    const [routine, ...callers] = this.calls.map(({ name }) => name).reverse();
    if (!routine) return `line ${this.line}`;
    return `line ${this.line}, in ${routine}${callers.length ? ` (called from ${callers.join(', ')})` : ''}`;
  }

  private call({ callee, args, result, mismatch }: Invocation): void {
    const procedure = this.procedure(callee);
    const message = callee.kind === 'dummy' && mismatch(procedure);
    if (message) this.fail(message);
    const passed = args.map((arg) => this.pass(arg));
    const { body } = procedure;
    const value = body
      ? this.enter(procedure, body, passed)
      : this.callNative(procedure as Native, passed as Stretch[]);
    if (result) this.store(result, value);
  }

  private enter(procedure: Procedure, body: Body, args: readonly Passed[]): Cell {
    const { calls, line, limits } = this;
    if (calls.includes(procedure)) this.fail(`${procedure.name} is called recursively, which Fortran 77 forbids`);
    if (calls.length >= limits.nesting) this.exceed('nesting', `calls are nested more than ${limits.nesting} deep`);
    body.dummies.forEach((dummy, k) => this.passed.set(dummy, args[k]));
    calls.push(procedure);
    const result = this.run(body);
    calls.pop();
    this.line = line;
    return result;
  }

  private callNative(native: Native, args: readonly Stretch[]): Cell {
    const values = args.map(({ area, start, end }, k) => {
      const what = `argument ${k + 1} of ${native.name}`;
      if (start === end) this.fail(`${what} is outside its array`);
      const cell = this.memory.read(area)[start] ?? this.fail(`${what} is used before it is set`);
      return area.type === 'real' ? cell : this.reals.constant(cell as number, area.type);
    });
    return native.invoke(this, values);
  }

  private procedure(callee: Procedure | Dummy): Procedure {
    return callee.kind === 'dummy' ? (this.passed.get(callee) as Procedure) : callee;
  }

  private pass(actual: Actual): Passed {
    if (actual.kind !== 'place') return actual.kind === 'text' ? undefined : this.procedure(actual.procedure);
    const whole = this.stretchOf(actual.place);
    const start = whole.start + (this.evaluate(actual.place.offset) as number);
    return { ...whole, start: start >= whole.start && start < whole.end ? start : whole.end };
  }

  private stretchOf({ variable }: Place): Stretch {
    return variable.kind === 'dummy' ? (this.passed.get(variable) as Stretch) : variable;
  }

  private address({ name, offset, subscripts }: Place, { start, end }: Stretch): number {
    const address = start + (this.evaluate(offset) as number);
    if (address >= start && address < end) return address;
    if (!subscripts.length) this.fail(`the element passed as ${name} is outside its array`);
    return this.fail(`${name}(${subscripts.map((index) => this.evaluate(index)).join(', ')}) is outside the array`);
  }

  private peek(place: Place): Cell {
    const stretch = this.stretchOf(place);
    return this.memory.read(stretch.area)[this.address(place, stretch)];
  }

  private store(place: Place, cell: Cell): void {
    const stretch = this.stretchOf(place);
    this.memory.write(stretch.area, this.address(place, stretch), cell);
  }

  private evaluate(formula: Formula): Cell {
    const { reals } = this;
    if (formula.kind === 'constant') {
      return formula.type === 'real' ? reals.constant(formula.value, 'real', formula.digits) : formula.value;
    }
    if (formula.kind === 'load') {
      const { name, subscripts } = formula.place;
      return (
        this.peek(formula.place) ??
        this.fail(`${subscripts.length ? 'an element of ' : ''}${name} is used before it is set`)
      );
    }

    const { type, operation, args } = formula;
    const [a, b] = args;
    if (operation === 'and') return this.evaluate(a) && this.evaluate(b);
    if (operation === 'or') return this.evaluate(a) || this.evaluate(b);
    if (type !== 'real' && a.type !== 'real' && b?.type !== 'real') {
      return this.integer(
        OPERATIONS[operation].evaluate(this.evaluate(a) as number, (b && this.evaluate(b)) as number, 0),
      );
    }
    const value = reals.apply(operation, b ? [this.real(a), this.real(b)] : [this.real(a)], type);
    return type === 'real' ? value : this.integer(reals.toNumber(value));
  }

  private real(formula: Formula): Cell {
    const cell = this.evaluate(formula);
    return formula.type === 'real' ? cell : this.reals.constant(cell as number, formula.type);
  }

  /** Compiled Fortran would go on with a wrapped or arbitrary value. */
  private integer(value: number): number {
    if (Math.abs(value) <= LARGEST_INTEGER) return value | 0;
    return this.fail(`an integer result is ${value}, from an overflow or a division by zero`);
  }

  private dataOf(area: Area): readonly Cell[] {
    const base = baseOf(this.reals);
    let known = DATA.get(base);
    if (!known) DATA.set(base, (known = new WeakMap()));
    let cells = known.get(area);
    if (!cells) {
      cells = new Array<Cell>(area.size).fill(undefined);
      for (const { start, end, value } of area.data) cells.fill(this.evaluate(value), start, end);
      known.set(area, cells);
    }
    return cells;
  }
}
