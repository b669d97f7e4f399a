/**
 * AᵀWA for dense blocks. A few rows of A at a time are packed into a panel that stays in the cache, in strips of
 * TILE columns. Each pair of strips gives one tile of the product, which is summed in registers.
 */
import type { Squares } from '../loops/plan.js';
import { slotAt, type DenseBlock } from '../sparsity/blocks.js';
import { DOUBLE, INTEGER } from './addresses.js';
import { at, doubled, forRange, integerTable, PAIR } from './counting.js';
import { f64, f64x2, fillMemory, i32, TYPE, v128, type Code } from './encoding.js';
import type { FunctionBuilder } from './module.js';

const TILE = 4;
const PANEL_ROWS = 64;
/** In bytes. */
const [STRIP_ROW, STRIP, TILE_SIZE] = [TILE * DOUBLE, PANEL_ROWS * TILE * DOUBLE, TILE * TILE * DOUBLE];

export type SquaresAddresses = Readonly<Record<'target' | 'entries' | 'weights', number>>;

/** The blocks as tables. */
interface Layout {
  /** For each panel: where its cliques start and end, the size of its strips, and where its block's slots do if it is the last. */
  readonly panels: number[];
  readonly cliques: number[];
  /** By slot of `members`: where its column starts in a panel. */
  readonly places: Int32Array;
  /** The address to which each entry of each tile is added. */
  readonly slots: number[];
}
const PANEL_FIELDS = 5;

export function addBlocks(
  f: FunctionBuilder,
  pass: Squares,
  blocks: readonly DenseBlock[],
  addresses: SquaresAddresses,
): void {
  const { module } = f;
  const layout = layOut(pass, blocks, addresses.target, module.reserve(DOUBLE));
  const strips = blocks.reduce((most, block) => Math.max(most, stripsOf(block)), 0);
  const [plain, weighted] = [module.reserve(strips * STRIP), module.reserve(strips * STRIP)];
  const tiles = module.reserve(((strips * (strips + 1)) / 2) * TILE_SIZE);
  const [panelField, slotOf] = [layout.panels, layout.slots].map((list) => integerTable(f, Int32Array.from(list)));
  const cliqueOf = integerTable(f, Int32Array.from(layout.cliques), INTEGER);
  const [firstMember, placeOf] = [integerTable(f, pass.members.start, INTEGER), integerTable(f, layout.places)];

  forRange(f, i32.const(0), i32.const(layout.panels.length * INTEGER), PANEL_FIELDS * INTEGER, (panel) => {
    const [from, to, size, firstSlot, endSlot] = Array.from({ length: PANEL_FIELDS }, (_, k) => panelField(panel, k));
    const rowOf = (place: Code): Code =>
      f.bind(i32.mul(i32.sub(place, from), i32.const(STRIP_ROW / INTEGER)), TYPE.i32);

    for (const start of [plain, weighted]) f.emit(fillMemory(i32.const(start), i32.const(0), size));
    forRange(f, from, to, INTEGER, (place) => {
      const [clique, row] = [cliqueOf(place), rowOf(place)];
      const weight = f.bind(f64.load(at(doubled(clique), addresses.weights)), TYPE.f64);
      forRange(f, firstMember(clique), firstMember(clique, 1), INTEGER, (slot) => {
        const entry = f.bind(f64.load(at(doubled(slot), addresses.entries)), TYPE.f64);
        const cell = f.bind(i32.add(row, placeOf(slot)), TYPE.i32);
        f.emit(f64.store(at(cell, plain), entry), f64.store(at(cell, weighted), f64.mul(weight, entry)));
      });
    });

    const height = rowOf(to);
    const tile = f.variable(TYPE.i32);
    f.emit(tile.set(i32.const(tiles)));
    forRange(f, i32.const(weighted), i32.add(size, i32.const(weighted)), STRIP, (left) =>
      forRange(f, i32.const(plain), i32.add(left, i32.const(plain - weighted + 1)), STRIP, (right) => {
        addTile(f, tile.get, left, right, height);
        f.emit(tile.set(i32.add(tile.get, i32.const(TILE_SIZE))));
      }),
    );

    forRange(f, firstSlot, endSlot, INTEGER, (slot) => {
      const [sum, term] = [at(slotOf(slot)), at(f.bind(doubled(i32.sub(slot, firstSlot)), TYPE.i32), tiles)];
      f.emit(f64.store(sum, f64.add(f64.load(sum), f64.load(term))), f64.store(term, f64.zero));
    });
  });
}

/** tile += leftᵀ·right, for two strips whose rows take `height` bytes. */
function addTile(f: FunctionBuilder, tile: Code, left: Code, right: Code, height: Code): void {
  const pairs = TILE / 2;
  const sums = Array.from({ length: TILE * pairs }, () => f.variable(TYPE.v128));
  sums.forEach((sum, k) => f.emit(sum.set(v128.load(at(tile, k * PAIR)))));
  forRange(f, i32.const(0), height, STRIP_ROW, (row) => {
    const [a, b] = [left, right].map((strip) => f.bind(i32.add(strip, row), TYPE.i32));
    const columns = Array.from({ length: pairs }, (_, j) => f.bind(v128.load(at(b, j * PAIR))));
    for (let i = 0; i < TILE; i++) {
      const factor = f.bind(v128.loadSplat(at(a, i * DOUBLE)));
      columns.forEach((column, j) => {
        const sum = sums[i * pairs + j];
        f.emit(sum.set(f64x2.add(sum.get, f64x2.mul(factor, column))));
      });
    }
  });
  sums.forEach((sum, k) => f.emit(v128.store(at(tile, k * PAIR), sum.get)));
}

/** Entries of tiles that the matrix lacks are added to `waste`. */
function layOut({ members, pattern }: Squares, blocks: readonly DenseBlock[], target: number, waste: number): Layout {
  const layout: Layout = { panels: [], cliques: [], places: new Int32Array(members.size), slots: [] };
  const { panels, cliques, places, slots } = layout;
  const placeOf = new Int32Array(pattern.height);
  for (const block of blocks) {
    const { variables } = block;
    const strips = stripsOf(block);
    variables.forEach((variable, k) => (placeOf[variable] = Math.floor(k / TILE) * STRIP + (k % TILE) * DOUBLE));

    const firstSlot = slots.length;
    for (let left = 0; left < strips; left++) {
      for (let cell = 0; cell < (left + 1) * TILE * TILE; cell++) {
        const row = left * TILE + (Math.floor(cell / TILE) % TILE);
        const col = Math.floor(cell / TILE ** 2) * TILE + (cell % TILE);
        const slot = row < variables.length && col <= row ? slotAt(pattern, variables[row], variables[col]) : -1;
        slots.push(slot < 0 ? waste : target + slot * DOUBLE);
      }
    }

    for (let first = 0; first < block.cliques.length; first += PANEL_ROWS) {
      const from = cliques.length;
      for (const clique of block.cliques.subarray(first, first + PANEL_ROWS)) {
        cliques.push(clique);
        for (let k = members.start[clique]; k < members.start[clique + 1]; k++) places[k] = placeOf[members.cols[k]];
      }
      const endSlot = first + PANEL_ROWS < block.cliques.length ? firstSlot : slots.length;
      panels.push(from * INTEGER, cliques.length * INTEGER, strips * STRIP, firstSlot * INTEGER, endSlot * INTEGER);
    }
  }
  return layout;
}

function stripsOf({ variables }: DenseBlock): number {
  return Math.ceil(variables.length / TILE);
}
