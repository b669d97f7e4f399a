import { TRIVIAL, type Model, type Ragged } from '../../../model/model.js';
import { Columns, pick, sequence } from './columns.js';

/** The most uses of variables in a fused group. */
const MAX_WIDTH = 64;
/** The most different variables in a nonlinear one, whose kernel grows with their square. */
const MAX_NONLINEAR_VARIABLES = 24;
const MAX_FUSED_SHAPES = 32;
/** A shape with fewer groups than this does not repay a kernel of its own, unless the problem has few shapes. */
const COMMON = 8;
const FEW_SHAPES = 4;
/** How many linear entries of a group that is not fused go in one piece. */
const LINEAR_CHUNK = 4;

/** Groups, or pieces of groups, with the same element types and number of linear entries. */
export interface Pieces {
  readonly elementCount: number;
  readonly linearCount: number;
  readonly hasConstant: boolean;
  readonly groups: ArrayLike<number>;
  readonly rows: ArrayLike<number>;
  readonly sums: ArrayLike<number>;
  /** Where each piece starts in the model's lists of elements used and of linear entries. */
  readonly firstElement: ArrayLike<number>;
  readonly firstLinear: ArrayLike<number>;
}

class CutPieces implements Pieces {
  readonly groups: number[] = [];
  readonly rows: number[] = [];
  readonly sums: number[] = [];
  readonly firstElement: number[] = [];
  readonly firstLinear: number[] = [];

  constructor(
    readonly elementCount: number,
    readonly linearCount: number,
    readonly hasConstant: boolean,
  ) {}

  add(group: number, row: number, sum: number, firstElement: number, firstLinear: number): void {
    this.groups.push(group);
    this.rows.push(row);
    this.sums.push(sum);
    this.firstElement.push(firstElement);
    this.firstLinear.push(firstLinear);
  }
}

/** Groups cut into single elements, chunks of linear entries, and constants. */
export class CutGroups {
  readonly groups: number[] = [];
  readonly rows: number[] = [];
  private readonly byElementType = new Map<number, CutPieces>();
  private readonly byLinearCount = Array.from(
    { length: LINEAR_CHUNK + 1 },
    (_, count) => new CutPieces(0, count, !count),
  );

  constructor(private readonly model: Model) {}

  get pieces(): Pieces[] {
    return [...this.byElementType.values(), ...this.byLinearCount].filter((pieces) => pieces.groups.length);
  }

  add(group: number, row: number, sum: number): void {
    const { elements, linear, constant } = this.model.groups;
    this.groups.push(group);
    this.rows.push(row);
    for (let use = elements.start[group]; use < elements.start[group + 1]; use++) {
      const type = this.model.elements.type[elements.items[use]];
      let pieces = this.byElementType.get(type);
      if (!pieces) this.byElementType.set(type, (pieces = new CutPieces(1, 0, false)));
      pieces.add(group, row, sum, use, 0);
    }
    const end = linear.start[group + 1];
    for (let entry = linear.start[group]; entry < end; entry += LINEAR_CHUNK) {
      this.byLinearCount[Math.min(LINEAR_CHUNK, end - entry)].add(group, row, sum, 0, entry);
    }
    if (constant[group] !== 0) this.byLinearCount[0].add(group, row, sum, 0, 0);
  }
}

export interface Partition {
  /** Whole groups, each evaluated in one go with its elements. */
  readonly fused: readonly Pieces[];
  /** The other trivial groups, whose pieces add straight into their rows. */
  readonly trivial: CutGroups;
  /** The other nonlinear groups, one entry for each type. */
  readonly wide: readonly CutGroups[];
}

/** A node of the trie that tells groups apart by their type, number of linear entries and element types. */
class Shape {
  /** Places in the list of groups. */
  readonly members: number[] = [];
  /** How many uses of variables each of them has. */
  width = 0;
  private readonly children = new Map<number, Shape>();

  child(key: number): Shape {
    let child = this.children.get(key);
    if (!child) this.children.set(key, (child = new Shape()));
    return child;
  }
}

