/**
 * ASL's Hessian reader, which Ipopt uses, takes each row apart into summands. Three shapes make it give wrong numbers
 * with no error, so the file avoids them.
 *
 * 1. It merges summands that have the same variables. If the first uses no defined variable, it forgets those of the rest.
 * 2. It spreads a defined variable that is a summand into its own summands, and can then lose track of others.
 * 3. It substitutes a linear defined variable everywhere but in tests, where it is left with a wrong value.
 */
import {
  OPCODES,
  apply,
  compound,
  isCompound,
  mapSummands,
  usesDefinition,
  type Expression,
  type Reference,
} from './expression.js';

/** A sum in two parts: the summands that use a nonlinear defined variable, which must come first, and the others. */
export function partition(sum: Expression): [first: Expression, last: Expression] {
  if (!usesDefinition(sum)) return [0, sum];
  return [true, false].map((isFirst) =>
    mapSummands(sum, (summand) => (usesDefinition(summand) === isFirst ? summand : 0)),
  ) as [Expression, Expression];
}

/** The same sum, rearranged only if it has to be. */
function inSafeOrder(sum: Expression): Expression {
  if (!usesDefinition(sum)) return sum;
  let [hasPlain, isSafe] = [false, true];
  mapSummands(sum, (summand) => {
    if (usesDefinition(summand)) isSafe &&= !hasPlain;
    else hasPlain ||= isCompound(summand);
    return summand;
  });
  return isSafe ? sum : apply('add', ...partition(sum));
}

/** ASL also takes apart a sum that lies under functions of one argument, a power with a number in it being one. */
function withSafeArgument(summand: Expression): Expression {
  if (!isCompound(summand) || !summand.usesDefinition) return summand;
  const { opcode, args } = summand;
  const isUnary = args.length === 1 || (opcode === OPCODES.pow && args.some((arg) => typeof arg === 'number'));
  return isUnary ? { ...summand, args: args.map(withSafeArgument) } : inSafeOrder(summand);
}

/** A row's summand, safe from the first two. ASL does not look through a division. */
export function safeSummand(summand: Expression): Expression {
  if (typeof summand === 'number' || isCompound(summand)) return withSafeArgument(summand);
  return compound(OPCODES.div, [summand, 1]);
}

/** The same value, which ASL does not take to be linear. */
export function disguised(reference: Reference): Expression {
  return compound(OPCODES.min, [reference, reference]);
}
