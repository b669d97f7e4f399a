import type { Action, Expression, Label, LoopControl, Position, Statement } from '../../../grammar/fortran/index.js';
import type { Reporter } from '../../../grammar/sif/tree.js';
import { loadOf, type Formula, type Place } from '../../graph/procedure.js';
import { attempt, Mistake } from '../mistake.js';
import { cast } from '../typing.js';
import type { Assembler, Target } from './assembler.js';
import type { ExpressionCompiler } from './expressions.js';
import { FORMULAS, integer } from './formulas.js';
import { temporary } from './storage.js';

const { apply, constant } = FORMULAS;

interface OpenIf {
  readonly kind: 'IF';
  readonly at: Position;
  /** Where the last test goes if it fails. There is none after ELSE. */
  otherwise?: Target;
  readonly exit: Target;
}

interface OpenLoop {
  readonly kind: 'DO';
  readonly at: Position;
  readonly until?: Label;
  /** Emits what ends each pass. */
  repeat?: () => void;
  readonly exit: Target;
}

/** Compiles a routine's executable statements, and matches up its blocks. */
export class FlowCompiler {
  private readonly code: Assembler;
  private readonly open: (OpenIf | OpenLoop)[] = [];
  private readonly exit: Target = {};

  constructor(
    private readonly expressions: ExpressionCompiler,
    private readonly report: Reporter,
  ) {
    this.code = expressions.code;
  }

  compile(statements: readonly Statement<Action>[]): void {
    const { code, open, report } = this;
    for (const statement of statements) {
      const { label } = statement;
      code.at = statement;
      if (label) code.markLabel(label);
      attempt(report, () => this.action(statement));
      while (label && this.innermost('DO')?.until === label) this.closeLoop();
    }
    for (const { kind, at } of open) report.error('unbalanced-block', `this ${kind} is never closed`, at);
    code.mark(this.exit);
  }

  private action(action: Action): void {
    const { code, expressions } = this;
    switch (action.kind) {
      case 'assign': {
        const place = expressions.target(action.target);
        return code.store(place, expressions.assignable(action.value, action.target.name, place.type));
      }
      case 'call':
        return expressions.calls.invoke(action.callee, action.args);
      case 'go-to':
        return code.jump(code.label(action.target));
      case 'computed-go-to': {
        const targets = action.targets.map((label) => code.label(label));
        const index = code.hold(expressions.typed(action.index, 'integer'));
        return targets.forEach((target, k) => code.jump(target, apply('ne', index, integer(k + 1))));
      }
      case 'arithmetic-if':
        return this.branchOnSign(action.value, action.targets);
      case 'logical-if': {
        const skip: Target = {};
        this.jumpUnless(action.test, skip);
        this.action(action.action);
        return void code.mark(skip);
      }
      case 'if': {
        const otherwise: Target = {};
        this.open.push({ kind: 'IF', at: code.at, otherwise, exit: {} });
        return this.jumpUnless(action.test, otherwise);
      }
      case 'else-if':
        return this.nextBranch(action.test);
      case 'else':
        return this.nextBranch(undefined);
      case 'end-if':
        return this.closeIf();
      case 'do':
        return this.countedLoop(this.openLoop(action.until), action.control);
      case 'do-while': {
        const loop = this.openLoop(action.until);
        const top = code.mark();
        loop.repeat = () => code.jump(top);
        return this.jumpUnless(action.test, loop.exit);
      }
      case 'end-do':
        // A labelled loop is closed by its label.
        return this.expect('DO').until ? undefined : this.closeLoop();
      case 'stop':
        return void code.emit({ kind: 'stop' });
      case 'return':
      case 'end':
        return code.jump(this.exit);
      case 'continue':
      case 'output':
        return;
    }
  }

  private jumpUnless(test: Expression, target: Target): void {
    this.code.jump(target, this.expressions.typed(test, 'logical'));
  }

