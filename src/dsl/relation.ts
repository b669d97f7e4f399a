import { CutegradError } from '../model/errors.js';
import type { ConstraintKind } from '../model/model.js';
import { asBound, checkInterval, describe } from './arguments.js';
import { Logical } from './expression.js';
import { postOrder } from './post-order.js';
import { apply, checkConstant, checkScope, constantTerm, isConstant, varies, type Scope, type Term } from './term.js';

/** lower ≤ body ≤ upper. As in SIF, the right-hand side has moved into the body, so that one bound is 0. */
export interface Row {
  readonly name: string;
  readonly body: Term;
  readonly kind: ConstraintKind;
  readonly lower: number;
  readonly upper: number;
  /** For a range that parameters set: the formulas of its bounds, from which nothing has moved into the body. */
  readonly range?: readonly [lower: Term, upper: Term];
  multiplier: number;
}

const MIRRORED = { '<=': '>=', '==': '==', '>=': '<=' } as const;

export function rowOf(name: string, relation: Logical, scope: Scope): Row {
  if (!(relation instanceof Logical)) {
    throw new CutegradError(`Expected a relation, such as x.le(1), not ${describe(relation)}`);
  }
  checkScope(relation.term, scope);
  const { operator, args } = relation.term;
  if (operator === 'le') return oneSided(name, args[0], '<=', args[1]);
  if (operator === 'ge') return oneSided(name, args[0], '>=', args[1]);
  if (operator === 'eq') return oneSided(name, args[0], '==', args[1]);
  if (operator === 'and') return range(name, args[0], args[1]);
  if (operator === 'lt' || operator === 'gt') throw new CutegradError('An inequality cannot be strict: use ≤ or ≥');
  throw new CutegradError('A constraint must be one le, ge, eq or between: other conditions serve only in where()');
}

function range(name: string, first: Term, second: Term): Row {
  for (const body of first.args) {
    const [a, b] = [boundOn(body, first), boundOn(body, second)];
    if (!a || !b || a.isLower === b.isLower) continue;
    const [lower, upper] = a.isLower ? [a.term, b.term] : [b.term, a.term];
    if (isConstant(lower) && isConstant(upper)) return twoSided(name, body, lower.value, upper.value);
    return { name, body, kind: '>=', lower: -Infinity, upper: Infinity, range: [lower, upper], multiplier: 0 };
  }
  throw new CutegradError('A range needs one expression between two numbers: otherwise write two constraints');
}

/** What a comparison says of `body`, if it compares it with a number or a formula in the parameters. */
function boundOn(body: Term, { operator, args }: Term): { term: Term; isLower: boolean } | undefined {
  const side = operator === 'le' || operator === 'ge' ? args.indexOf(body) : -1;
  const term = args[1 - side];
  if (side < 0 || holdsVariable(term)) return undefined;
  if (isConstant(term)) checkConstant(term, true);
  return { term, isLower: operator === (side === 0 ? 'ge' : 'le') };
}

const holdsVariable = (term: Term): boolean =>
  varies(term) || postOrder(term).some(({ operator, value }) => operator === 'variable' && value >= 0);

const isInfinite = (term: Term): boolean => isConstant(term) && Math.abs(asBound(term.value)) === Infinity;

function oneSided(name: string, left: Term, kind: ConstraintKind, right: Term): Row {
  const lower = kind === '<=' ? -Infinity : 0;
  const upper = kind === '>=' ? Infinity : 0;
  if (isInfinite(right)) {
    return twoSided(name, left, kind === '<=' ? lower : right.value, kind === '>=' ? upper : right.value);
  }
  if (isInfinite(left)) return oneSided(name, right, MIRRORED[kind], left);
  return { name, body: difference(left, right), kind, lower, upper, multiplier: 0 };
}

/** Measures from the bound nearer to zero, since a far one would swamp the digits of both the other and the body. */
function twoSided(name: string, body: Term, from: number, to: number): Row {
  const [lower, upper] = [asBound(from), asBound(to)];
  checkInterval(lower, upper, () => 'the range');
  const fromLower = Math.abs(lower) <= Math.abs(upper);
  const nearer = fromLower ? lower : upper;
  const origin = Number.isFinite(nearer) ? nearer : 0;
  return {
    name,
    body: difference(body, constantTerm(origin)),
    kind: lower === upper ? '==' : fromLower ? '>=' : '<=',
    lower: lower - origin,
    upper: upper - origin,
    multiplier: 0,
  };
}

function difference(left: Term, right: Term): Term {
  const body = isConstant(right) && right.value === 0 ? left : apply('sub', [left, right]);
  if (isConstant(body)) checkConstant(body);
  return body;
}
