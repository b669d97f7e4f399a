import {
  foldExpression,
  operandsOf,
  type Binary,
  type CallExpression,
  type Expression,
  type Header,
  type Name,
  type Position,
  type Reference,
} from '../../../grammar/fortran/index.js';
import type { Reporter } from '../../../grammar/sif/tree.js';
import type { ValueType } from '../../graph/node.js';
import { loadOf, type Dummy, type Formula, type Place, type Procedure } from '../../graph/procedure.js';
import { applyIntrinsic, checkArity, INTRINSICS, type Intrinsic } from '../intrinsics.js';
import { Mistake } from '../mistake.js';
import { checkSubscripts } from '../names.js';
import { convert, literal, operate } from '../typing.js';
import { Assembler } from './assembler.js';
import { CallCompiler, type Caller, type Linker } from './calls.js';
import type { Declarations } from './declarations.js';
import { Effects } from './effects.js';
import { FORMULAS, integer } from './formulas.js';
import { firstCell, temporary } from './storage.js';
import { Symbols } from './symbols.js';
import { placeOf, type Variable } from './variable.js';

/** Compiles the expressions of one routine, and knows what each of its names stands for. */
export class ExpressionCompiler implements Caller {
  /** Where the calls in an expression go, ahead of the formula that uses their results. */
  code: Assembler;
  /** Fixes the shapes of dummy arrays on entry, since their bounds may change later. */
  readonly prologue: Assembler;
  readonly symbols: Symbols;
  readonly calls: CallCompiler;
  readonly effects = new Effects();
  /** PARAMETERs, and for a while the dummies of a statement function or the index of an implied DO. */
  private readonly values = new Map<string, Formula>();
  private readonly statementFunctions = new Map<string, (call: CallExpression, args: Formula[]) => Formula>();

  constructor(
    header: Header & Position,
    readonly declarations: Declarations,
    readonly linker: Linker,
    private readonly report: Reporter,
  ) {
    this.code = new Assembler(header, report);
    this.prologue = new Assembler(header, report);
    this.symbols = new Symbols(header, declarations, linker.storage, (bound) => this.onEntry(bound));
    this.calls = new CallCompiler(this);
  }

  compile(expression: Expression): Formula {
    // A call's arguments are not always values, so the fold stops at calls.
    const operands = (node: Expression): readonly Expression[] => {
      if (node.kind === 'call') return [];
      return this.maySkipCall(node) ? operandsOf(node).slice(0, 1) : operandsOf(node);
    };
    const visit = (node: Expression, args: Formula[]): Formula => {
      if (node.kind === 'name') return this.values.get(node.name) ?? loadOf(this.place(node));
      if (node.kind === 'call') return this.isPlace(node) ? loadOf(this.place(node)) : this.call(node);
      if (node.kind === 'binary' && args.length === 1) return this.shortCircuit(node, args[0]);
      if (node.kind === 'unary' || node.kind === 'binary') return operate(FORMULAS, node, args);
      return literal(FORMULAS, node);
    };
    return foldExpression(expression, visit, operands);
  }

  /** An expression that must have the given type, such as a subscript or a test. */
  typed(expression: Expression, type: ValueType): Formula {
    const formula = this.compile(expression);
    if (formula.type === type) return formula;
    throw new Mistake('type-mismatch', `this value must be ${type}, but is ${formula.type}`, expression);
  }

  /** An expression as it would be assigned to `name`. */
  assignable(expression: Expression, name: string, type: ValueType): Formula {
    return convert(FORMULAS, this.compile(expression), type, name, expression);
  }

  /** Whether a reference is to storage, and not to a constant or a function. */
  isPlace({ kind, name }: Reference): boolean {
    return kind === 'name' ? !this.values.has(name) : this.declarations.dimensions.has(name);
  }

  place(reference: Reference): Place {
    if (!this.isPlace(reference)) {
      const what = reference.kind === 'name' ? 'a constant' : 'not declared as an array';
      throw new Mistake('type-mismatch', `${reference.name} is ${what}`, reference);
    }
    const variable = this.variable(reference);
    const subscripts = reference.kind === 'call' ? reference.args : [];
    checkSubscripts(reference, variable.dimensions.length);
    const indices = subscripts.map((subscript) => this.typed(subscript, 'integer'));
    return placeOf(variable, this.valueType(reference), indices);
  }

  /** A place that a statement assigns to. */
  target(reference: Reference): Place {
    this.effects.assigned.add(reference.name);
    return this.place(reference);
  }

  variable(reference: Reference): Variable {
    const isProcedure = this.declarations.externals.has(reference.name) || this.calls.calledDummies.has(reference.name);
    if (!isProcedure) return this.symbols.variable({ ...reference, kind: 'name' });
    throw new Mistake('type-mismatch', `${reference.name} is a procedure, not a variable`, reference);
  }

