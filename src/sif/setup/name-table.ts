import { largerThan } from './column.js';

/** The index of a name that is not in a table. */
export const MISSING = -1;

/** What a look-up gives if an index has no value. */
export const UNSPELLED = -2;

/** Where an integer parameter is kept. It is undefined until it is set, and NaN after an error. */
export interface Cell {
  value: number | undefined;
}

/** The indices of a name. A linked list has one shape in V8, where arrays have several. */
export type Indices = { readonly cell: Cell; readonly next: Indices } | undefined;

/** The start of a name, read once for all the indices that may follow it. */
export interface Stem {
  /** It has been read to this node, and then through digits that an index may prolong. */
  readonly node: number;
  readonly digits: number;
}

const [ZERO, NINE, COMMA] = Array.from('09,', (character) => character.charCodeAt(0));
const NO_DIGITS = -1;
/** A run of digits is cut into numbers below this. */
const NUMBER_LIMIT = 1e9;

/** The integers of a node. A piece is a number, or the complement (~) of a character code. */
const PARENT = 0;
const PIECE = 1;
const NEXT = 2;
const INDEX = 3;
/** Its run: the names that end in FIRST + k, for each k below LENGTH, have the index BASE + k·STEP. */
const FIRST = 4;
const LENGTH = 5;
const BASE = 6;
const STEP = 7;
const NODE_SIZE = 8;
const ROOT = 0;
const EMPTY: Stem = { node: ROOT, digits: NO_DIGITS };

/**
 * Numbers names in the order of their arrival, without making a string for any, since there may be millions.
 *
 * A name is a path in a trie whose edges are single characters and whole numbers: X, 3, ",", 12. So X(3) and X3 are
 * one name, and once a card's stem has been read, an index costs one step. The edges are kept in a hash table in
 * which X(I) and X(I+1) are neighbours. But most names come from a loop that numbers them evenly, and those need no
 * edge: they form the run of their stem's node.
 */
export class NameTable {
  count = 0;
  /** A node is known by its offset here. */
  private nodes = new Int32Array(16 * NODE_SIZE).fill(MISSING, 0, FIRST);
  private end = NODE_SIZE;
  /** Chains of nodes, which end at ROOT. */
  private buckets = new Int32Array(16);

  /** Reads text, after what `start` has read. */
  stem(text: string, start = EMPTY): Stem {
    let { node, digits } = start;
    for (let k = 0; k < text.length; k++) {
      const code = text.charCodeAt(k);
      const isDigit = code >= ZERO && code <= NINE;
      // A leading zero is a number by itself, which keeps X01 apart from X1.
      if (digits !== NO_DIGITS && (!isDigit || digits === 0 || digits >= NUMBER_LIMIT / 10)) {
        node = this.child(node, digits);
        digits = NO_DIGITS;
      }
      if (!isDigit) node = this.child(node, ~code);
      else digits = 10 * Math.max(digits, 0) + code - ZERO;
    }
    return { node, digits };
  }

  /**
   * The index of the name that the stem and the indices spell. If it is new and `adds` is set, that is the next index.
   *
   * Every card comes through here. It is one long function because V8 then optimises it once, where it would compile
   * short ones again into each caller, and take longer over that than over the file.
   */
  find(stem: Stem, indices: Indices, adds: boolean): number {
    let { node, digits } = stem;
    for (let link = indices; link !== undefined; link = link.next) {
      const index = link.cell.value ?? NaN;
      if (link !== indices) {
        node = this.child(this.child(node, digits), ~COMMA);
        digits = NO_DIGITS;
      }
      if (digits === NO_DIGITS && index >= 0 && index < NUMBER_LIMIT) digits = index;
      else if (Number.isNaN(index)) return UNSPELLED;
      else ({ node, digits } = this.append({ node, digits }, index));
    }

    const { nodes, count } = this;
    const length = nodes[node + LENGTH];
    const base = nodes[node + BASE];
    const place = digits - nodes[node + FIRST];
    const inRun = (base + Math.imul(place, nodes[node + STEP])) | 0;
    if (place >= 0 && place < length) return inRun;
    const known = digits === NO_DIGITS ? node : this.edge(node, digits);
    if (known !== MISSING && nodes[known + INDEX] !== MISSING) return nodes[known + INDEX];
    if (!adds) return MISSING;

    if (digits !== NO_DIGITS && (length === 0 || (place === length && (length === 1 || inRun === count)))) {
      nodes[node + FIRST] = digits - length;
      // The first name gives a run its base, and the second its step.
      const start = length === 0 ? count : base;
      nodes[node + BASE] = start;
      nodes[node + STEP] = (count - start) / Math.max(length, 1);
      nodes[node + LENGTH] = length + 1;
    } else {
      const last = digits === NO_DIGITS ? node : this.child(node, digits);
      this.nodes[last + INDEX] = count;
    }
    return this.count++;
  }