/** Decides which groups share a kernel. `rows[k]` is the row that `groups[k]` adds to. */
export function partition(model: Model, groups: Int32Array, rows: Int32Array, fuse: boolean): Partition {
  const { type } = model.groups;
  const { shapes, tooWide } = fuse ? shapesOf(model, groups) : { shapes: [], tooWide: [...sequence(groups.length)] };
  const chosen = worthFusing(shapes);
  const fused = shapes
    .filter((shape) => chosen.has(shape))
    .map(({ members }) => wholeGroups(model, groups, rows, members));
  const others = new Int32Array(
    tooWide.concat(shapes.flatMap((shape) => (chosen.has(shape) ? [] : shape.members))),
  ).sort();

  const trivial = new CutGroups(model);
  const wide = new Map<number, CutGroups>();
  for (let k = 0; k < others.length; k++) {
    const group = groups[others[k]];
    const row = rows[others[k]];
    if (type[group] === TRIVIAL) {
      trivial.add(group, row, row);
    } else {
      let family = wide.get(type[group]);
      if (!family) wide.set(type[group], (family = new CutGroups(model)));
      family.add(group, row, family.groups.length);
    }
  }
  return { fused, trivial, wide: [...wide.values()] };
}

function wholeGroups(model: Model, allGroups: Int32Array, allRows: Int32Array, members: readonly number[]): Pieces {
  const { elements, linear } = model.groups;
  const places = new Int32Array(members);
  const [groups, rows] = [pick(allGroups, places), pick(allRows, places)];
  return {
    elementCount: lengthAt(elements.start, groups[0]),
    linearCount: lengthAt(linear.start, groups[0]),
    hasConstant: true,
    groups,
    rows,
    sums: rows,
    firstElement: pick(elements.start, groups),
    firstLinear: pick(linear.start, groups),
  };
}

/** Sorts the groups by shape. Those too wide to fuse have none. */
function shapesOf(model: Model, groups: Int32Array): { shapes: Shape[]; tooWide: number[] } {
  const { type: groupTypes, linear, elements: uses } = model.groups;
  const elementTypes = model.elements.type;
  const widths = model.elementTypes.map(({ elementalVariables }) => Math.max(1, elementalVariables.length));
  const root = new Shape();
  const shapes: Shape[] = [];
  const tooWide: number[] = [];
  for (let k = 0; k < groups.length; k++) {
    const group = groups[k];
    let width = linear.start[group + 1] - linear.start[group];
    let shape = root.child(groupTypes[group]).child(width);
    for (let use = uses.start[group], end = uses.start[group + 1]; use < end && width <= MAX_WIDTH; use++) {
      const type = elementTypes[uses.items[use]];
      width += widths[type];
      shape = shape.child(type);
    }
    if (width > MAX_WIDTH) tooWide.push(k);
    else if (shape.members.push(k) === 1) shapes.push(shape);
    shape.width = width;
  }
  const isNarrow = ({ members, width }: Shape): boolean =>
    width <= MAX_NONLINEAR_VARIABLES ||
    groupTypes[groups[members[0]]] === TRIVIAL ||
    (members.length >= COMMON && hasFewVariables(model, pick(groups, new Int32Array(members))));
  const narrow = new Set(shapes.filter(isNarrow));
  return {
    shapes: [...narrow],
    tooWide: tooWide.concat(shapes.flatMap((shape) => (narrow.has(shape) ? [] : shape.members))),
  };
}

/** For groups of one shape. A variable counts once where each group repeats it alike, as the parts of a stencil do. */
function hasFewVariables(
  { groups: { linear, elements: uses }, elements: { variables } }: Model,
  groups: Int32Array,
): boolean {
  const known = new Columns();
  const distinct = new Set<Int32Array>();
  const fits = ({ start, items }: Ragged<Int32Array>, lists: Int32Array): boolean => {
    const first = pick(start, lists);
    for (let k = 0; k < lengthAt(start, lists[0]); k++) {
      if (distinct.add(known.intern(pick(items, first, k))).size > MAX_NONLINEAR_VARIABLES) return false;
    }
    return true;
  };
  const firstUse = pick(uses.start, groups);
  const elementsFit = (_: number, k: number): boolean => fits(variables, pick(uses.items, firstUse, k));
  return fits(linear, groups) && sequence(lengthAt(uses.start, groups[0])).every(elementsFit);
}

function worthFusing(shapes: readonly Shape[]): Set<Shape> {
  const candidates = shapes.length <= FEW_SHAPES ? shapes : shapes.filter(({ members }) => members.length >= COMMON);
  return new Set(candidates.toSorted((a, b) => b.members.length - a.members.length).slice(0, MAX_FUSED_SHAPES));
}

function lengthAt(start: Int32Array, list: number): number {
  return start[list + 1] - start[list];
}
