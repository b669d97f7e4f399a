import type { Action, Name, Statement, Unit } from '../../../grammar/fortran/index.js';
import type { Reporter } from '../../../grammar/sif/tree.js';
import type { ValueType } from '../../graph/node.js';
import { loadOf, type Body, type Dummy } from '../../graph/procedure.js';
import { attempt, reportParseError } from '../mistake.js';
import type { Linker } from './calls.js';
import { initializeData } from './data.js';
import { Declarations } from './declarations.js';
import type { Effects } from './effects.js';
import { ExpressionCompiler } from './expressions.js';
import { FlowCompiler } from './flow.js';
import type { ArgumentKind, Callee } from './signature.js';
import { temporary } from './storage.js';

/** A function, subroutine or BLOCK DATA of the file. Others can refer to it before it is compiled. */
export class Routine implements Callee {
  readonly kind = 'procedure';
  readonly name: string;
  readonly result: ValueType | undefined;
  readonly effects: Effects;
  dummies: readonly { name: string; kind: ArgumentKind }[] = [];
  body?: Body;
  private readonly expressions: ExpressionCompiler;
  private readonly ownName: Name;

  constructor(
    private readonly unit: Unit,
    linker: Linker,
    private readonly report: Reporter,
  ) {
    const { header } = unit;
    this.name = header.name;
    this.ownName = { ...header, kind: 'name' };
    this.expressions = new ExpressionCompiler(header, new Declarations(unit, report), linker, report);
    this.effects = this.expressions.effects;
    const resultType = (): ValueType => this.expressions.valueType(this.ownName);
    this.result = header.kind === 'function' ? (attempt(report, resultType) ?? 'real') : undefined;
  }

  /** False if some of its statements could not be read, in which case the rest would only add false alarms. */
  compile(): boolean {
    const { unit, report, expressions } = this;
    for (const at of unit.overflows) report.warn('text-outside-field', 'Fortran does not read past column 72', at);
    for (const error of unit.errors) reportParseError(report, error);
    if (unit.errors.length) return false;

    const { code, prologue, symbols } = expressions;
    new FlowCompiler(expressions, report).compile(this.declare());
    const place = this.result && attempt(report, () => expressions.place(this.ownName));
    // A function does not keep the value of its last call.
    if (place) prologue.store(place, loadOf(temporary(place.type)));
    this.dummies = unit.header.dummies.map((dummy) => ({ name: dummy.name, kind: this.kindOf(dummy) }));
    this.body = {
      dummies: this.dummies.map(({ name }) => symbols.dummies.get(name) as Dummy),
      instructions: code.finish(prologue.finish()),
      result: place && loadOf(place),
    };
    return true;
  }

  /** Takes in the constants, COMMON, DATA and statement functions, and returns the executable statements. */
  private declare(): Statement<Action>[] {
    const { expressions, report } = this;
    const { parameters, commons, data, actions, hasSave } = expressions.declarations;
    this.effects.hasCommonOrSave = hasSave || commons.size > 0;
    for (const { name, value } of parameters) attempt(report, () => expressions.defineParameter(name, value));
    for (const [block, members] of commons) attempt(report, () => expressions.symbols.layOutCommon(block, members));
    for (const list of data) attempt(report, () => initializeData(list, expressions));

    let first = 0;
    for (const action of actions) {
      if (action.kind !== 'assign' || action.target.kind !== 'call' || expressions.isPlace(action.target)) break;
      const { target, value } = action;
      attempt(report, () => expressions.defineStatementFunction(target, value));
      first++;
    }
    return actions.slice(first);
  }

  private kindOf(dummy: Name): ArgumentKind {
    const { declarations, calls } = this.expressions;
    if (declarations.externals.has(dummy.name) || calls.calledDummies.has(dummy.name)) return 'procedure';
    return attempt(this.report, () => declarations.typeOf(dummy)) ?? 'real';
  }
}
