import { match, type Node } from '../../graph/node.js';
import type { Area } from '../../graph/procedure.js';
import { decline } from '../analyse/decline.js';
import type { Path } from './path.js';
import type { Value, Values } from './values.js';

/** The longest array of which an unknown element may be read. Each element is one more choice. */
const MAX_CHOICES = 2000;

/** The cells from `start` + `shift` up to `end`. The shift is the part of an address that is unknown. */
export interface Span {
  readonly area: Area;
  readonly start: number;
  readonly shift?: Node;
  readonly end: number;
}

/** Reads and writes array elements whose subscripts may be unknown, as they are when an element's parameter is one. */
export class Addressing {
  /**
   * An array that is written at an unknown address must from then on be used at known distances from it, as when each
   * element has its own slice of a work array. The slice is then an area of its own.
   */
  private readonly slices = new Map<Area, { readonly shift: Node; readonly area: Area; readonly origin: number }>();

  constructor(private readonly values: Values) {}

  /** The span from an element of `whole` onwards. */
  onwards(whole: Span, offset: Value): Span {
    const { values } = this;
    const { area, end } = whole;
    if (typeof offset === 'number' && !whole.shift) {
      return { area, start: offset >= 0 ? Math.min(whole.start + offset, end) : end, end };
    }
    const { known, unknown } = this.split(values.apply('add', 'integer', whole.shift ?? 0, offset));
    const start = whole.start + known;
    values.assume(values.apply('ge', 'integer', offset, 0));
    values.assume(values.apply('lt', 'integer', unknown ?? 0, end - start));
    return { area, start, shift: unknown, end };
  }

  /** `whole` is the variable of which `at` is a part. */
  read(path: Path, at: Span, whole: Span): Value | undefined {
    const { values } = this;
    const { area, start, shift } = inside(at);
    const slice = this.sliceOf(at);
    if (slice) {
      const value = path.read(slice.area)[start - slice.origin];
      return values.isSet(value) ? value : decline('it reads beside what it has written');
    }
    if (!shift) return path.read(area)[start];

    const cells = path.read(area);
    const first = whole.shift ? 0 : whole.start;
    if (at.end - first > MAX_CHOICES) decline('it reads an unknown element of a long array');
    let value: Value | undefined;
    for (let k = first; k < at.end; k++) {
      const isHere = values.apply('eq', 'integer', shift, k - start) as Node;
      if (!values.isSet(cells[k])) values.assume(values.apply('not', 'logical', isHere));
      else value = value === undefined ? cells[k] : values.select(isHere, area.type, cells[k], value);
    }
    return value;
  }

  write(path: Path, at: Span, value: Value | undefined): void {
    const { area, start, shift } = inside(at);
    if (shift && !this.slices.has(area))
      this.slices.set(area, { shift, area: { ...area, size: 0, data: [] }, origin: start });
    const slice = this.sliceOf(at);
    if (slice && start < slice.origin) decline('it writes before its slice of an array');
    path.write(slice?.area ?? area, start - (slice?.origin ?? 0), value);
  }

  isSliced(area: Area): boolean {
    return this.slices.has(area);
  }

  private sliceOf({ area, shift }: Span): { area: Area; origin: number } | undefined {
    const slice = this.slices.get(area);
    return !slice || slice.shift === shift ? slice : decline('two unknown addresses may be the same');
  }

  /** A sum, as its known terms and the rest. */
  private split(sum: Value): { known: number; unknown?: Node } {
    if (typeof sum === 'number') return { known: sum };
    if (sum.kind === 'constant') return { known: sum.value };
    const terms = match(sum, 'add');
    if (!terms) return { known: 0, unknown: sum };
    const [a, b] = terms.map((term) => this.split(term));
    const unknown = a.unknown && b.unknown ? this.values.graph.add(a.unknown, b.unknown) : (a.unknown ?? b.unknown);
    return { known: a.known + b.known, unknown };
  }
}

function inside(span: Span): Span {
  return span.shift || span.start < span.end ? span : decline('an element is outside its array');
}
