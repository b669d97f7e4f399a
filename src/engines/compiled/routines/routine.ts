import type { Actual, Area, Body, Dummy, Formula, Instruction, Invocation, Place } from '../../../graph/procedure.js';
import { control, f64x2, i32, i64, TYPE, type Code, type FunctionBody } from '../wasm/encoding.js';
import { FunctionBuilder, type ModuleBuilder, type Variable } from '../wasm/module.js';
import type { Activity } from '../../../fortran/analyse/activity.js';
import type { CallGraph } from '../../../fortran/analyse/call-graph.js';
import { Cells, trapIf } from './cells.js';
import { Flow, type StretchWriter } from './flow.js';
import { Formulas } from './formulas.js';
import { Forward } from './forward.js';
import type { Layout } from './layout.js';

/** Counts must stay within 32 bits. */
const MAX_STEPS = 2 ** 29;

/** What the routines of one module share. A routine's function has the index of its body in `calls`. */
export interface Context {
  readonly module: ModuleBuilder;
  readonly calls: CallGraph;
  readonly activity: Activity;
  readonly layout: Layout;
  readonly maxSteps: number;
}

/** Compiles one routine to a function. Its arguments and its result pass through memory. */
export class RoutineWriter {
  private readonly f: FunctionBuilder;
  private readonly cells: Cells;
  private readonly formulas: Formulas;
  private readonly forward: Forward;
  private readonly steps: Variable;

  constructor(
    private readonly body: Body,
    scalars: ReadonlyMap<Area, boolean>,
    private readonly context: Context,
  ) {
    const { module, layout } = context;
    const f = (this.f = new FunctionBuilder(module));
    this.cells = new Cells(f, layout, body, scalars);
    this.formulas = new Formulas(f, this.cells);
    this.forward = new Forward(f, layout.shape);
    this.steps = f.variable(TYPE.i32);
  }

  write(): FunctionBody {
    const { f, steps } = this;
    const { instructions } = this.body;
    new Flow(f, instructions, this.stretch).write(0, instructions.length);

    const total = this.context.layout.steps;
    f.emit(i32.store(total, i32.add(i32.load(total), steps.get)));
    this.checkSteps(i32.load(total));
    return f.finish();
  }

  private readonly stretch: StretchWriter = (start, end, jumpIf) => {
    const { f, steps } = this;
    let uncounted = 0;
    const count = (): void => {
      if (uncounted) f.emit(steps.set(i32.add(steps.get, i32.const(uncounted))));
      uncounted = 0;
    };
    for (let at = start; at < end; at++) {
      const instruction = this.body.instructions[at];
      uncounted += Number(instruction.isStep);
      f.scoped(() => {
        if (instruction.kind !== 'jump') return this.execute(instruction);
        const { target, unless } = instruction;
        count();
        if (target <= at) this.checkSteps(steps.get);
        jumpIf(target, unless ? i32.isZero(this.formulas.logical(unless)) : i32.const(1));
      });
    }
    count();
  };

  private checkSteps(count: Code): void {
    this.f.emit(trapIf(i32.lt(i32.const(Math.min(this.context.maxSteps, MAX_STEPS)), count)));
  }

  private execute(instruction: Exclude<Instruction, { kind: 'jump' }>): void {
    switch (instruction.kind) {
      case 'assign':
        return this.assign(instruction.place, instruction.value);
      case 'copy':
        return this.copy(instruction.place, instruction.source);
      case 'call':
        return this.call(instruction);
      case 'stop':
        return this.f.emit(control.trap);
    }
  }

  private assign(place: Place, value: Formula): void {
    const { f, formulas } = this;
    if (!this.context.activity.isNeeded(place)) return;
    const { set, jet } = formulas.cell(place);
    if (place.type === 'logical') return f.emit(set(formulas.logical(value)));
    if (place.type === 'integer') return f.emit(set(i32.fromI64(formulas.integer(value))));

    const real = formulas.real(value);
    const result = real.emit(real.value);
    if (jet) this.forward.assign(jet, real);
    f.emit(set(f64x2.lane(0, result)));
  }

  private copy(place: Place, from: Place): void {
    if (!this.context.activity.isNeeded(place)) return;
    const [target, source] = [place, from].map((each) => this.formulas.cell(each));
    this.f.emit(target.set(source.get));
    if (target.jet) this.forward.copy(target.jet, source.jet);
  }

  private call(call: Invocation): void {
    const { f } = this;
    const { module, calls, layout } = this.context;
    const { callee, args, result } = call;
    const invoke = (body: Body): void => {
      args.forEach((arg, k) => this.pass(arg, body.dummies[k]));
      f.emit(module.call(calls.bodies.indexOf(body)));
      if (result) this.assign(result, body.result as Formula);
    };
    if (callee.kind === 'procedure') return call.mismatch(callee) ? f.emit(control.trap) : invoke(callee.body as Body);

    const passed = i32.load(layout.slotOf(callee).address);
    const choices = calls.calleesOf(call).map(({ body }) => {
      const isPassed = i32.eq(passed, i32.const(calls.bodies.indexOf(body)));
      return control.when(isPassed, [f.block(() => invoke(body)), control.branch(1)]);
    });
    f.emit(control.block([choices, control.trap]));
  }

  private pass(actual: Actual, dummy: Dummy): void {
    const { f, formulas } = this;
    const { calls, layout } = this.context;
    const slot = layout.slotOf(dummy);
    if (actual.kind === 'text') return;
    if (actual.kind === 'procedure') {
      const { procedure } = actual;
      const index =
        procedure.kind === 'dummy'
          ? i32.load(layout.slotOf(procedure).address)
          : i32.const(calls.bodies.indexOf(procedure.body as Body));
      return f.emit(i32.store(slot.address, index));
    }
    const { first, length } = this.cells.extentOf(actual.place);
    const offset = f.bind(formulas.integer(actual.place.offset), TYPE.i64);
    const bytes = i32.mul(i32.fromI64(offset), i32.const(layout.strideOf(actual.place)));
    const isInside = i32.isZero(i64.geUnsigned(offset, length));
    f.emit(
      i32.store(slot.address, i32.add(i32.add(first.base, i32.const(first.offset)), bytes)),
      i32.store(slot.length, i32.mul(isInside, i32.fromI64(i64.sub(length, offset)))),
    );
  }
}
