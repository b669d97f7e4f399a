import type { Squares } from '../../engines/compiled/loops/plan.js';
import { findDenseBlocks } from '../../engines/compiled/sparsity/blocks.js';
import { Pattern } from '../../engines/compiled/sparsity/pattern.js';
import type { Storage } from './storage.js';

/** As in runtimes/c/passes.c. */
const [TILE, PANEL_ROWS] = [4, 64];

/** The calls that add a sum of squares: dense blocks as matrix products, and the rest a row at a time. */
export function squaresStatements(pass: Squares, storage: Storage): string[] {
  const { target, pattern, members, entries, weights, count } = pass;
  const { blocks, rest } = findDenseBlocks(pass);
  const rows = ({ start, cols }: Pattern): string => `(Rows){${storage.of(start)}, ${storage.of(cols)}}`;
  const fields = [storage.of(target), rows(pattern), rows(members), storage.of(entries), storage.of(weights)];
  const call = (name: string, ...args: (string | number)[]): string =>
    `${name}((Squares){${fields.join(', ')}}, ${args.join(', ')});`;

  const statements: string[] = [];
  if (blocks.length) {
    const width = blocks.reduce((widest, { variables }) => Math.max(widest, variables.length + TILE), 0);
    const lists = (['cliques', 'variables'] as const).map((key) => rows(asPattern(blocks.map((block) => block[key]))));
    const space = storage.of({ length: width * (width + 2 * PANEL_ROWS) });
    statements.push(call('add_blocks', blocks.length, ...lists, space, storage.integers(count)));
  }
  if (rest.memberships.size) {
    statements.push(
      call('add_squares', count, rows(rest.memberships), storage.of(members.rows), storage.of({ length: count })),
    );
  }
  return statements;
}

function asPattern(lists: readonly Int32Array[]): Pattern {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, k) => (start[k + 1] = start[k] + list.length));
  const items = new Int32Array(start[lists.length]);
  lists.forEach((list, k) => items.set(list, start[k]));
  return new Pattern(start, items);
}
