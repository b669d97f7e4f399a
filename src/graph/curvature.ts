/**
 * The Hessian of F(a) holds F″·∇a∇aᵀ. Where a is a sum of exponentials, F″ can underflow or overflow although that
 * product is of ordinary size: for F = log it is −1/a². So it is formed as (F″·s²)·(∇a/s)(∇a/s)ᵀ, with s as large as a.
 */
import { exponentialNodes } from './adjoint.js';
import type { Algebra } from './algebra.js';
import { gradient } from './differentiate.js';
import { match, type Node } from './node.js';
import type { Maths } from './operations.js';
import { dependentNodes, topologicalOrder } from './walk.js';

/** s, from a and F′. It is 1, and changes no rounding, unless a is huge, or is tiny and F′ is huge. */
export function curvatureScale<T>({ abs, and, gt, lt, or, select }: Maths<T>, a: T, slope: T): T {
  const isTiny = and(and(lt(abs(a), 1e-100), gt(abs(a), 1e-300)), gt(abs(slope), 1e50));
  return select(or(gt(abs(a), 1e100), isTiny), abs(a), 1);
}

/** F″·s² and 1/s, from F′ as a function of variable 0. Undefined if F′ divides by nothing that varies. */
export function scaledCurvature(g: Algebra, slope: Node): { curvature: Node; reciprocal: Node } | undefined {
  const order = topologicalOrder([slope]);
  const varying = dependentNodes([slope]);
  if (!order.some((node) => varying.has(match(node, 'div')?.[1] as Node))) return undefined;
  const scale = g.apply('detach', curvatureScale(g.maths, g.variable(0), slope));
  const [scaledOnce] = gradient(g, g.mul(slope, scale), 1);
  return { curvature: g.mul(scaledOnce, scale), reciprocal: g.div(g.one, scale) };
}

/** Whether a function can be huge or tiny at ordinary values of its variables. */
export function isExponential(value: Node): boolean {
  const varying = dependentNodes([value]);
  return exponentialNodes(topologicalOrder([value]), (node) => varying.has(node)).has(value);
}
