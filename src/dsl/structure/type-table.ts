import { Graph } from '../../graph/graph.js';
import { membersByType } from '../../model/lists.js';
import { TRIVIAL, type FunctionType, type Ragged } from '../../model/model.js';
import { checkDistinct } from '../arguments.js';
import { datumOf } from '../family.js';
import { isLogical, lower } from '../lower.js';
import { PostOrder } from '../post-order.js';
import { isConstant, varies, type DeclaredType, type Operator, type Term } from '../term.js';
import { NumberList } from './rows.js';
import { Trie } from './trie.js';
import { withZeroFactorsGuarded } from './zero-factors.js';

/** What the terms that differ only in their variables and constants have in common. */
interface Shape {
  readonly index: number;
  /** The user's own type, or else the first instance's terms, arguments first. */
  readonly source: DeclaredType | { readonly terms: readonly Term[]; readonly argument: Term | undefined };
  /** The constants of the first instance. */
  readonly constants: readonly number[];
  /** Which constants are parameters, because they differ between instances. */
  readonly differs: boolean[];
}

type Entry = Trie<Operator | 'parameter' | number, Shape>;

const isDatum = (term: Term): boolean => isConstant(term) && !isLogical(term);

/** Sorts the functions of elements, or of groups, into types. */
export class TypeTable {
  private readonly shapes: Shape[] = [];
  /** A key lists a term's nodes, arguments first: each one's operator, exponent and arguments' positions. */
  private readonly shapesByKey: Entry = new Trie();
  private readonly order = new PostOrder();
  private readonly instances: (Shape | undefined)[] = [];
  /** Every constant of every instance. */
  private readonly constants: NumberList;

  constructor(
    private readonly kind: 'element' | 'group',
    limit: number,
  ) {
    this.constants = new NumberList(Float64Array, limit);
  }

  get count(): number {
    return this.instances.length;
  }

  addTrivial(): void {
    this.instances.push(undefined);
  }

  /** Adds `root` as a function of `argument`, or else of its variables, whose indices it then appends to `bound`. */
  add(root: Term, argument: Term | undefined, bound?: NumberList<Int32Array>): void {
    const first = this.constants.length;
    const declared = this.directUse(root, argument);
    const entry = declared ? this.readDeclared(root, declared, bound) : this.read(root, argument, bound);
    entry.value ??= this.newShape(declared ?? { terms: this.order.toArray(), argument }, first);
    this.addInstance(entry.value, first);
  }

  /** What adds any member of a family, whose formula is read only once. */
  adderOfMembers(formula: Term, argument: Term): (member: number) => void {
    const { length } = this.constants;
    const entry = this.read(formula, argument);
    this.constants.length = length;
    const terms = this.order.toArray();
    const data = terms.filter(isDatum);
    return (member) => {
      const first = this.constants.length;
      for (let k = 0; k < data.length; k++) this.constants.push(datumOf(data[k], member));
      this.addInstance((entry.value ??= this.newShape({ terms, argument }, first)), first);
    };
  }

  finish(): { types: FunctionType[]; type: Int32Array; parameters: Ragged<Float64Array> } {
    const declaredNames = this.shapes.flatMap(({ source }) => ('name' in source ? [source.name] : []));
    checkDistinct(declaredNames, `${this.kind} types`);
    let serial = 0;
    const freshName = (): string => {
      const name = (this.kind === 'element' ? 'E' : 'G') + ++serial;
      return declaredNames.includes(name) ? freshName() : name;
    };
    const type = new Int32Array(this.instances.map((shape) => shape?.index ?? TRIVIAL));
    const parameters = this.parameters();
    const written = this.shapes.map((shape) => typeOf(shape, freshName));
    const types = membersByType(written, type).map((each) =>
      withZeroFactorsGuarded(each.type, each.members, parameters),
    );
    return { types, type, parameters };
  }

  /** The declared type of which `root` is an instance as it stands. Any other use of one is written out in place. */
  private directUse(root: Term, argument: Term | undefined): DeclaredType | undefined {
    const { operator } = root;
    if (typeof operator !== 'object' || operator.kind !== this.kind) return undefined;
    return !argument || argument === root.arg(0) ? operator : undefined;
  }

  private readDeclared({ args }: Term, type: DeclaredType, bound?: NumberList<Int32Array>): Entry {
    args.forEach((arg, k) => (k < type.variables.length ? bound : this.constants)?.push(arg.value));
    return this.shapesByKey.follow(type);
  }

  private read(root: Term, argument: Term | undefined, bound?: NumberList<Int32Array>): Entry {
    const order = this.order.clear();
    if (argument) order.walk(argument, () => false);
    order.walk(root);

    let entry = this.shapesByKey;
    for (let position = 0; position < order.length; position++) {
      const term = order.at(position);
      if (term === argument || term.operator === 'variable') {
        bound?.push(term.value);
        entry = entry.follow(term === argument || varies(term) ? 'variable' : 'parameter');
      } else if (isDatum(term)) {
        this.constants.push(term.value);
        entry = entry.follow('constant');
      } else {
        entry = entry.follow(term.operator).follow(term.value);
        const arity = isConstant(term) ? 0 : term.arity;
        for (let k = 0; k < arity; k++) entry = entry.follow(order.positionOf(term.arg(k)));
      }
    }
    return entry;
  }

  private addInstance(shape: Shape, firstConstant: number): void {
    const { constants, differs } = shape;
    for (let k = 0; k < constants.length; k++)
      differs[k] ||= !Object.is(this.constants.values[firstConstant + k], constants[k]);
    this.instances.push(shape);
  }

  private newShape(source: Shape['source'], firstConstant: number): Shape {
    const constants = [...this.constants.values.subarray(firstConstant, this.constants.length)];
    // A declared type keeps all the parameters that it was declared with.
    const shape = { index: this.shapes.length, source, constants, differs: constants.map(() => 'name' in source) };
    this.shapes.push(shape);
    return shape;
  }

  private parameters(): Ragged<Float64Array> {
    const start = new Int32Array(this.count + 1);
    const items = new NumberList(Float64Array, Infinity);
    let next = 0;
    this.instances.forEach((shape, instance) => {
      for (const differs of shape?.differs ?? []) {
        if (differs) items.push(this.constants.values[next]);
        next++;
      }
      start[instance + 1] = items.length;
    });
    return { start, items: items.finish() };
  }
}

function typeOf({ source, constants, differs }: Shape, freshName: () => string): FunctionType {
  if ('name' in source) {
    const { name, variables, parameters, value } = source;
    return { name, variables, parameters, value };
  }
  const graph = new Graph();
  const variables: string[] = [];
  const parameters: string[] = [];
  const fresh = (names: string[], letter: string): number => names.push(letter + (names.length + 1)) - 1;
  let datum = -1;
  const value = lower(graph, source.terms, (term) => {
    if (term === source.argument || term.operator === 'variable') {
      const variable = graph.variable(fresh(variables, 'V'));
      return term === source.argument || varies(term) ? variable : graph.apply('detach', variable);
    }
    if (!isDatum(term)) return undefined;
    return differs[++datum] ? graph.parameter(fresh(parameters, 'P')) : graph.constant(constants[datum], 'real');
  });
  return { name: freshName(), variables, parameters, value };
}
