/** Finds the squares that share their variables, whose sum is a dense matrix product, AᵀWA. */
import type { Squares } from '../loops/plan.js';
import { entryOf } from '../once.js';
import { lowerBound, sequence } from '../structure/columns.js';
import { listByRow, type Pattern } from './pattern.js';

/** A smaller block does not repay its packing. */
const MIN_HEIGHT = 8;
const MIN_WIDTH = 8;
/** A dense product does a multiplication at least this much faster, so it may do so many more, on zeros. */
const SPEED_UP = 4;

export interface DenseBlock {
  /** Rows of the pass's `members`. */
  readonly cliques: Int32Array;
  /** All their variables, ascending. A clique that lacks one has a zero there. */
  readonly variables: Int32Array;
}

/** The blocks, and a pass that adds the other squares. A back end may run these in place of the whole pass. */
export function findDenseBlocks(squares: Squares): { blocks: DenseBlock[]; rest: Squares } {
  const { members, pattern } = squares;
  const all = asOneBlock(members, pattern.height);
  const candidates = isDense(members, all) ? [all] : equalCliques(members);

  // Each block needs a table of its slots, and blocks that overlap must not take more memory than the matrices do.
  let room = 2 * (pattern.size + members.size);
  const blocks = candidates.filter(({ variables }) => (room -= variables.length ** 2 / 2) >= 0);
  if (!blocks.length) return { blocks, rest: squares };

  const isTaken = new Uint8Array(members.height);
  for (const { cliques } of blocks) for (const clique of cliques) isTaken[clique] = 1;
  const left: number[] = [];
  isTaken.forEach((taken, clique) => {
    if (!taken) for (let slot = members.start[clique]; slot < members.start[clique + 1]; slot++) left.push(slot);
  });
  const slots = Int32Array.from(left);
  const memberships = listByRow(pattern.height, [{ rows: slots.map((slot) => members.cols[slot]), cols: slots }]);
  return { blocks, rest: { ...squares, memberships } };
}

/** The slot of an entry of the lower triangle, or −1 if no square has it. */
export function slotAt({ start, cols }: Pattern, row: number, col: number): number {
  const slot = lowerBound(cols, col, start[row], start[row + 1]);
  return slot < start[row + 1] && cols[slot] === col ? slot : -1;
}

function asOneBlock({ cols, height }: Pattern, size: number): DenseBlock {
  const isUsed = new Uint8Array(size);
  for (let slot = 0; slot < cols.length; slot++) isUsed[cols[slot]] = 1;
  return { cliques: sequence(height), variables: sequence(size).filter((variable) => isUsed[variable]) };
}

function isDense({ start }: Pattern, { cliques, variables }: DenseBlock): boolean {
  const work = cliques.reduce((sum, clique) => sum + (start[clique + 1] - start[clique]) ** 2, 0);
  const isLarge = cliques.length >= MIN_HEIGHT && variables.length >= MIN_WIDTH;
  return isLarge && cliques.length * variables.length ** 2 <= SPEED_UP * work;
}

function equalCliques(members: Pattern): DenseBlock[] {
  const { start, cols, height } = members;
  const byHash = new Map<number, { cliques: number[]; variables: Int32Array }>();
  for (let clique = 0; clique < height; clique++) {
    if (start[clique + 1] - start[clique] < MIN_WIDTH) continue;
    const variables = cols.subarray(start[clique], start[clique + 1]);
    const hash = variables.reduce((mixed, variable) => (Math.imul(mixed, 1_000_003) + variable) | 0, 1);
    const block = entryOf(byHash, hash, () => ({ cliques: [], variables }));
    const isSame = variables.length === block.variables.length && variables.every((i, k) => i === block.variables[k]);
    if (isSame) block.cliques.push(clique);
  }
  return [...byHash.values()]
    .filter(({ cliques }) => cliques.length >= MIN_HEIGHT)
    .map(({ cliques, variables }) => ({ cliques: Int32Array.from(cliques), variables }));
}
