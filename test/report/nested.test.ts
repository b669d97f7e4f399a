import { expect, test } from '@jest/globals';
import { expr, model, problemReport, sumOfSquares } from 'cutegrad';
import { Problem } from '../../src/problem/problem.js';
import { sparsitySection } from '../../src/report/sparsity-section.js';

/** Only the first half of the variables are in the norm, so the Hessian has one dense corner. */
function cone() {
  const m = model('CONE');
  const x = [...m.variables('x', 600).start(1)];
  m.minimize(x[599]);
  m.subjectTo('cone', expr`sqrt(${sumOfSquares(x.slice(0, 300))}) * ${x[0]}`.le(x[599]));
  return m.build();
}
const picturesIn = ({ markup }) => markup.match(/<path d="M[^"]*"/g);

test('the page of a nested model counts its intermediates, and shows the Hessian in x', () => {
  const page = problemReport(cone());
  expect(page).toMatch(/<dt>Intermediates<\/dt><dd>[1-9]/);
  expect(page).toContain('600 × 600, 90,000 nonzeros');
});

test('matrices too large to list are drawn through the intermediates', () => {
  const problem = cone();
  const sketch = sparsitySection(new Problem(problem.model, { limits: { nonzeros: 100 } }));
  expect(sketch.markup.match(/too many nonzeros to list/g)).toHaveLength(2);
  expect(picturesIn(sketch)).toEqual(picturesIn(sparsitySection(problem)));
});
