import { CutegradError } from '../model/errors.js';
import type { LogicalArray, RealArray } from './arrays.js';
import { Logical, Real, logicalTerm, realTerm, type LogicalLike, type RealLike } from './expression.js';
import type { Key } from './layout.js';
import { entryByEntry, type MatrixLike, type VectorLike } from './operands.js';
import { parseTemplate, errorAt, type ParsedTemplate, type Sort, type Move } from './parse-template.js';
import { apply, type Term } from './term.js';

type Hole = RealLike | LogicalLike;

/** JavaScript passes the same array of strings each time that one template runs, so each is parsed only once. */
const PARSED = { real: new WeakMap<object, ParsedTemplate>(), logical: new WeakMap<object, ParsedTemplate>() };

/** A template over numbers and expressions gives one expression. With arrays among them, it gives an array. */
interface Template<One, Kind extends 'real' | 'logical'> {
  (strings: TemplateStringsArray, ...holes: Hole[]): One;
  (strings: TemplateStringsArray, ...holes: (Hole | VectorLike | LogicalArray)[]): Arrays<[number]>[Kind];
  (
    strings: TemplateStringsArray,
    ...holes: (Hole | MatrixLike | LogicalArray<[number, number]>)[]
  ): Arrays<[number, number]>[Kind];
  <Index extends Key[]>(
    strings: TemplateStringsArray,
    ...holes: (Hole | RealArray<Index> | LogicalArray<Index>)[]
  ): Arrays<Index>[Kind];
}

interface Arrays<Index extends Key[]> {
  real: RealArray<Index>;
  logical: LogicalArray<Index>;
}

/** A formula, such as expr`100 * (${y} - ${x}^2)^2`. All numbers are real, so 1/2 is 0.5. */
export const expr = ((strings: TemplateStringsArray, ...holes: unknown[]) => {
  const template = parsed(strings, 'real');
  return entryByEntry('the template', holes, (entries) => new Real(run(template, entries)));
}) as Template<Real, 'real'>;

/** A condition or a constraint, such as condition`${x}^2 + ${y}^2 <= 1`. */
export const condition = ((strings: TemplateStringsArray, ...holes: unknown[]) => {
  const template = parsed(strings, 'logical');
  return entryByEntry('the template', holes, (entries) => new Logical(run(template, entries)), true);
}) as Template<Logical, 'logical'>;

function parsed(strings: TemplateStringsArray, sort: Sort): ParsedTemplate {
  let template = PARSED[sort].get(strings);
  if (!template) {
    if (!strings?.raw) throw new CutegradError('A template takes backticks and no parentheses: expr`${x} + 1`');
    PARSED[sort].set(strings, (template = parseTemplate(strings.raw, sort)));
  }
  return template;
}

function run({ source, moves }: ParsedTemplate, holes: readonly Hole[]): Term {
  const stack: Term[] = [];
  for (const move of moves) {
    try {
      stack.push(perform(move, stack, holes));
    } catch (error) {
      throw error instanceof CutegradError ? errorAt(source, move.at, error.message) : error;
    }
  }
  return stack[0];
}

function perform(move: Move, stack: Term[], holes: readonly Hole[]): Term {
  switch (move.kind) {
    case 'literal':
      return move.term;
    case 'hole':
      return move.sort === 'real'
        ? realTerm(holes[move.index] as RealLike)
        : logicalTerm(holes[move.index] as LogicalLike);
    case 'operation':
      return apply(move.operation, take(stack, move.arity));
    case 'chain': {
      const [a, b, c] = take(stack, 3);
      return apply('and', [apply(move.comparisons[0], [a, b]), apply(move.comparisons[1], [b, c])]);
    }
  }
}

/** As `splice` would, but several times faster. */
function take(stack: Term[], count: number): Term[] {
  const terms = new Array<Term>(count);
  for (let k = count - 1; k >= 0; k--) terms[k] = stack.pop() as Term;
  return terms;
}