  private branchOnSign(expression: Expression, labels: readonly Label[]): void {
    if (labels.length !== 3) throw new Mistake('fortran-syntax', 'an arithmetic IF takes three labels', this.code.at);
    const [negative, zero, positive] = labels.map((label) => this.code.label(label));
    const value = this.code.hold(this.expressions.assignable(expression, 'the test of an arithmetic IF', 'real'));
    this.code.jump(zero, apply('ne', value, constant(0)));
    this.code.jump(positive, apply('lt', value, constant(0)));
    this.code.jump(negative);
  }

  private nextBranch(test: Expression | undefined): void {
    const block = this.expect('IF');
    if (!block.otherwise) throw new Mistake('unbalanced-block', 'this IF already has an ELSE', this.code.at);
    this.code.jump(block.exit);
    this.code.mark(block.otherwise);
    block.otherwise = test && {};
    if (test && block.otherwise) this.jumpUnless(test, block.otherwise);
  }

  private closeIf(): void {
    const { otherwise, exit } = this.expect('IF');
    this.open.pop();
    this.code.mark(otherwise);
    this.code.mark(exit);
  }

  private openLoop(until: Label | undefined): OpenLoop {
    const loop: OpenLoop = { kind: 'DO', at: this.code.at, until, exit: {} };
    this.open.push(loop);
    return loop;
  }

  /** Fortran works out the number of passes before the first, from the bounds as they then are. */
  private countedLoop(loop: OpenLoop, { variable, first, last, step }: LoopControl): void {
    const { code, expressions } = this;
    const index = expressions.target(variable);
    if (index.type === 'logical') throw new Mistake('type-mismatch', `${variable.name} is logical`, variable);
    const bound = (expression: Expression): Formula =>
      code.hold(
        expressions.assignable(expression, variable.name, index.type),
        'a bound of a loop that was jumped into',
      );
    const [from, to] = [bound(first), bound(last)];
    if (!step && index.type === 'integer') return this.simpleLoop(loop, index, from, to);
    const by = step ? bound(step) : constant(1);
    const reach = apply('add', apply('sub', to, from), by);
    const passes = apply(index.type === 'real' ? 'div' : 'quotient', reach, by);
    const left = temporary('integer', 'the count of a loop that was jumped into');

    code.store(index, from);
    code.store(left, cast(FORMULAS, passes, 'integer'));
    code.jump(loop.exit, apply('gt', loadOf(left), integer(0)));
    const top = code.mark();
    loop.repeat = () => {
      code.store(index, apply('add', loadOf(index), by));
      code.store(left, apply('sub', loadOf(left), integer(1)));
      code.jump(top, apply('le', loadOf(left), integer(0)));
    };
  }

  /** In steps of 1, the index can count the passes itself. */
  private simpleLoop(loop: OpenLoop, index: Place, from: Formula, to: Formula): void {
    const { code } = this;
    code.emit({ kind: 'assign', place: index, value: from });
    code.jump(loop.exit, apply('le', from, to));
    const top = code.mark();
    loop.repeat = () => {
      code.store(index, apply('add', loadOf(index), integer(1)));
      code.jump(top, apply('gt', loadOf(index), to));
    };
  }

  private closeLoop(): void {
    const { repeat, exit } = this.expect('DO');
    this.open.pop();
    repeat?.();
    this.code.mark(exit);
  }

  private innermost<Kind extends 'IF' | 'DO'>(kind: Kind): ((OpenIf | OpenLoop) & { kind: Kind }) | undefined {
    const block = this.open.at(-1);
    return block?.kind === kind ? (block as (OpenIf | OpenLoop) & { kind: Kind }) : undefined;
  }

  private expect<Kind extends 'IF' | 'DO'>(kind: Kind): (OpenIf | OpenLoop) & { kind: Kind } {
    const block = this.innermost(kind);
    if (block) return block;
    const inner = this.open.at(-1);
    const cause = inner ? `the ${inner.kind} on line ${inner.at.line} is still open` : `no ${kind} is open here`;
    throw new Mistake('unbalanced-block', cause, this.code.at);
  }
}
