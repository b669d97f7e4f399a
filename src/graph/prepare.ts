import type { Algebra } from './algebra.js';
import { alignKinks } from './kinks.js';
import { mergePowers } from './merge-powers.js';
import type { Node } from './node.js';

/** The form of a function that is differentiated. It is the function itself unless that has roots or several kinks. */
export function forDifferentiation(g: Algebra, value: Node): Node {
  return alignKinks(g, mergePowers(g, value));
}
