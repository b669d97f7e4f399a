import { counted, grouped } from '../model/counted.js';
import { LimitError } from '../model/limits.js';
import { TRIVIAL, type Model } from '../model/model.js';
import { Problem } from '../problem/problem.js';
import { elementAt, groupAt } from '../views/tables.js';
import { formatNumber } from './format.js';
import { markup, type Html } from './html.js';
import { figure, section } from './page.js';
import { Pattern } from './pattern.js';

/** A Hessian with more entries takes too long to list, and is drawn from the problem's structure instead. */
const MAX_LISTED = 5_000_000;

export function sparsitySection(problem: Problem): Html {
  const figures = [problem.m > 0 && jacobianFigure(problem), hessianFigure(problem)];
  return section('Sparsity', markup`<div class="figures">${figures}</div>`);
}

function jacobianFigure({ n, m, nlp }: Problem): Html {
  const { rows, cols } = nlp.jacStructure();
  const pattern = new Pattern(m, n);
  rows.forEach((row, k) => pattern.add(row, cols[k]));
  return patternFigure('Jacobian', pattern, density(rows.length, pattern));
}

function hessianFigure({ n, m, model, limits }: Problem): Html {
  const title = m ? 'Hessian of the Lagrangian' : 'Hessian';
  const pattern = new Pattern(n, n);
  try {
    const bounded = new Problem(model, { limits: { ...limits, nonzeros: Math.min(limits.nonzeros, MAX_LISTED) } });
    const { rows, cols } = bounded.nlp.hessStructure();
    let nonzeros = 0;
    rows.forEach((row, k) => {
      pattern.add(row, cols[k]);
      pattern.add(cols[k], row);
      nonzeros += row === cols[k] ? 1 : 2;
    });
    return patternFigure(title, pattern, density(nonzeros, pattern));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    addBlocks(pattern, model);
    return patternFigure(
      title,
      pattern,
      'with too many nonzeros to list: each element and group is drawn as a full block',
    );
  }
}

function addBlocks(pattern: Pattern, { groups, elements, objective }: Model): void {
  for (let i = 0; i < groups.count; i++) {
    const group = groupAt(groups, i);
    const blocks = group.elements.map(({ index }) => elementAt(elements, index).variables);
    if (group.type === TRIVIAL) blocks.forEach((block) => pattern.addBlock(block));
    else pattern.addBlock([...blocks.flat(), ...group.linear.map(({ index }) => index)]);
  }
  const { rows, cols } = objective.quadratic;
  rows.forEach((row, k) => pattern.addBlock([row, cols[k]]));
}

function density(nonzeros: number, { rows, cols }: Pattern): string {
  return `${counted(nonzeros, 'nonzero')} (${formatNumber((100 * nonzeros) / (rows * cols || 1), 2)}%)`;
}

function patternFigure(title: string, pattern: Pattern, contents: string): Html {
  const shape = `${grouped(pattern.rows)} × ${grouped(pattern.cols)}`;
  const scale = pattern.isExact ? '' : ' Each dot is a block.';
  return figure(title, pattern.draw(`${title}: sparsity pattern`), `${shape}, ${contents}.${scale}`);
}
