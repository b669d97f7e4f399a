import type { CallExpression, Expression, Reference, Text } from '../../../grammar/fortran/index.js';
import type { ValueType } from '../../graph/node.js';
import { loadOf, type Actual, type Dummy, type Formula, type Place, type Procedure } from '../../graph/procedure.js';
import { Mistake } from '../mistake.js';
import { convert } from '../typing.js';
import type { Assembler } from './assembler.js';
import type { Declarations } from './declarations.js';
import type { Effects } from './effects.js';
import { FORMULAS } from './formulas.js';
import { callMismatch, type ArgumentShape, type Callee } from './signature.js';
import { temporary, type Storage } from './storage.js';
import type { Symbols } from './symbols.js';
import { placeOf, type Variable } from './variable.js';

/** What the routines of one file share. */
export interface Linker {
  readonly storage: Storage;
  /** Throws a Mistake if there is no such procedure. */
  procedure(name: Reference): Callee;
  /** Runs `check` once every routine has been compiled, and so knows which of its dummies are procedures. */
  whenLinked(check: () => void): void;
}

/** What compiling a call needs from the routine that makes it. */
export interface Caller {
  readonly code: Assembler;
  readonly declarations: Declarations;
  readonly effects: Effects;
  readonly linker: Linker;
  readonly symbols: Symbols;
  compile(expression: Expression): Formula;
  isPlace(reference: Reference): boolean;
  place(reference: Reference): Place;
  variable(reference: Reference): Variable;
  valueType(reference: Reference): ValueType;
}

interface Argument extends ArgumentShape {
  /** The variable that the callee can reach through it. */
  readonly variable?: string;
  readonly actual: Actual;
}

/** Compiles calls of other routines. Variables are passed by address, and anything else as a copy. */
export class CallCompiler {
  /** The dummy arguments that this routine calls. */
  readonly calledDummies = new Set<string>();

  constructor(private readonly expressions: Caller) {}

  function(call: CallExpression): Formula {
    const callee = this.callee(call);
    const type = this.expressions.valueType(call);
    // A supplied function is real, whatever the routine that it replaces was.
    const result = temporary(callee.kind === 'procedure' && !callee.dummies ? 'real' : type);
    this.invoke(call, call.args, result);
    return convert(FORMULAS, loadOf(result), type, call.name, call);
  }

  statementFunction(callee: Procedure, args: readonly Formula[], type: ValueType): Formula {
    const result = temporary(type);
    const actuals = args.map((arg) => this.copy(arg).actual);
    this.expressions.code.emit({ kind: 'call', callee, args: actuals, result, mismatch: () => undefined });
    return loadOf(result);
  }

  /** A CALL statement has no `result`. */
  invoke(name: Reference, written: readonly (Expression | Text)[], result?: Place): void {
    const { effects, linker } = this.expressions;
    const callee = this.callee(name);
    const known = callee.kind === 'procedure' ? callee : undefined;
    if (!known) this.calledDummies.add(name.name);
    const args = written.map((arg) => this.argument(arg));
    const mismatch = (procedure: Procedure): string | undefined =>
      callMismatch(procedure as Callee, args, result?.type);
    for (const [position, { variable }] of args.entries()) {
      if (variable) effects.handovers.push({ variable, callee: known, position });
    }

    linker.whenLinked(() => {
      const message = known && mismatch(known);
      if (message) throw new Mistake('type-mismatch', message, name);
    });
    this.expressions.code.emit({ kind: 'call', callee, args: args.map((arg) => arg.actual), result, mismatch });
  }

  private callee(name: Reference): Callee | Dummy {
    const { effects, linker, symbols } = this.expressions;
    const dummy = symbols.dummies.get(name.name);
    if (symbols.isVariable(name.name) && dummy) {
      throw new Mistake('type-mismatch', `${name.name} is a variable, not a procedure`, name);
    }
    if (dummy) return dummy;
    const callee = linker.procedure(name);
    effects.callees.add(callee);
    return callee;
  }

  private argument(arg: Expression | Text): Argument {
    const { expressions } = this;
    if (arg.kind === 'text') return { kind: 'character', actual: { kind: 'text' } };
    if ((arg.kind !== 'name' && arg.kind !== 'call') || arg.parenthesised || !expressions.isPlace(arg)) {
      return this.copy(expressions.compile(arg));
    }
    if (arg.kind === 'call') {
      const place = expressions.place(arg);
      return { kind: place.type, variable: arg.name, actual: { kind: 'place', place } };
    }
    const { externals, intrinsics } = expressions.declarations;
    if (externals.has(arg.name) || this.calledDummies.has(arg.name)) {
      return { kind: 'procedure', actual: { kind: 'procedure', procedure: this.callee(arg) } };
    }
    if (intrinsics.has(arg.name)) {
      throw new Mistake('unsupported-fortran', `the intrinsic ${arg.name} as an argument is not supported`, arg);
    }
    const variable = expressions.variable(arg);
    const { type, dimensions } = variable;
    const actual: Actual = type === 'character' ? { kind: 'text' } : { kind: 'place', place: placeOf(variable, type) };
    return { kind: type, array: dimensions.length ? arg.name : undefined, variable: arg.name, actual };
  }

  private copy(value: Formula): Argument {
    const place = temporary(value.type);
    this.expressions.code.store(place, value);
    return { kind: value.type, actual: { kind: 'place', place } };
  }
}
