import type {
  Actual,
  Body,
  Dummy,
  Formula,
  Instruction,
  Invocation,
  Place,
  Procedure,
  Stretch,
} from '../../../graph/procedure.js';
import { callsIn, type CallGraph } from '../../../fortran/analyse/call-graph.js';

/** Of the result. V8 makes worse code for a long function, and a long routine loses little to its call. */
const MAX_LENGTH = 300;

/**
 * Writes each short routine that is called from one place in that place, with its arguments for its dummies.
 * What was passed by address can then stay in registers.
 */
export class Splicer {
  private readonly uses = new Map<Procedure | Dummy, number>();
  private readonly bound = new Map<Dummy, Stretch | Procedure | Dummy>();
  private readonly rewritten = new Map<Procedure, Procedure>();

  constructor({ bodies }: CallGraph) {
    for (const { callee, args } of bodies.flatMap(callsIn)) {
      const passed = args.flatMap((arg) => (arg.kind === 'procedure' ? [arg.procedure] : []));
      for (const used of [callee, ...passed]) this.uses.set(used, (this.uses.get(used) ?? 0) + 1);
    }
  }

  /** One body that does the work of several in turn. */
  join(bodies: readonly Body[]): Body {
    const instructions: Instruction[] = [];
    for (const body of bodies) this.append(body, instructions);
    return { dummies: [], instructions };
  }

  private append({ instructions }: Body, to: Instruction[]): void {
    const starts: number[] = [];
    for (const original of instructions) {
      starts.push(to.length);
      if (original.kind !== 'call' || !this.splice(original, to, MAX_LENGTH - to.length - instructions.length))
        to.push(this.instruction(original));
    }
    starts.push(to.length);
    instructions.forEach((jump, k) => {
      if (jump.kind === 'jump') to[starts[k]] = { ...to[starts[k]], target: starts[jump.target] } as Instruction;
    });
  }

  private splice(
    { callee, args, result, line, isStep }: Invocation & Instruction,
    to: Instruction[],
    room: number,
  ): boolean {
    const body = callee.kind === 'procedure' && this.uses.get(callee) === 1 ? callee.body : undefined;
    if (!body || body.instructions.length > room) return false;
    const bindings = args.map((arg, k) => (arg.kind === 'text' ? body.dummies[k] : fixedPart(this.actual(arg))));
    if (!bindings.every((binding) => binding !== undefined)) return false;

    body.dummies.forEach((dummy, k) => this.bound.set(dummy, bindings[k]));
    this.append(body, to);
    if (result)
      to.push(this.instruction({ kind: 'assign', place: result, value: body.result as Formula, line, isStep }));
    return true;
  }

  private instruction(original: Instruction): Instruction {
    switch (original.kind) {
      case 'assign':
        return { ...original, place: this.place(original.place), value: this.formula(original.value) };
      case 'copy':
        return { ...original, place: this.place(original.place), source: this.place(original.source) };
      case 'jump':
        return { ...original, unless: original.unless && this.formula(original.unless) };
      case 'call': {
        const { callee, args, result } = original;
        return {
          ...original,
          callee: this.callee(callee),
          args: args.map((arg) => this.actual(arg)),
          result: result && this.place(result),
        };
      }
      case 'stop':
        return original;
    }
  }

  private actual(arg: Actual): Actual {
    if (arg.kind === 'place') return { ...arg, place: this.place(arg.place) };
    return arg.kind === 'procedure' ? { ...arg, procedure: this.callee(arg.procedure) } : arg;
  }

  private callee(original: Procedure | Dummy): Procedure | Dummy {
    if (original.kind === 'dummy') return (this.bound.get(original) as Procedure | Dummy) ?? original;
    const { body } = original;
    if (body && !this.rewritten.has(original)) {
      // It is in the map first, since a routine may pass itself on.
      const procedure = { ...original };
      this.rewritten.set(original, procedure);
      procedure.body = {
        ...this.join([body]),
        dummies: body.dummies,
        result: body.result && this.formula(body.result),
      };
    }
    return this.rewritten.get(original) ?? original;
  }

  private place(place: Place): Place {
    const { variable, offset } = place;
    const bound = variable.kind === 'dummy' ? (this.bound.get(variable) as Stretch | Dummy) : undefined;
    return { ...place, variable: bound ?? variable, offset: this.formula(offset) };
  }

  private formula(formula: Formula): Formula {
    if (formula.kind === 'load') return { ...formula, place: this.place(formula.place) };
    return formula.kind === 'operation' ? { ...formula, args: formula.args.map((arg) => this.formula(arg)) } : formula;
  }
}

/** What an argument stands for, if that is the same in every call. */
function fixedPart(arg: Actual): Stretch | Procedure | Dummy | undefined {
  if (arg.kind !== 'place') return arg.kind === 'procedure' ? arg.procedure : undefined;
  const { variable, offset } = arg.place;
  if (offset.value === 0) return variable;
  if (variable.kind === 'dummy' || offset.value === undefined || offset.value < 0) return undefined;
  return { ...variable, start: Math.min(variable.start + offset.value, variable.end) };
}
