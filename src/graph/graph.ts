import type { ExternalFunction, Node, ValueType } from './node.js';
import { mathsOf, OPERATIONS, type Maths, type OperationName } from './operations.js';

/** Decimal literals of up to this many significant digits survive a round trip through a double. */
const DOUBLE_DIGITS = 15;

/** A map holds fewer entries than this, so two ids fit in one double. */
const MAX_IDS = 2 ** 26;

/**
 * Builds nodes exactly as asked, and interns them: equal expressions are one object.
 * Nodes are plain immutable data, and those of another graph are valid arguments.
 */
export class Graph {
  private readonly nodes = new Map<string, Node>();
  /** Most nodes are found in these, by numbers, which is several times faster than by a string. */
  private readonly reals = new Map<number, Node>();
  private readonly applications = new Map<OperationName, Map<number | string, Node>>();
  private readonly ids = new Map<Node | ExternalFunction, number>();
  readonly zero: Node = this.constant(0);
  readonly one: Node = this.constant(1);
  private knownMaths?: Maths<Node>;

  /** Every operation as a function, which also takes plain numbers. */
  get maths(): Maths<Node> {
    return (this.knownMaths ??= mathsOf(
      (operation, args) => this.apply(operation, ...args),
      (value) => this.constant(value),
    ));
  }

  constant(value: number, type: ValueType = 'real', digits?: string): Node {
    const kept = digits !== undefined && significantDigits(digits) > DOUBLE_DIGITS ? { digits } : undefined;
    // A map takes −0 for 0.
    if (type === 'real' && !kept && value !== 0) {
      let real = this.reals.get(value);
      if (!real) this.reals.set(value, (real = { kind: 'constant', type, value }));
      return real;
    }
    const key = `${type} ${Object.is(value, -0) ? '-0' : value} ${kept?.digits}`;
    return this.intern(key, { kind: 'constant', type, value, ...kept });
  }

  variable(index: number): Node {
    return this.intern(`variable ${index}`, { kind: 'variable', type: 'real', index });
  }

  parameter(index: number): Node {
    return this.intern(`parameter ${index}`, { kind: 'parameter', type: 'real', index });
  }

  /** Throws a TypeError when the arguments do not suit the operation; front ends ask `resultType` first. */
  apply(operation: OperationName, ...args: Node[]): Node {
    let applications = this.applications.get(operation);
    if (!applications) this.applications.set(operation, (applications = new Map()));
    const [a, b] = args;
    const key =
      args.length === 1 ? -1 - this.id(a) : args.length === 2 ? this.id(a) + this.id(b) * MAX_IDS : this.key(args);
    let node = applications.get(key);
    if (!node) {
      const types = args.map((arg) => arg.type);
      const type = resultType(operation, types);
      if (!type) throw new TypeError(`${operation} cannot take (${types.join(', ')})`);
      applications.set(key, (node = { kind: 'operation', type, operation, args }));
    }
    return node;
  }

  call(external: ExternalFunction, args: readonly Node[], partials: readonly number[] = []): Node {
    const key = `call ${this.id(external)} ${partials.join()}(${this.key(args)})`;
    return this.intern(key, { kind: 'call', type: 'real', external, partials, args });
  }

  neg(a: Node): Node {
    return this.apply('neg', a);
  }

  add(a: Node, b: Node): Node {
    return this.apply('add', a, b);
  }

  sub(a: Node, b: Node): Node {
    return this.apply('sub', a, b);
  }

  mul(a: Node, b: Node): Node {
    return this.apply('mul', a, b);
  }

  div(a: Node, b: Node): Node {
    return this.apply('div', a, b);
  }

  select(test: Node, whenTrue: Node, whenFalse: Node): Node {
    return this.apply('select', test, whenTrue, whenFalse);
  }

  sum(terms: readonly Node[]): Node {
    return terms.length ? terms.reduce((total, term) => this.add(total, term)) : this.zero;
  }

  /** A number that is stable for the life of this graph, and so can order nodes. */
  protected id(item: Node | ExternalFunction): number {
    let id = this.ids.get(item);
    if (id === undefined) this.ids.set(item, (id = this.ids.size));
    return id;
  }

  private key(args: readonly Node[]): string {
    return args.map((arg) => this.id(arg)).join();
  }

  private intern(key: string, node: Node): Node {
    const known = this.nodes.get(key);
    if (known) return known;
    this.nodes.set(key, node);
    return node;
  }
}

/** The type of an operation's result, or undefined if it cannot take such arguments. */
export function resultType(operation: OperationName, types: readonly ValueType[]): ValueType | undefined {
  const { arity, typing } = OPERATIONS[operation];
  if (types.length !== arity) return undefined;
  if (typing === 'choice' && types[0] !== 'logical') return undefined;
  const operands = typing === 'choice' ? types.slice(1) : types;
  if (operands.every((type) => type === 'logical')) {
    return typing === 'logical' || typing === 'choice' ? 'logical' : undefined;
  }
  if (typing === 'logical' || operands.includes('logical')) return undefined;
  if (typing === 'comparison') return 'logical';
  if (typing === 'real' || typing === 'integer') return typing;
  return operands.includes('real') ? 'real' : 'integer';
}

function significantDigits(literal: string): number {
  return literal.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length;
}
