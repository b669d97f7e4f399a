import { markup, type Html } from './html.js';

const MAX_CELLS = 160;
const [LONG_SIDE, SHORTEST_SIDE, LARGEST_CELL] = [320, 48, 36];
/** Cells this large are drawn apart, so that they can be counted. */
const SPACED_CELL = 8;

/** A set of the grid's columns, a bit for each. */
export type Cells = bigint;

/** A matrix's nonzeros on a grid of bounded size, so that the picture is small at any n. */
export class Pattern {
  readonly height: number;
  readonly width: number;
  readonly #filled: Uint8Array;

  constructor(
    readonly rows: number,
    readonly cols: number,
  ) {
    this.height = Math.min(rows, MAX_CELLS);
    this.width = Math.min(cols, MAX_CELLS);
    this.#filled = new Uint8Array(this.height * this.width);
  }

  /** Whether each cell is one entry. */
  get isExact(): boolean {
    return this.height === this.rows && this.width === this.cols;
  }

  add(row: number, col: number): void {
    this.#filled[Math.floor((row * this.height) / this.rows) * this.width + this.#cellOfColumn(col)] = 1;
  }

  /** The cell that holds a column, as a set. */
  cellsOf(col: number): Cells {
    return 1n << BigInt(this.#cellOfColumn(col));
  }

  addRow(row: number, cells: Cells): void {
    const start = Math.floor((row * this.height) / this.rows) * this.width;
    for (const col of membersOf(cells)) this.#filled[start + col] = 1;
  }

  /** Fills the square block on some cells. */
  addBlock(cells: Cells): void {
    const members = membersOf(cells);
    for (const row of members) for (const col of members) this.#filled[row * this.width + col] = 1;
  }

  draw(description: string): Html {
    const entrySize = Math.min(LONG_SIDE / Math.max(this.rows, this.cols), LARGEST_CELL);
    const side = (entries: number): number =>
      Math.round(Math.max(entries * entrySize, Math.min(SHORTEST_SIDE, entries * SPACED_CELL)));
    const gap = entrySize >= SPACED_CELL ? 0.06 : 0;
    return markup`<svg class="pattern" width="${side(this.cols)}" height="${side(this.rows)}" role="img"
aria-label="${description}" viewBox="0 0 ${this.width} ${this.height}" preserveAspectRatio="none"
shape-rendering="crispEdges"><path d="${this.#outline(gap)}"/></svg>`;
  }

  /** A rectangle for each cell, or without gaps, for each run of cells. */
  #outline(gap: number): string {
    const rectangles: string[] = [];
    for (let row = 0; row < this.height; row++) {
      const cells = this.#filled.subarray(row * this.width, (row + 1) * this.width);
      for (let col = 0; col < this.width; col++) {
        if (!cells[col]) continue;
        const first = col;
        while (!gap && cells[col + 1]) col++;
        const length = col - first + 1 - 2 * gap;
        rectangles.push(`M${first + gap} ${row + gap}h${length}v${1 - 2 * gap}h${-length}z`);
      }
    }
    return rectangles.join('');
  }

  #cellOfColumn(col: number): number {
    return Math.floor((col * this.width) / this.cols);
  }
}

function membersOf(cells: Cells): number[] {
  return [...cells.toString(2)].reverse().flatMap((bit, cell) => (bit === '1' ? [cell] : []));
}
