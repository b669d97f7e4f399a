import { Graph } from '../graph/graph.js';
import { interpolant, interpolate as lookUp } from '../graph/interpolate.js';
import { CutegradError } from '../model/errors.js';
import { describe } from './arguments.js';
import { data } from './data.js';
import { applyDeclared } from './declared.js';
import { realTerm } from './expression.js';
import { taking } from './extras.js';
import { elementwise, type Elementwise } from './operators.js';
import type { DeclaredType } from './term.js';

export interface InterpolationOptions {
  /** 'linear' by default. 'cubic' is the not-a-knot spline, which has two continuous derivatives. */
  readonly method?: 'linear' | 'cubic';
}

/** The function through the points (xs[k], ys[k]), whose end pieces go on beyond the table. Its uses share the table. */
export const interpolate = taking(
  3,
  'interpolate',
  (xs: Iterable<number>, ys: Iterable<number>, options: InterpolationOptions = {}): Elementwise<[x: 0]> => {
    const { method = 'linear', ...others } = options;
    if (
      Object.getPrototypeOf(options) !== Object.prototype &&
      (typeof options !== 'object' || Symbol.toStringTag in options)
    ) {
      throw new CutegradError(
        `interpolate(xs, ys, { method }) gives a function to call, and cannot take ${describe(options)}`,
      );
    }
    const [unknown] = Object.keys(others);
    if (unknown) throw new CutegradError(`interpolate() has no option ${unknown}. Its one option is method`);
    if (method !== 'linear' && method !== 'cubic') {
      throw new CutegradError(`The method of interpolate() must be 'linear' or 'cubic', not ${describe(method)}`);
    }

    const [knots, values] = [data('xs', xs).values, data('ys', ys).values];
    if (knots.length !== values.length || knots.length < 2) {
      throw new CutegradError(
        `interpolate() needs two lists of one length, at least 2, not ${knots.length} and ${values.length}`,
      );
    }
    const k = knots.findIndex((knot, place) => knot <= knots[place - 1]);
    if (k >= 0)
      throw new CutegradError(`interpolate() needs rising xs, but xs[${k}] is ${knots[k]}, after ${knots[k - 1]}`);

    const graph = new Graph();
    const value = lookUp(graph, interpolant(knots, values, method), graph.variable(0));
    const type: DeclaredType = { kind: 'function', name: 'interpolate', variables: ['x'], parameters: [], value };
    return elementwise('interpolate', 1, ([x]) => applyDeclared(type, realTerm(x), [])) as Elementwise<[x: 0]>;
  },
);
