/**
 * Kinks that switch on the same quantity must take the same side where it is zero. Otherwise a smooth function that is
 * put together from them, such as max(0, x) + log(1 + exp(−|x|)), gets a slope there that it has on neither side.
 */
import { fingerprint, orientation, SAMPLE_COUNT, sampleInput, sampler } from './fingerprint.js';
import { Graph } from './graph.js';
import { argumentsOf, type Application, type Node } from './node.js';
import type { OperationName } from './operations.js';
import { steepNodes } from './steep.js';
import { dependentNodes, foldGraph, topologicalOrder, withArguments } from './walk.js';

export interface Kink {
  readonly node: Application;
  /** For a conditional, the comparison in its test. */
  readonly comparison?: Application;
  /** It switches where this is zero. */
  readonly quantity: Node;
  /** There, it acts as it does where the quantity has this sign. */
  readonly side: 1 | -1;
  readonly firmness: number;
}

/**
 * The firmest kink on a quantity chooses the side for all, and the first of several. A conditional can follow only
 * where its branches meet, and a fixed kink never does.
 */
const FIRMNESS = { free: 0, conditional: 1, fixed: 2 };

/** Each comparison's side, and the comparison that differs from it only at a tie. */
const COMPARISONS: Readonly<Partial<Record<OperationName, [side: 1 | -1, twin: OperationName]>>> = {
  ge: [1, 'gt'],
  lt: [1, 'le'],
  gt: [-1, 'ge'],
  le: [-1, 'lt'],
};
const CONNECTIVES: ReadonlySet<OperationName> = new Set(['not', 'and', 'or', 'eqv']);
const KINKED: ReadonlySet<OperationName> = new Set(['abs', 'sign', 'min', 'max', 'select']);

export function kinksOf(value: Node): Kink[] {
  const order = topologicalOrder([value]);
  const candidates = order.filter(
    (node): node is Application => node.kind === 'operation' && node.type === 'real' && KINKED.has(node.operation),
  );
  if (!candidates.length) return [];
  const g = new Graph();
  const [varying, steep] = [dependentNodes([value]), steepNodes(order)];

  function kinksAt(node: Application): Kink[] {
    const [a, b, c] = node.args;
    const free = (quantity: Node, side: 1 | -1): Kink => ({ node, quantity, side, firmness: FIRMNESS.free });
    if (node.operation === 'abs') return [free(a, 1)];
    if (node.operation === 'sign') return [free(a, 1), { ...free(b, 1), firmness: FIRMNESS.fixed }];
    if (node.operation !== 'select') return [free(g.sub(a, b), node.operation === 'max' ? 1 : -1)];
    // A test in front of a root is there to keep its infinite slope out.
    const firmness = steep.has(b) || steep.has(c) ? FIRMNESS.fixed : FIRMNESS.conditional;
    return comparisonsIn(a).map((comparison) => ({
      node,
      comparison,
      quantity: g.sub(comparison.args[0], comparison.args[1]),
      side: COMPARISONS[comparison.operation]?.[0] ?? 1,
      firmness,
    }));
  }
  const varies = ({ quantity }: Kink): boolean =>
    [quantity, ...argumentsOf(quantity)].some((part) => varying.has(part));
  return candidates.flatMap(kinksAt).filter(varies);
}

/** A test and the tests that it joins, as far as this many. That keeps the time linear where long tests are shared. */
const MAX_PARTS = 64;

function partsOf(test: Node): Node[] {
  const parts = new Set([test]);
  for (const part of parts) {
    const joins = part.kind === 'operation' && CONNECTIVES.has(part.operation) && parts.size < MAX_PARTS;
    if (joins) for (const arg of part.args) parts.add(arg);
  }
  return [...parts];
}

function comparisonsIn(test: Node): Application[] {
  return partsOf(test).filter(
    (part): part is Application => part.kind === 'operation' && part.operation in COMPARISONS,
  );
}

/** Gathers kinks, each with its quantity's values at the sample points, and says which must change sides. */
export class Sides {
  private readonly keys: number[] = [];
  private readonly directions: number[] = [];
  private readonly firmness: number[] = [];
  /** For each key, the number of the kink that chooses. */
  private readonly choosers = new Map<number, number>();

  /** Kinks are numbered from 0 as they are added. Those of different scopes have no bearing on each other. */
  add(kink: Kink, first: number, second: number, third: number, scope = 0): void {
    // A fingerprint lies between −5 and 5.
    const key = fingerprint(first, second, third) + 10 * scope;
    const chooser = this.choosers.get(key);
    if (chooser === undefined || this.firmness[chooser] < kink.firmness) this.choosers.set(key, this.keys.length);
    this.keys.push(key);
    this.directions.push(kink.side * orientation(first, third));
    this.firmness.push(kink.firmness);
  }

  mustTurn(number: number): boolean {
    const key = this.keys[number];
    if (Number.isNaN(key) || this.firmness[number] === FIRMNESS.fixed) return false;
    return this.directions[number] !== this.directions[this.choosers.get(key) as number];
  }
}

/** The same function with the same values, in which the given kinks take the other side at a tie. */
export function withKinksTurned(g: Graph, value: Node, kinks: readonly Kink[]): Node {
  if (!kinks.length) return value;
  const turned = new Map<Node, Kink[]>();
  for (const kink of kinks) turned.set(kink.node, [...(turned.get(kink.node) ?? []), kink]);

  return foldGraph<Node>([value], (node, args) => {
    const here = turned.get(node);
    if (!here) return withArguments(g, node, args);
    const { operation } = here[0].node;
    const [a, b, c] = args;
    if (operation === 'min' || operation === 'max') return g.apply(operation, b, a);
    if (operation !== 'select') return g.apply(operation, g.neg(a), ...args.slice(1));
    const test = withTwins(g, here[0].node.args[0], new Set(here.map((kink) => kink.comparison)));
    return g.select(g.select(g.apply('eq', b, c), test, a), b, c);
  })[0];
}

function withTwins(g: Graph, test: Node, comparisons: ReadonlySet<Node | undefined>): Node {
  return foldGraph<Node>([test], (node, args) => {
    const twin = node.kind === 'operation' && comparisons.has(node) ? COMPARISONS[node.operation]?.[1] : undefined;
    return twin ? g.apply(twin, ...args) : withArguments(g, node, args);
  })[0];
}

/** The same function, with its kinks in agreement for all values of its parameters. */
export function alignKinks(g: Graph, value: Node): Node {
  const kinks = kinksOf(value);
  if (kinks.length < 2) return value;
  const quantities = kinks.map((kink) => kink.quantity);
  const sample = sampler(quantities);
  const length = topologicalOrder(quantities).reduce(
    (most, node) => Math.max(most, 'index' in node ? node.index + 1 : 0),
    0,
  );
  const [first, second, third] = Array.from({ length: SAMPLE_COUNT }, (_, point) => {
    const inputs = (offset: number): number[] => Array.from({ length }, (_, k) => sampleInput(offset + k, point));
    return sample(inputs(0), inputs(length)).slice();
  });
  const sides = new Sides();
  kinks.forEach((kink, k) => sides.add(kink, first[k], second[k], third[k]));
  const turning = kinks.filter((_, k) => sides.mustTurn(k));
  return withKinksTurned(g, value, turning);
}
