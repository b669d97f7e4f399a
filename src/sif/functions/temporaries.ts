import { parseExpression, type CallExpression, type Expression } from '../../../grammar/fortran/index.js';
import type { Card, Field, Reporter } from '../../../grammar/sif/tree.js';
import type { Graph } from '../../graph/graph.js';
import type { Node, ValueType } from '../../graph/node.js';
import { attempt, Mistake } from '../../fortran/mistake.js';
import { checkSubscripts, fortranName } from '../../fortran/names.js';
import { namesOf, type Signature } from './signature.js';
import { required } from './statements.js';

export interface Declaration {
  readonly type: ValueType;
  /** An array's extent in each dimension. */
  readonly extents?: readonly number[];
}

/** The names that the cards of one function part may use. */
export interface Declarations {
  readonly variables: ReadonlyMap<string, Declaration>;
  /** Those on F cards. */
  readonly externals: ReadonlySet<string>;
}

const TYPES: ReadonlyMap<string, ValueType> = new Map([
  ['R', 'real'],
  ['I', 'integer'],
  ['L', 'logical'],
]);

/** As in the Fortran decoder, every type's variables and parameters are real temporaries of all the others. */
export function declarationsOf(cards: readonly Card[], types: readonly Signature[], report: Reporter): Declarations {
  const variables = new Map<string, Declaration>();
  const externals = new Set<string>();
  for (const name of types.flatMap(namesOf)) variables.set(fortranName(name), { type: 'real' });

  const declare = (card: Card): void => {
    const type = TYPES.get(card.code);
    const field = required(card, 2, 'a name');
    const { name, extents } = declarator(field);
    if (card.code === 'F') externals.add(name);
    if (!type) return;
    const earlier = variables.get(name);
    if (!earlier) variables.set(name, { type, extents });
    else if (earlier.type !== type || earlier.extents?.join() !== extents?.join()) {
      const kind = earlier.extents ? `${earlier.type} array` : earlier.type;
      report.warn('duplicate-name', `${name} is already declared as ${kind}, so this card is ignored`, field);
    }
  };
  for (const card of cards) attempt(report, () => declare(card));
  return { variables, externals };
}

/** Reads `X` or `X(8,3)`. */
function declarator(field: Field): { name: string; extents?: number[] } {
  if (!field.text.includes('(')) return { name: fortranName(field.text) };
  const { value } = parseExpression([field]);
  const extents = value?.kind === 'call' ? value.args.map(extentOf) : [];
  if (value?.kind === 'call' && extents.length && !extents.includes(0)) return { name: value.name, extents };
  throw new Mistake('fortran-syntax', `${field.text} is neither a name nor an array such as Y(8,3)`, field);
}

function extentOf(expression: Expression): number {
  return expression.kind === 'number' && expression.integer ? Number(expression.text) : 0;
}

export function sizeOf(extents: readonly number[]): number {
  return extents.reduce((size, extent) => size * extent, 1);
}

/** Where an element lies in its array, in column-major order and counted from 0. */
export function offsetOf(
  g: Graph,
  element: CallExpression,
  extents: readonly number[],
  subscripts: readonly Node[],
): Node {
  checkSubscripts(element, extents.length);
  const integer = (value: number): Node => g.constant(value, 'integer');
  const computed: Node[] = [];
  let fixed = 0;
  subscripts.forEach((subscript, k) => {
    const stride = sizeOf(extents.slice(0, k));
    if (subscript.type !== 'integer') {
      throw new Mistake('type-mismatch', `this value must be integer, but is ${subscript.type}`, element.args[k]);
    }
    if (subscript.kind !== 'constant') computed.push(g.mul(g.sub(subscript, integer(1)), integer(stride)));
    else if (subscript.value >= 1 && subscript.value <= extents[k]) fixed += (subscript.value - 1) * stride;
    else
      throw new Mistake('bad-array', `this subscript of ${element.name} runs from 1 to ${extents[k]}`, element.args[k]);
  });
  return g.sum([...computed, integer(fixed)]);
}