  valueType(reference: Reference): ValueType {
    const type = this.declarations.typeOf({ ...reference, kind: 'name' });
    if (type !== 'character') return type;
    const message = `${reference.name} is CHARACTER, which can only be passed on or printed`;
    throw new Mistake('unsupported-fortran', message, reference);
  }

  constant(expression: Expression, name: string, type: ValueType): Formula {
    const formula = this.assignable(expression, name, type);
    if (formula.value === undefined || !Number.isFinite(formula.value)) {
      throw new Mistake('not-constant', `the value of ${name} must be a finite constant`, expression);
    }
    return type === 'real' ? formula : FORMULAS.constant(formula.value, type);
  }

  defineParameter(name: Name, expression: Expression): void {
    const value = this.constant(expression, name.name, this.valueType(name));
    if (value.kind === 'constant') return void this.values.set(name.name, value);
    // As data, it is worked out once for each arithmetic.
    const place = temporary(value.type);
    place.variable.area.data.push({ start: 0, end: 1, value });
    this.values.set(name.name, { kind: 'load', type: place.type, place, value: value.value });
  }

  /** `F(X, Y) = expression`, among the declarations. */
  defineStatementFunction(head: CallExpression, expression: Expression): void {
    const places = head.args.map((arg) => {
      if (arg.kind !== 'name') throw new Mistake('bad-array', `${head.name} is not declared as an array`, head);
      return firstCell<Dummy>(this.valueType(arg), { kind: 'dummy' }, arg.name);
    });
    const code = new Assembler(head, this.report);
    const result = this.withValues(
      places.map((place) => [place.name, loadOf(place)]),
      () => this.emittingTo(code, () => this.assignable(expression, head.name, this.valueType(head))),
    );
    const body = { dummies: places.map((place) => place.variable), instructions: code.finish(), result };
    const procedure: Procedure = { kind: 'procedure', name: head.name, body };

    this.statementFunctions.set(head.name, (call, args) => {
      checkArity(call, places.length);
      const actuals = places.map(({ name, type }, k) => convert(FORMULAS, args[k], type, name, call.args[k]));
      return this.calls.statementFunction(procedure, actuals, result.type);
    });
  }

  /** Compiles with some names standing for other values. */
  withValues<T>(bindings: readonly [string, Formula][], compile: () => T): T {
    const hidden = bindings.map(([name]) => [name, this.values.get(name)] as const);
    for (const [name, formula] of bindings) this.values.set(name, formula);
    try {
      return compile();
    } finally {
      for (const [name, formula] of hidden) {
        if (formula) this.values.set(name, formula);
        else this.values.delete(name);
      }
    }
  }

  private emittingTo<T>(code: Assembler, compile: () => T): T {
    const outer = this.code;
    this.code = code;
    try {
      return compile();
    } finally {
      this.code = outer;
    }
  }

  private onEntry(bound: Expression): Formula {
    const value = this.emittingTo(this.prologue, () => this.typed(bound, 'integer'));
    if (value.value !== undefined) return integer(value.value);
    const place = temporary('integer', 'an array bound');
    this.prologue.store(place, value);
    return loadOf(place);
  }

  /** Whether it is an .AND. or an .OR. with a call in its second operand. */
  private maySkipCall(node: Expression): boolean {
    if (node.kind !== 'binary' || (node.operator !== 'and' && node.operator !== 'or')) return false;
    const callsRoutine = (part: Expression, inOperands: boolean[]): boolean =>
      inOperands.includes(true) || (part.kind === 'call' && !this.isPlace(part) && !this.intrinsic(part));
    return foldExpression(operandsOf(node)[1], callsRoutine);
  }

  /** Programs rely on the second test being skipped, as in `X .GT. 0 .AND. F(X) .LT. 1`. */
  private shortCircuit(node: Binary, first: Formula): Formula {
    const { code } = this;
    const [place, end] = [temporary('logical'), {}];
    code.emit({ kind: 'assign', place, value: first });
    code.jump(end, node.operator === 'and' ? loadOf(place) : FORMULAS.apply('not', loadOf(place)));
    const second = this.compile(operandsOf(node)[1]);
    // Only to check the types.
    operate(FORMULAS, node, [first, second]);
    code.emit({ kind: 'assign', place, value: second });
    code.mark(end);
    return loadOf(place);
  }

  private intrinsic({ name }: CallExpression): Intrinsic | undefined {
    const isOwn = [this.declarations.externals, this.symbols.dummies, this.statementFunctions].some((names) =>
      names.has(name),
    );
    return isOwn ? undefined : INTRINSICS.get(name);
  }

  private call(call: CallExpression): Formula {
    const values = (): Formula[] => call.args.map((arg) => this.compile(arg));
    const statementFunction = this.statementFunctions.get(call.name);
    if (statementFunction) return statementFunction(call, values());
    const intrinsic = this.intrinsic(call);
    return intrinsic ? applyIntrinsic(FORMULAS, intrinsic, call, values()) : this.calls.function(call);
  }
}
