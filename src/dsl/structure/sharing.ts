import { isLogical } from '../lower.js';
import { PostOrder } from '../post-order.js';
import { isConstant, isHeavy, isOverInputs, withArguments, type Term } from '../term.js';
import { enclosedIn } from './enclosed.js';
import { isDataRow } from './linear-form.js';
import { isSmall } from './small.js';

/** A heavy term is worth an intermediate, however small, if more terms than this use it. */
const MANY_USERS = 16;
/** So is one above a longer chain of shared terms than this, as in a recurrence: each step would copy all before it. */
const MAX_DEPTH = 6;

/** What a term is, by position in a walk. */
const [CUT, HOLDS_CUT] = [1, 2];

/**
 * The roots with what `replace` gives in place of each large shared term, arguments first.
 * The rule looks only at a term and its users, so the steps of a recurrence are cut alike and share their types.
 */
export function withSharedReplaced(roots: readonly Term[], replace: (term: Term) => Term): Term[] {
  let order = walk(roots, (term) => isHeavy(term) && !isConstant(term));
  const { selections, candidates } = comparedWithExtremes(order);
  if (!order.hasRepeats && !candidates.size) return [...roots];
  const isListed = (term: Term): boolean =>
    isHeavy(term) ? !isConstant(term) : selections.size > 0 && (selections.has(term) || candidates.has(term));
  if (selections.size) order = walk(roots, isListed);
  const positionOf = (term: Term): number => (isListed(term) ? order.positionOf(term) : -1);

  // The listed arguments of each term, once each, so that the passes below need not touch the terms.
  const { length } = order;
  const [start, args]: [Int32Array, number[]] = [new Int32Array(length + 1), []];
  const [users, lastUser] = [new Int32Array(length), new Int32Array(length).fill(-1)];
  const state = new Uint8Array(length);
  let hasRows = false;
  for (const root of roots) if (isListed(root)) users[positionOf(root)]++;
  for (let user = 0; user < length; start[++user] = args.length) {
    const term = order.at(user);
    hasRows ||= isDataRow(term);
    for (let k = 0, count = !isOverInputs(term) ? term.arity : 0; k < count; k++) {
      const position = positionOf(term.arg(k));
      if (position < 0 || lastUser[position] === user) continue;
      lastUser[position] = user;
      users[position]++;
      args.push(position);
    }
  }
  const isEnclosed = hasRows
    ? enclosedIn({ order, start, args, roots: roots.filter(isListed).map(positionOf) })
    : undefined;
  const shared = users.map((count, position) =>
    Number(count > 1 && !isLogical(order.at(position)) && !isEnclosed?.(position)),
  );
  const isShared = (position: number): boolean => shared[position] === 1;
  const holdsCut = (position: number): boolean => {
    for (let k = start[position]; k < start[position + 1]; k++) if (state[args[k]]) return true;
    return false;
  };

  const depth = new Int32Array(length);
  for (let position = 0; position < length; position++) {
    const term = order.at(position);
    for (let k = start[position]; k < start[position + 1]; k++)
      depth[position] = Math.max(depth[position], depth[args[k]]);
    if (holdsCut(position)) state[position] = HOLDS_CUT;
    if (candidates.size && candidates.has(term)) state[position] = CUT;
    if (!isShared(position)) continue;
    const isLarge = state[position] || users[position] > MANY_USERS || ++depth[position] > MAX_DEPTH || !isSmall(term);
    if (isLarge) state[position] = CUT;
  }

  // The first steps of a recurrence are small. Cut like the later ones, they need no types of their own.
  const cutsAbove = new Uint8Array(length);
  for (let position = length - 1; position >= 0; position--) {
    if (cutsAbove[position] === 2 && isShared(position)) state[position] = CUT;
    const count = Math.min(2, cutsAbove[position] + Number(state[position] === CUT));
    for (let k = start[position]; k < start[position + 1]; k++)
      cutsAbove[args[k]] = Math.max(cutsAbove[args[k]], count);
  }

  const rewritten = order.toArray();
  const latest = (term: Term): Term => (isListed(term) ? rewritten[order.positionOf(term)] : term);
  for (let position = 0; position < length; position++) {
    if (holdsCut(position)) {
      rewritten[position] = withArguments(order.at(position), order.at(position).args.map(latest));
      state[position] ||= HOLDS_CUT;
    }
    if (state[position] === CUT) rewritten[position] = replace(rewritten[position]);
  }
  return roots.map(latest);
}

/** Lists the terms that `isListed`, arguments first. */
function walk(roots: readonly Term[], isListed: (term: Term) => boolean): PostOrder {
  const order = new PostOrder();
  const isOpen = (term: Term): boolean => !isOverInputs(term);
  for (const root of roots) order.walk(root, isOpen, isListed);
  return order;
}

/**
 * A test such as v == max(…, v, …) is an exact tie, but two copies of v in different kernels may round differently.
 * So each such candidate is computed once, as an intermediate. `selections` are the calls of min and max above them.
 */
function comparedWithExtremes(order: PostOrder): { selections: Set<Term>; candidates: Set<Term> } {
  const isSelection = (term: Term): boolean =>
    (term.operator === 'max' || term.operator === 'min') && !isConstant(term);
  const [selections, candidates] = [new Set<Term>(), new Set<Term>()];
  for (let position = 0; position < order.length; position++) {
    const term = order.at(position);
    if (
      term.arity !== 2 ||
      !(isSelection(term.arg(0)) || isSelection(term.arg(1))) ||
      !isLogical(term) ||
      isSmall(term)
    )
      continue;
    const other = term.args.find((arg) => !isSelection(arg));
    if (!other || isConstant(other) || other.operator === 'variable') continue;
    candidates.add(other);
    for (const arg of term.args) if (arg !== other) selections.add(arg);
  }
  for (const selection of selections) for (const arg of selection.args) if (isSelection(arg)) selections.add(arg);
  return { selections, candidates };
}