  findText(name: string): number {
    return this.find(this.stem(name), undefined, false);
  }

  /** Slow: for messages. */
  nameOf(index: number): string {
    const { nodes } = this;
    for (let node = ROOT; node < this.end; node += NODE_SIZE) {
      if (nodes[node + INDEX] === index) return spell(nodes, node);
      const k = (index - nodes[node + BASE]) / (nodes[node + STEP] || 1);
      if (Number.isInteger(k) && k >= 0 && k < nodes[node + LENGTH])
        return spell(nodes, node) + (nodes[node + FIRST] + k);
    }
    return '';
  }

  /** Each name with its index, in no particular order. */
  entries(): Iterable<[string, number]> {
    return entriesOf(this.nodes.subarray(0, this.end));
  }

  *names(): Generator<string> {
    for (const [name] of this.entries()) yield name;
  }

  /** A function that lists the names, making them on its first call. */
  lazyNames(): () => readonly string[] {
    return lazyList(this.nodes.subarray(0, this.end), this.count);
  }

  private append(stem: Stem, index: number): Stem {
    const { node, digits } = stem;
    let number = index;
    if (digits > 0) {
      let shift = 10;
      while (shift <= index) shift *= 10;
      number += digits * shift;
    }
    if (index < 0 || number >= NUMBER_LIMIT) return this.stem(String(index), stem);
    return { node: digits === 0 ? this.child(node, 0) : node, digits: number };
  }

  /** The node that an edge leads to, or MISSING. */
  private edge(parent: number, piece: number): number {
    const { nodes, buckets } = this;
    let next = buckets[hash(parent, piece) & (buckets.length - 1)];
    while (next !== ROOT) {
      const node = next;
      next = nodes[node + NEXT];
      if (((nodes[node + PIECE] ^ piece) | (nodes[node + PARENT] ^ parent)) === 0) return node;
    }
    return MISSING;
  }

  /** Adds the node if it is new. */
  private child(parent: number, piece: number): number {
    const known = this.edge(parent, piece);
    if (known !== MISSING) return known;
    const { nodes, buckets } = this;
    const bucket = hash(parent, piece) & (buckets.length - 1);
    const node = this.end;
    this.end += NODE_SIZE;
    nodes[node + PARENT] = parent;
    nodes[node + PIECE] = piece;
    nodes[node + NEXT] = buckets[bucket];
    nodes[node + INDEX] = MISSING;
    buckets[bucket] = node;
    if (this.end === nodes.length) this.grow();
    return node;
  }

  private grow(): void {
    const nodes = new Int32Array(largerThan(this.nodes.length));
    const buckets = new Int32Array(nodes.length / NODE_SIZE);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.buckets = buckets;
    for (let node = NODE_SIZE, { end } = this; node < end; node += NODE_SIZE) {
      const bucket = hash(nodes[node + PARENT], nodes[node + PIECE]) & (buckets.length - 1);
      nodes[node + NEXT] = buckets[bucket];
      buckets[bucket] = node;
    }
  }
}

function hash(parent: number, piece: number): number {
  const scattered = Math.imul(parent, 0x9e3779b1 | 0) >> 3;
  return (scattered ^ (scattered >> 13)) + piece + (piece >> 12);
}

function spell(nodes: Int32Array, last: number): string {
  let name = '';
  for (let node = last; node !== ROOT; node = nodes[node + PARENT]) {
    const piece = nodes[node + PIECE];
    name = (piece < 0 ? String.fromCharCode(~piece) : piece) + name;
  }
  return name;
}

function* entriesOf(nodes: Int32Array): Generator<[string, number]> {
  for (let node = ROOT; node < nodes.length; node += NODE_SIZE) {
    if (nodes[node + INDEX] === MISSING && nodes[node + LENGTH] === 0) continue;
    const name = spell(nodes, node);
    if (nodes[node + INDEX] !== MISSING) yield [name, nodes[node + INDEX]];
    for (let k = 0; k < nodes[node + LENGTH]; k++) {
      yield [name + (nodes[node + FIRST] + k), nodes[node + BASE] + k * nodes[node + STEP]];
    }
  }
}

/** Outside the class, so that the function keeps only the nodes alive. */
function lazyList(nodes: Int32Array, count: number): () => readonly string[] {
  let names: string[] | undefined;
  return () => {
    if (names) return names;
    names = new Array<string>(count).fill('');
    for (const [name, index] of entriesOf(nodes)) names[index] = name.trimStart();
    return names;
  };
}
