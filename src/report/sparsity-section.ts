import { counted, grouped } from '../model/counted.js';
import { LimitError } from '../model/limits.js';
import type { Structure } from '../problem/nlp.js';
import { Problem } from '../problem/problem.js';
import { formatNumber } from './format.js';
import { markup, type Html } from './html.js';
import { figure, section } from './page.js';
import { Pattern } from './pattern.js';
import { sketchHessian, sketchJacobian } from './sketch.js';

/** A matrix with more entries takes too long to list, and is drawn from the problem's structure instead. */
const MAX_LISTED = 5_000_000;
const TOO_MANY = 'with too many nonzeros to list';

export function sparsitySection({ model, limits, m }: Problem): Html {
  const bounded = new Problem(model, { limits: { ...limits, nonzeros: Math.min(limits.nonzeros, MAX_LISTED) } });
  const figures = [m > 0 && jacobianFigure(bounded), hessianFigure(bounded)];
  return section('Sparsity', markup`<div class="figures">${figures}</div>`);
}

function jacobianFigure({ n, m, nlp, model }: Problem): Html {
  const pattern = new Pattern(m, n);
  const entries = withinLimit(nlp.jacStructure);
  if (!entries) {
    sketchJacobian(pattern, model);
    return patternFigure('Jacobian', pattern, TOO_MANY);
  }
  const { rows, cols } = entries;
  rows.forEach((row, k) => pattern.add(row, cols[k]));
  return patternFigure('Jacobian', pattern, density(rows.length, pattern));
}

function hessianFigure({ n, m, nlp, model }: Problem): Html {
  const title = m ? 'Hessian of the Lagrangian' : 'Hessian';
  const pattern = new Pattern(n, n);
  const entries = withinLimit(nlp.hessStructure);
  if (!entries) {
    sketchHessian(pattern, model);
    return patternFigure(title, pattern, `${TOO_MANY}: each element and group is drawn as a full block`);
  }
  const { rows, cols } = entries;
  let nonzeros = 0;
  rows.forEach((row, k) => {
    pattern.add(row, cols[k]);
    pattern.add(cols[k], row);
    nonzeros += row === cols[k] ? 1 : 2;
  });
  return patternFigure(title, pattern, density(nonzeros, pattern));
}

function withinLimit(list: () => Structure): Structure | undefined {
  try {
    return list();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

function density(nonzeros: number, { rows, cols }: Pattern): string {
  return `${counted(nonzeros, 'nonzero')} (${formatNumber((100 * nonzeros) / (rows * cols || 1), 2)}%)`;
}

function patternFigure(title: string, pattern: Pattern, contents: string): Html {
  const shape = `${grouped(pattern.rows)} × ${grouped(pattern.cols)}`;
  const scale = pattern.isExact ? '' : ' Each dot is a block.';
  return figure(title, pattern.draw(`${title}: sparsity pattern`), `${shape}, ${contents}.${scale}`);
}
