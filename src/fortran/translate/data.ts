import type {
  DataList,
  DataTarget,
  Expression,
  ImpliedLoop,
  Position,
  Reference,
} from '../../../grammar/fortran/index.js';
import type { Formula } from '../../graph/procedure.js';
import { Mistake } from '../mistake.js';
import type { ExpressionCompiler } from './expressions.js';
import { FORMULAS } from './formulas.js';
import type { Variable } from './variable.js';

/** Has memory start with the values of one DATA list. */
export function initializeData({ targets, values }: DataList, expressions: ExpressionCompiler): void {
  const { storage } = expressions.linker;
  const at = positionOf(targets[0]);
  const integer = (expression: Expression, what: string): number =>
    expressions.constant(expression, what, 'integer').value as number;
  const remaining = values.map(({ repeat, value }) => ({ value, count: repeat ? integer(repeat, 'a count') : 1 }));
  let next = 0;

  /** Gives the next values to the element at `offset`, or without one, to the whole variable. */
  function fill(target: Reference, { name, storage }: Variable, offset?: Formula): void {
    if (storage.kind === 'dummy') throw new Mistake('bad-data', `the dummy ${name} cannot have DATA`, at);
    const first = storage.start + (offset ? (offset.value ?? NaN) : 0);
    if (offset && !(first >= storage.start && first < storage.end)) {
      throw new Mistake('bad-data', `the subscripts of ${name} must be constants within its bounds`, target);
    }
    expressions.effects.initialized.add(name);
    const type = expressions.valueType(target);
    for (let start = first, last = offset ? first + 1 : storage.end; start < last;) {
      const item = remaining[next];
      if (!item || item.count < 1) throw new Mistake('bad-data', `DATA has too few values for ${name}`, at);
      const end = Math.min(start + item.count, last);
      storage.area.data.push({ start, end, value: expressions.constant(item.value, name, type) });
      item.count -= end - start;
      if (!item.count) next++;
      start = end;
    }
  }

  function repeat({ variable, first, last, step, targets }: ImpliedLoop): void {
    const [from, to, by] = [first, last, step].map((bound) => (bound ? integer(bound, 'a loop bound') : 1));
    if (!by) throw new Mistake('zero-increment', 'the step of this loop is zero', variable);
    storage.reserve(Math.max((to - from) / by, 0), variable);
    for (let index = from; (to - index) * by >= 0; index += by) {
      const binding = FORMULAS.constant(index, 'integer');
      expressions.withValues([[variable.name, binding]], () => targets.forEach(visit));
    }
  }

  function visit(target: DataTarget): void {
    if (target.kind === 'implied-loop') return repeat(target);
    const isWhole = target.kind === 'name' && expressions.declarations.dimensions.has(target.name);
    const offset = isWhole ? undefined : expressions.place(target).offset;
    fill(target, expressions.variable(target), offset);
  }

  targets.forEach(visit);
  if (next < remaining.length)
    throw new Mistake('bad-data', 'DATA has more values than variables', remaining[next].value);
}

function positionOf(target: DataTarget): Position {
  return target.kind === 'implied-loop' ? target.variable : target;
}
