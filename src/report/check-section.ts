import { NO_CORRECTION, doubtLine } from '../check/format.js';
import type { CheckResult, Finding, TaylorTest } from '../check/result.js';
import { counted } from '../model/counted.js';
import type { Problem } from '../problem/problem.js';
import { logAxis } from './axes.js';
import { legend, lineChart, type Series } from './chart.js';
import { formatNumber } from './format.js';
import { markup, type Content, type Html } from './html.js';
import { badge, paragraph, section } from './page.js';
import { lagrangianTaylorTests } from './taylor.js';

const MAX_LINES = 6;
const MAX_FINDINGS = 20;

export function checkSection(problem: Problem, check: CheckResult): Html {
  const { findings, doubts, notes } = check;
  const unlisted = findings.length - MAX_FINDINGS;
  const remarks = doubts.map(doubtLine);
  return section(
    'Derivative check',
    paragraph(verdict(check)),
    errorPlot([...check.taylor, ...lagrangianTaylorTests(problem, check.seed)], findings),
    findings.slice(0, MAX_FINDINGS).map(findingBlock),
    unlisted > 0 && paragraph(`And ${unlisted} more, which `, markup`<code>cutegrad check</code>`, ' lists.'),
    [...remarks, ...(check.entries ? notes : [])].map((remark) => paragraph(markup`<small>${remark}</small>`)),
  );
}

function verdict({ verdict, entries, findings }: CheckResult): Content {
  if (!entries) return [badge('neutral', 'no cards'), ' No derivative is hand-coded; the automatic ones are tested.'];
  const compared = counted(entries, 'hand-coded entry', 'hand-coded entries');
  switch (verdict) {
    case 'correct':
      return [badge('good', 'correct'), ` ${compared} compared with automatic differentiation; none differs.`];
    case 'wrong':
      return [badge('bad', 'wrong'), ` ${compared} compared with automatic differentiation; ${findings.length} wrong.`];
    case 'undecided':
      return [
        badge('neutral', 'undecided'),
        ` Of ${compared}, none is known to be wrong, but not all could be judged.`,
      ];
  }
}

function errorPlot(tests: readonly TaylorTest[], findings: readonly Finding[]): Content {
  if (!tests.length) return paragraph('The functions are not finite at the points tried, so there is no error plot.');
  // A model that is exact leaves only rounding noise to draw.
  const informative = tests.filter((test) => test.order !== undefined);
  if (!informative.length) return paragraph('Every Taylor model is exact to rounding, so there is no error to plot.');

  const isWrong = (test: TaylorTest): boolean => findings.some(({ subject }) => subject === test.subject);
  const shown = [...informative.filter(isWrong), ...informative.filter((test) => !isWrong(test))].slice(0, MAX_LINES);
  const keys = shown.map((test) => {
    const slope = `slope ${formatNumber(test.order ?? NaN, 2)}, expected ${test.expectedOrder}`;
    return markup`${test.subject} <span class="${isWrong(test) ? 'bad' : 'neutral'}">${slope}</span>`;
  });
  const [exact, surplus] = [tests.length - informative.length, informative.length - shown.length];
  const remarks = [exact > 0 && `${exact} exact to rounding`, surplus > 0 && `${surplus} more`].filter(Boolean);
  const selection = remarks.length > 0 && ` Tests not drawn: ${remarks.join(', and ')}.`;
  return markup`<figure class="figures">${errorChart(shown)}<figcaption>${legend(keys)}
With correct derivatives the error falls at the expected slope or faster, until rounding takes over.${selection}
</figcaption></figure>`;
}

function errorChart(tests: readonly TaylorTest[]): Html {
  const series = tests.map(({ subject, steps, remainders }): Series => {
    const points = steps.map((step, k) => [step, remainders[k]] as const);
    return { label: subject, points: points.filter(([, remainder]) => remainder > 0) };
  });
  const points = series.flatMap((line) => line.points);
  const [steps, errors] = [points.map(([step]) => step), points.map(([, error]) => error)];
  return lineChart(series, logAxis('step', steps), logAxis('error of the Taylor model', errors));
}

function findingBlock({ subject, entry, kind, claimed, correct, point, card }: Finding): Html {
  const fault = { wrong: 'is wrong', slight: 'is slightly off', missing: 'is missing' }[kind];
  const values = point.names.map((name, k) => `${name} = ${formatNumber(point.values[k], 6)}`).join(', ');
  const digits = kind === 'slight' ? 15 : 8;
  const fix = card?.correction;
  const cards = (introduction: string, lines: readonly string[] = []): Content =>
    lines.length > 0 && markup`${paragraph(introduction)}<pre>${lines.join('\n')}</pre>`;

  return markup`<div class="finding"><h3>${card && `Line ${card.line}, `}${subject}: ${entry} ${fault}</h3>${[
    paragraph(
      card?.written === undefined ? 'The file implies' : markup`<code>${card.written}</code> gives`,
      ` ${formatNumber(claimed, digits)}, but the derivative is ${formatNumber(correct, digits)}. `,
      markup`<small>At ${point.label}: ${values}.</small>`,
    ),
    cards('Add to TEMPORARIES:', fix?.declarations),
    cards('Add before the first assignment:', fix?.saves),
    cards('Add before the F card:', fix?.assignments),
    cards('The correct card:', fix?.cards),
    card?.uncorrected && paragraph(NO_CORRECTION[card.uncorrected]),
  ]}</div>`;
}
