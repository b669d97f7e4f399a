import { Graph } from '../../../graph/graph.js';
import { argumentsOf, type Node } from '../../../graph/node.js';
import { dependentNodes, rebuild } from '../../../graph/walk.js';
import { costOf } from '../loops/cost.js';
import { nodesOf, sourcesOf, type Loop, type Region, type Reset, type Pass, type Store } from '../loops/plan.js';

/** A value cheaper than this, in multiplications, is computed again sooner than stored and loaded. */
const WORTH_SAVING = 2;
/** A shorter loop does not repay being made into two. */
const MIN_ITERATIONS = 16;

export interface Phases {
  /** The work that does not depend on the inputs in question. */
  readonly early: Pass[];
  /** The rest, which can be repeated for new values of those inputs. */
  readonly late: Pass[];
}

/**
 * Takes all that does not depend on `inputs` out of the passes. It thus hoists what depends only on parameters,
 * computes constant matrix entries once, and prepares Hessian products at a fixed point.
 */
export function split(passes: readonly Pass[], inputs: readonly Region[]): Phases {
  const varying = varyingRegions(passes, inputs);
  const early: Pass[] = [];
  const late: Pass[] = [];

  // Fixed contributions to a varying sum are added up once, in the template that each run starts from.
  const templates = new Map<Region, Region>();
  const templateOf = (region: Region): Region => {
    let template = templates.get(region);
    if (!template) {
      templates.set(region, (template = { length: region.length }));
      const reset = passes.find((pass) => pass.kind === 'reset' && pass.target === region) as Reset;
      early.unshift({ ...reset, target: template });
    }
    return template;
  };

  for (const pass of passes) {
    if (pass.kind === 'loop') {
      const [before, after] = splitLoop(pass, varying, templateOf);
      if (before.stores.length) early.push(before);
      if (after.stores.length) late.push(after);
    } else {
      (varying.has(pass.target) ? late : early).push(pass);
    }
  }
  const fromTemplate = (pass: Pass): Pass =>
    pass.kind === 'reset' && templates.has(pass.target) ? { ...pass, from: templates.get(pass.target) } : pass;
  return { early, late: late.map(fromTemplate) };
}

function varyingRegions(passes: readonly Pass[], inputs: readonly Region[]): Set<Region> {
  const varying = new Set(inputs);
  for (const pass of passes) {
    if (pass.kind !== 'loop' && sourcesOf(pass).some((source) => varying.has(source))) varying.add(pass.target);
    if (pass.kind !== 'loop') continue;
    const changes = varyingNodes(pass, varying);
    for (const { region, value } of pass.stores) if (changes(value)) varying.add(region);
  }
  return varying;
}

function varyingNodes(loop: Loop, regions: ReadonlySet<Region>): (node: Node) => boolean {
  if (loop.count < MIN_ITERATIONS) return () => true;
  const values = loop.stores.map((store) => store.value);
  const nodes = dependentNodes(values, ({ index }) => regions.has(loop.loads[index].region));
  return (node) => nodes.has(node);
}

function splitLoop(loop: Loop, varying: ReadonlySet<Region>, templateOf: (region: Region) => Region): [Loop, Loop] {
  const changes = varyingNodes(loop, varying);
  const before: Store[] = [];
  const after: Store[] = [];
  for (const store of loop.stores) {
    if (changes(store.value)) after.push(store);
    else before.push(varying.has(store.region) ? { ...store, region: templateOf(store.region) } : store);
  }

  const saved = nodesToSave(after, changes);
  const loads = [...loop.loads];
  const graph = new Graph();
  const rewritten = new Map<Node, Node>();
  const rewrite = (node: Node): Node => rewritten.get(node) ?? node;
  for (const node of saved.size ? nodesOf({ stores: after }) : []) {
    if (saved.has(node)) {
      const region = { length: loop.count };
      before.push({ region, value: node, adds: false });
      rewritten.set(node, graph.variable(loads.push({ region }) - 1));
    } else {
      rewritten.set(node, rebuild(graph, node, argumentsOf(node).map(rewrite)));
    }
  }
  return [
    { ...loop, stores: before },
    { ...loop, loads, stores: after.map((store) => ({ ...store, value: rewrite(store.value) })) },
  ];
}

/** The fixed nodes that varying ones use, and that cost more to compute than to load. */
function nodesToSave(stores: readonly Store[], changes: (node: Node) => boolean): Set<Node> {
  const order = nodesOf({ stores });
  const costs = new Map<Node, number>();
  for (const node of order) {
    if (changes(node)) continue;
    const cost = argumentsOf(node).reduce((total, arg) => total + (costs.get(arg) ?? 0), costOf(node));
    costs.set(node, Math.min(cost, WORTH_SAVING));
  }

  const needed = new Set(stores.map((store) => store.value));
  const saved = new Set<Node>();
  for (const node of order.reverse()) {
    if (!needed.has(node)) continue;
    // Regions hold numbers, so a fixed condition is tested again, on saved operands.
    if (costs.get(node) === WORTH_SAVING && node.type !== 'logical' && costOf(node) > 0) saved.add(node);
    else for (const arg of argumentsOf(node)) needed.add(arg);
  }
  return saved;
}
