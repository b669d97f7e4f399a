import type { FormulaRow } from '../formulas/style.js';
import { formulaSections } from '../formulas/formulas.js';
import type { Model } from '../model/model.js';
import { markup, type Html } from './html.js';
import { typeset } from './math.js';
import { section } from './page.js';

export function formulasSection(model: Model): Html {
  const parts = formulaSections(model, { format: 'latex' }).map(
    ({ title, rows }) =>
      markup`\n<dt>${title}</dt><dd class="${title === 'bounds' && 'short'}">${rows.map(formulaRow)}</dd>`,
  );
  return section('Formulas', markup`<dl class="formulas">${parts}</dl>`);
}

/** The lines are joined again, since only the browser knows how much fits on one. */
function formulaRow({ label, lines }: FormulaRow): Html {
  const name = label !== undefined && markup`<div class="name">${typeset(label)}</div>`;
  return markup`<div class="formula">${typeset(lines.join(' '))}</div>${name}`;
}
