import { listAt, weightedAt, type Weighted } from '../model/lists.js';
import type { Elements, Groups, Ragged, SparseRows } from '../model/model.js';

// A model keeps its elements and groups by columns. Transformations are easier to write a row at a time.

export interface Element {
  readonly type: number;
  readonly variables: readonly number[];
  readonly parameters: readonly number[];
}

export interface Group {
  readonly type: number;
  readonly parameters: readonly number[];
  readonly linear: readonly Weighted[];
  readonly elements: readonly Weighted[];
  readonly constant: number;
  readonly scale: number;
}

/** A model may build its names on first use, so they are passed on unread. */
type Name = () => string;

export function elementAt({ type, variables, parameters }: Elements, i: number): Element {
  return { type: type[i], variables: [...listAt(variables, i)], parameters: [...listAt(parameters, i)] };
}

export function groupAt(groups: Groups, i: number): Group {
  return {
    type: groups.type[i],
    parameters: [...listAt(groups.parameters, i)],
    linear: weightedAt(groups.linear, i),
    elements: weightedAt(groups.elements, i),
    constant: groups.constant[i],
    scale: groups.scale[i],
  };
}

export class ElementTable {
  readonly #names: Name[] = [];
  readonly #types: number[] = [];
  readonly #variables = new Lists();
  readonly #parameters = new Lists();

  /** Returns the new element's index. */
  add(element: Element, name: Name): number {
    this.#types.push(element.type);
    this.#variables.add(element.variables);
    this.#parameters.add(element.parameters);
    return this.#names.push(name) - 1;
  }

  build(): Elements {
    return withNames(this.#names, {
      type: Int32Array.from(this.#types),
      variables: this.#variables.integers(),
      parameters: this.#parameters.reals(),
    });
  }
}

export class GroupTable {
  readonly #names: Name[] = [];
  readonly #types: number[] = [];
  readonly #parameters = new Lists();
  readonly #linear = new WeightedLists();
  readonly #elements = new WeightedLists();
  readonly #constants: number[] = [];
  readonly #scales: number[] = [];

  get count(): number {
    return this.#names.length;
  }

  /** Returns the new group's index. */
  add(group: Group, name: Name): number {
    this.#types.push(group.type);
    this.#parameters.add(group.parameters);
    this.#linear.add(group.linear);
    this.#elements.add(group.elements);
    this.#constants.push(group.constant);
    this.#scales.push(group.scale);
    return this.#names.push(name) - 1;
  }

  build(): Groups {
    return withNames(this.#names, {
      type: Int32Array.from(this.#types),
      parameters: this.#parameters.reals(),
      linear: this.#linear.build(),
      elements: this.#elements.build(),
      constant: Float64Array.from(this.#constants),
      scale: Float64Array.from(this.#scales),
    });
  }
}

class Lists {
  readonly #start = [0];
  readonly #items: number[] = [];

  add(list: readonly number[]): void {
    for (const item of list) this.#items.push(item);
    this.#start.push(this.#items.length);
  }

  integers(): Ragged<Int32Array> {
    return { start: Int32Array.from(this.#start), items: Int32Array.from(this.#items) };
  }

  reals(): Ragged<Float64Array> {
    return { start: Int32Array.from(this.#start), items: Float64Array.from(this.#items) };
  }
}

class WeightedLists {
  readonly #indices = new Lists();
  readonly #weights: number[] = [];

  add(terms: readonly Weighted[]): void {
    this.#indices.add(terms.map((term) => term.index));
    for (const term of terms) this.#weights.push(term.weight);
  }

  build(): SparseRows {
    return { ...this.#indices.integers(), weights: Float64Array.from(this.#weights) };
  }
}

function withNames<Columns>(names: readonly Name[], columns: Columns): Columns & Pick<Groups, 'count' | 'names'> {
  let built: string[] | undefined;
  return {
    ...columns,
    count: names.length,
    get names() {
      return (built ??= names.map((name) => name()));
    },
  };
}
