import type { Region, Squares } from '../loops/plan.js';
import { findDenseBlocks } from '../sparsity/blocks.js';
import { pick } from '../structure/columns.js';
import { addBlocks, type SquaresAddresses } from './blocks.js';
import { DOUBLE, INTEGER } from './addresses.js';
import { at, doubled, forRange, integerTable, PAIR } from './counting.js';
import { control, f64, f64x2, i32, TYPE, v128, type Code, type FunctionBody } from './encoding.js';
import { FunctionBuilder, type ModuleBuilder } from './module.js';

/** Compiles a sum of squares: dense blocks as matrix products, and the rest a row at a time. */
export function compileSquares(
  pass: Squares,
  module: ModuleBuilder,
  addressOf: (region: Region) => number,
): FunctionBody {
  const f = new FunctionBuilder(module);
  const [target, entries, weights] = [pass.target, pass.entries, pass.weights].map(addressOf);
  const { blocks, rest } = findDenseBlocks(pass);
  if (blocks.length) addBlocks(f, pass, blocks, { target, entries, weights });
  if (rest.memberships.size) addRows(f, rest, { target, entries, weights });
  return f.finish();
}

/** As run/squares.ts does, but a row without gaps needs no dense copy, and a square without gaps is added in pairs. */
function addRows(f: FunctionBuilder, { members, memberships, pattern }: Squares, addresses: SquaresAddresses): void {
  const { target, entries, weights } = addresses;
  const dense = f.module.reserve(pattern.height * DOUBLE);
  const cliques = pick(members.rows, memberships.cols);
  const firstMembership = integerTable(f, memberships.start, INTEGER);
  const [cliqueOf, slotOf] = [integerTable(f, cliques, DOUBLE), integerTable(f, memberships.cols, INTEGER)];
  const [firstSlotOf, variableOf] = [
    integerTable(f, pick(members.start, cliques), INTEGER),
    integerTable(f, members.cols, DOUBLE),
  ];
  const [firstEntry, columnOf] = [integerTable(f, pattern.start, INTEGER), integerTable(f, pattern.cols, DOUBLE)];
  const integer = (value: Code): Code => f.bind(value, TYPE.i32);

  const addSquare = (membership: Code, row: Code): void => {
    const [first, last] = [firstSlotOf(membership), slotOf(membership)];
    const weight = f64.load(at(cliqueOf(membership), weights));
    const factor = f.bind(f64.mul(weight, f64.load(at(doubled(last), entries))), TYPE.f64);
    const addSingly = (from: Code): void =>
      forRange(f, from, i32.add(last, i32.const(INTEGER)), INTEGER, (slot) => {
        const sum = at(integer(i32.add(row, variableOf(slot))));
        f.emit(f64.store(sum, f64.add(f64.load(sum), f64.mul(factor, f64.load(at(doubled(slot), entries))))));
      });
    const addInPairs = (): void => {
      const shift = integer(i32.sub(i32.add(row, variableOf(first)), doubled(first)));
      const factors = f.bind(f64x2.splat(factor));
      forRange(f, doubled(first), doubled(last), PAIR, (slot) => {
        const sum = at(integer(i32.add(shift, slot)));
        f.emit(v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(factors, v128.load(at(slot, entries))))));
      });
      // This is the last slot if it was left over, and otherwise the one after.
      addSingly(i32.add(last, i32.and(i32.sub(last, first), i32.const(INTEGER))));
    };
    const hasNoGaps = i32.eq(i32.sub(variableOf(last), variableOf(first)), doubled(i32.sub(last, first)));
    f.emit(
      control.either(
        hasNoGaps,
        f.block(addInPairs),
        f.block(() => addSingly(first)),
      ),
    );
  };

  const addRow = (row: Code, from: Code, to: Code): void => {
    const [first, end] = [firstEntry(row), firstEntry(row, 1)];
    const firstColumn = columnOf(first);
    const hasGaps = integer(
      i32.sub(i32.sub(doubled(row), firstColumn), doubled(i32.sub(i32.sub(end, first), i32.const(INTEGER)))),
    );
    const inPlace = i32.sub(i32.add(i32.const(target), doubled(first)), firstColumn);
    const sums = integer(control.select(i32.const(dense), inPlace, hasGaps));
    forRange(f, from, to, INTEGER, (membership) => addSquare(membership, sums));
    const copyBack = (): void =>
      forRange(f, first, end, INTEGER, (entry) => {
        const [sum, term] = [at(doubled(entry), target), at(columnOf(entry), dense)];
        f.emit(f64.store(sum, f64.add(f64.load(sum), f64.load(term))), f64.store(term, f64.zero));
      });
    f.emit(control.when(hasGaps, f.block(copyBack)));
  };

  forRange(f, i32.const(0), i32.const(pattern.height * INTEGER), INTEGER, (row) => {
    const [from, to] = [firstMembership(row), firstMembership(row, 1)];
    f.emit(
      control.when(
        i32.lt(from, to),
        f.block(() => addRow(row, from, to)),
      ),
    );
  });
}
