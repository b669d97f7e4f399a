import { Algebra } from '../../graph/algebra.js';
import { decompose } from '../../graph/decompose.js';
import { Graph } from '../../graph/graph.js';
import { mergePowers } from '../../graph/merge-powers.js';
import type { Node } from '../../graph/node.js';
import { dependentNodes, foldGraph, rebuild } from '../../graph/walk.js';
import { CutegradError } from '../../model/errors.js';
import { BUILDERS } from './expression.js';

/** A type's function in the operations that AMPL has. The solver differentiates it as it stands. */
export function inAmplOperations(value: Node): Node {
  const g = new Graph();
  const not = (test: Node): Node => g.apply('not', test);
  const eitherOf = (test: Node, whenTrue: Node, whenFalse: Node): Node =>
    g.apply('or', g.apply('and', test, whenTrue), g.apply('and', not(test), whenFalse));
  const truncated = (a: Node): Node => g.select(g.apply('lt', a, g.zero), g.apply('ceil', a), g.apply('floor', a));

  const roots = decompose(g, [mergePowers(new Algebra(), value)], BUILDERS);
  const varying = dependentNodes(roots);
  const [result] = foldGraph<Node>(roots, (node, args) => {
    if (node.kind === 'call') {
      throw new CutegradError(`it calls external code (${node.external.name}), which cannot be written as formulas`);
    }
    const operation = node.kind === 'operation' ? node.operation : undefined;
    const [a, b, c] = args;
    if (operation === 'sign')
      return g.mul(g.select(g.apply('lt', b, g.zero), g.constant(-1), g.one), g.apply('abs', a));
    // AMPL has these four, but ASL's Hessian code crashes on the first two and can be wrong for the others.
    if (operation === 'trunc') return truncated(a);
    if (operation === 'quotient') return truncated(g.div(a, b));
    if (operation === 'min' || operation === 'max')
      return g.select(g.apply(operation === 'min' ? 'le' : 'ge', a, b), a, b);
    // The second edition of ASL has wrong second derivatives for its own remainder.
    if (operation === 'mod' && varying.has(node)) return g.sub(a, g.mul(b, truncated(g.div(a, b))));
    if (operation === 'eqv') return eitherOf(a, b, not(b));
    if (operation === 'select' && node.type === 'logical') return eitherOf(a, b, c);
    // A square names its argument once, which lets a solver see a sum of squares as one.
    if (operation === 'mul' && a === b) return g.apply('pow', a, g.constant(2));
    return rebuild(g, node, args);
  });
  return result;
}
