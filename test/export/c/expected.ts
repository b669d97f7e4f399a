// What the probes should print, according to the library.
import type { Problem } from '../../../src/problem/problem.js';
import { gapBetween, type Line, type Probes } from './probes.js';

type Quantities = Record<string, ArrayLike<number>>;

/** The weight of the objective in the probes' "HJv". */
const WEIGHT = 0.75;

export const wave = (length: number, phase: number) =>
  Float64Array.from({ length }, (_, k) => Math.sin(1.7 * k + phase));

export const near = (x0: Float64Array, phase: number) =>
  wave(x0.length, phase).map((shift, j) => x0[j] + 0.01 * shift * (Math.abs(x0[j]) || 1));

function quantitiesAt({ n, m, nlp }: Problem, x: Float64Array, y: Float64Array, v: Float64Array): Quantities {
  const filled = (length: number, fill: (out: Float64Array) => unknown) => {
    const out = new Float64Array(length);
    fill(out);
    return out;
  };
  const [f, g, c] = [nlp.obj(x), filled(n, (out) => nlp.objGrad(x, out)), filled(m, (out) => nlp.cons(x, out))];
  const Jty = filled(n, (out) => nlp.jtprod(x, y, out));
  const [HLv, Hcv, HJv] = [1, 0, WEIGHT].map((weight) => filled(n, (out) => nlp.hprod(x, y, weight, v, out)));
  const [L, gL] = [c.reduce((sum, ci, i) => sum + y[i] * ci, f), g.map((gj, j) => gj + Jty[j])];
  return { f: [f], g, c, Jv: filled(m, (out) => nlp.jprod(x, v, out)), Jty, HLv, Hcv, HJv, L: [L], gL };
}

function missOf({ routine, quantity, values }: Line, expected: ArrayLike<number>, tolerance: number): string[] {
  const gap = gapBetween(values, expected);
  return gap <= tolerance ? [] : [`${routine} ${quantity} is off by ${gap}`];
}

/** Where the small interface differs from `nlp`. */
export function nlpMisses(problem: Problem, probes: Probes, points: Float64Array[], tolerance = 1e-12): string[] {
  const { n, m, nlp } = problem;
  const [y, v] = [wave(m, 3), wave(n, 4)];
  const [J, H] = [nlp.jacStructure(), nlp.hessStructure()];
  const exact: Record<string, ArrayLike<number | string>> = {
    ...{
      x0: problem.x0,
      y0: problem.y0,
      xl: problem.xlower,
      xu: problem.xupper,
      cl: problem.clower,
      cu: problem.cupper,
    },
    ...{ sizes: [n, m, nlp.nnzj, nlp.nnzh], j_rows: J.rows, j_cols: J.cols, h_rows: H.rows, h_cols: H.cols },
    ...{ xnames: problem.xnames, cnames: problem.cnames },
  };
  let [here, next]: [Quantities, number] = [{}, 0];
  const misses = probes.nlp(y, v, points).flatMap((line) => {
    const { routine, quantity } = line;
    if (quantity === 'point') here = quantitiesAt(problem, points[next++], y, v);
    if (!exact[quantity]) return quantity === 'point' ? [] : missOf(line, here[quantity], tolerance);
    const found = quantity.endsWith('names') ? line.words : line.values;
    return found.join() === Array.from(exact[quantity]).join() ? [] : [`${routine} ${quantity} differs`];
  });
  return next === points.length ? misses : [`only ${next} points were evaluated`];
}

/** Where CUTEst's routines differ from the library. The order is read from the names, so these must be short. */
export function cutestMisses(problem: Problem, lines: readonly Line[], tolerance = 1e-12): string[] {
  const { n, m } = problem;
  const first = (quantity: string) => lines.find((line) => line.quantity === quantity)!;
  const orderOf = (quantity: 'xnames' | 'cnames') => {
    const places = new Map(problem[quantity].map((name, k) => [name.replaceAll(' ', '_').padEnd(10, '_'), k]));
    return first(quantity).words.map((word) => places.get(word.slice(0, 10))!);
  };
  const [variables, constraints] = [orderOf('xnames'), orderOf('cnames')];
  const inward = (quantity: string, order: number[]) => {
    const ours = new Float64Array(order.length).fill(NaN);
    first(quantity).values.forEach((value, k) => (ours[order[k]] = value));
    return ours;
  };
  const [x, y, v] = [inward('x', variables), inward('y', constraints), inward('v', variables)];
  const bounded = (bounds: Float64Array) =>
    bounds.map((bound) => (Number.isFinite(bound) ? bound : Math.sign(bound) * 1e20));
  const isLinear = new Set(problem.lincons);
  const all: Quantities = {
    ...quantitiesAt(problem, x, y, v),
    ...{ x0: problem.x0, xl: bounded(problem.xlower), xu: bounded(problem.xupper), x, v },
    ...{ y0: problem.y0, cl: bounded(problem.clower), cu: bounded(problem.cupper), y },
    equations: problem.ctypes.map((kind, i) => Number(kind === '==' && problem.cranges[i] === 0)),
    linear: problem.ctypes.map((_, i) => Number(isLinear.has(i))),
    types: problem.xtype.map((kind) => ['real', 'binary', 'integer'].indexOf(kind)),
    ...{ n: [n], m: [m], status: [0], refusal: [2], noobj: [Number(!problem.hasObjective)] },
  };
  const byVariable = /^(x[0lu]?|v|g[Li]?|Jty|H.v|types)$/;
  const byConstraint = /^(y0?|c[lu]?|Jv|equations|linear)$/;

  const misses = lines.flatMap((line) => {
    const { routine, quantity, values } = line;
    if (quantity === 'function') {
      const row = constraints[values[0] - 1];
      const one = quantitiesAt(
        problem,
        x,
        Float64Array.from(y, (_, i) => Number(i === row)),
        v,
      );
      const isObjective = values[0] === 0;
      Object.assign(
        all,
        isObjective ? { fi: one.f, gi: one.g, Hiv: one.HLv } : { fi: [one.c[row]], gi: one.Jty, Hiv: one.Hcv },
      );
    }
    if (!all[quantity]) return [];
    const order =
      routine === 'usetup'
        ? undefined
        : byVariable.test(quantity)
          ? variables
          : byConstraint.test(quantity) && constraints;
    return missOf(line, order ? order.map((k) => all[quantity][k]) : all[quantity], tolerance);
  });
  return [...new Set(misses)];
}
