import {
  TRIVIAL,
  type ElementType,
  type FunctionType,
  type Model,
  type Ragged,
  type SparseRows,
} from '../../model/model.js';
import { Column } from '../../sif/setup/column.js';

/** The argument of a group: its linear terms by variable, its elements with their weights, and what is subtracted. */
export interface FlatSum {
  readonly linear: Map<number, number>;
  readonly elements: [element: number, weight: number][];
  constant: number;
}

export const emptySum = (): FlatSum => ({ linear: new Map(), elements: [], constant: 0 });

class Lists<Items extends Int32Array | Float64Array> {
  private readonly start = Column.ofIndices();

  constructor(private readonly items: Column<Items>) {
    this.start.push(0);
  }

  add(list: Iterable<number>): void {
    for (const item of list) this.items.push(item);
    this.start.push(this.items.length);
  }

  finish(): Ragged<Items> {
    return { start: this.start.toArray(), items: this.items.toArray() };
  }
}

class Rows {
  private readonly indices = new Lists(Column.ofIndices());
  private readonly weights = Column.ofReals();

  add(entries: Iterable<readonly [index: number, weight: number]>): void {
    const kept = [...entries].filter(([, weight]) => weight !== 0);
    this.indices.add(kept.map(([index]) => index));
    for (const [, weight] of kept) this.weights.push(weight);
  }

  finish(): SparseRows {
    return { ...this.indices.finish(), weights: this.weights.toArray() };
  }
}

/** The types of the elements or the groups, and their parameters. */
class Typed<Type> {
  readonly types = new Map<Type, number>();
  readonly type = Column.ofIndices();
  readonly parameters = new Lists(Column.ofReals());

  add(type: Type | undefined, parameters: Iterable<number>): number {
    if (type && !this.types.has(type)) this.types.set(type, this.types.size);
    this.type.push(type ? (this.types.get(type) as number) : TRIVIAL);
    this.parameters.add(parameters);
    return this.type.length - 1;
  }
}

/** Collects the elements and groups of a model that has no intermediates. */
export class FlatWriter {
  private readonly elements = new Typed<ElementType>();
  private readonly elementVariables = new Lists(Column.ofIndices());
  private readonly groups = new Typed<FunctionType>();
  private readonly names: string[] = [];
  private readonly linear = new Rows();
  private readonly uses = new Rows();
  private readonly constant = Column.ofReals();
  private readonly scale = Column.ofReals();

  addElement(type: ElementType, variables: Iterable<number>, parameters: Iterable<number>): number {
    this.elementVariables.add(variables);
    return this.elements.add(type, parameters);
  }

  addGroup(name: string, sum: FlatSum, scale: number, type?: FunctionType, parameters: Iterable<number> = []): number {
    this.names.push(name);
    this.linear.add(sum.linear);
    this.uses.add(sum.elements);
    this.constant.push(sum.constant);
    this.scale.push(scale);
    return this.groups.add(type, parameters);
  }

  finish(): Pick<Model, 'elementTypes' | 'elements' | 'groupTypes' | 'groups'> {
    const { elements, groups } = this;
    const count = elements.type.length;
    return {
      elementTypes: [...elements.types.keys()],
      elements: {
        count,
        names: Array.from({ length: count }, (_, k) => `element${k + 1}`),
        type: elements.type.toArray(),
        variables: this.elementVariables.finish(),
        parameters: elements.parameters.finish(),
      },
      groupTypes: [...groups.types.keys()],
      groups: {
        count: this.names.length,
        names: this.names,
        type: groups.type.toArray(),
        parameters: groups.parameters.finish(),
        linear: this.linear.finish(),
        elements: this.uses.finish(),
        constant: this.constant.toArray(),
        scale: this.scale.toArray(),
      },
    };
  }
}
