import { counted, grouped } from '../model/counted.js';
import type { Result } from '../runner/results.js';
import { logAxis, percentAxis, type Axis } from './axes.js';
import { legend, lineChart, type Series } from './chart.js';
import { formatNumber } from './format.js';
import { markup, type Content, type Html } from './html.js';
import { figure, page, paragraph, section, table } from './page.js';
import {
  dataProfiles,
  evaluations,
  performanceProfiles,
  seconds,
  simplexGradients,
  type Comparison,
  type Cost,
  type Entry,
  type Profile,
} from './profiles.js';

/** What a result is called when it is no solution. */
const FAILURES: Record<Exclude<Result['status'], 'unloadable'>, string> = {
  returned: 'stopped short',
  timeout: 'timed out',
  error: 'threw or crashed',
  unsupported: 'unsupported',
};

export function resultsPage(comparison: Comparison): string {
  const { solvers, problems, warnings } = comparison;
  return page('Solver comparison', `${counted(solvers.length, 'solver')} on ${counted(problems.length, 'problem')}`, [
    warnings.length > 0 && section('Warnings', markup`<ul>${warnings.map((text) => markup`<li>${text}</li>`)}</ul>`),
    summarySection(comparison),
    performanceSection(comparison),
    dataSection(comparison),
    problemsSection(comparison),
  ]);
}

function summarySection({ solvers, problems, omitted, solvedBy, tolerance }: Comparison): Html {
  const rows = solvers.map((solver, s) => {
    const entries = problems.map((problem) => problem.entries[s]);
    const unsolved = entries.filter((entry) => !entry.solved);
    const failures = Object.keys(FAILURES).map((status) => unsolved.filter(({ result }) => result.status === status));
    const limits = [...new Set(entries.map(({ result }) => `${formatNumber(result.timeLimit)} s`))];
    const solved = markup`<b>${grouped(entries.length - unsolved.length)}</b>`;
    return [solver, solved, ...failures.map(({ length }) => grouped(length)), limits.join(', ')];
  });
  const epsilon = formatNumber(tolerance);
  const test = {
    optimality: `the optimality measure is at most ${epsilon} times the larger of 1 and its value at the start`,
    value: `f has made all but ${epsilon} of the largest decrease that any solver made`,
  }[solvedBy];

  return section(
    'Summary',
    table(['solver', 'solved', ...Object.values(FAILURES), 'time limit'], rows),
    paragraph(
      `A problem is solved when, at the returned point, no constraint is off by more than ${epsilon}, and ${test}.`,
    ),
    omitted.length > 0 &&
      markup`<details><summary>${counted(omitted.length, 'problem')} left out: not loaded, or not run by every solver</summary>
${paragraph(omitted.join(', '))}</details>`,
  );
}

function performanceSection(comparison: Comparison): Html {
  const profileBy = (title: string, cost: Cost, least: string): Html => {
    const profiles = performanceProfiles(comparison, cost);
    const axis = logAxis('τ, the ratio to the best solver', [1, ...withHeadroom(profiles)], 2);
    return figure(title, profileChart(profiles, axis, comparison), `Problems solved within τ times the ${least}.`);
  };
  const figures = [
    profileBy('Time', seconds, 'shortest time'),
    profileBy('Function evaluations', evaluations, 'fewest evaluations of f and c'),
  ];
  return section('Performance profiles', legend(comparison.solvers), markup`<div class="figures">${figures}</div>`);
}

function dataSection(comparison: Comparison): Html {
  const profileBy = (title: string, cost: Cost, unit: string, caption: string): Html => {
    const profiles = dataProfiles(comparison, cost);
    return figure(title, profileChart(profiles, logAxis(unit, withHeadroom(profiles)), comparison), caption);
  };
  const figures = [
    profileBy('Time', seconds, 'seconds', 'Problems solved within a budget of time.'),
    profileBy(
      'Evaluations',
      simplexGradients,
      'simplex gradients (n + 1 evaluations)',
      'Problems solved within a budget of evaluations. First derivatives count as n; second derivatives as nothing.',
    ),
  ];
  return section('Data profiles', legend(comparison.solvers), markup`<div class="figures">${figures}</div>`);
}

/** The costs, and room to the right of the last, where each profile shows its final height. */
function withHeadroom(profiles: readonly Profile[]): number[] {
  return profiles.flatMap(({ costs }) => costs).flatMap((cost) => [cost, 1.1 * cost]);
}

function profileChart(profiles: readonly Profile[], axis: Axis, { problems }: Comparison): Html {
  const [first, last] = [axis.ticks[0].value, axis.ticks[axis.ticks.length - 1].value];
  const series = profiles.map(({ solver, costs }): Series => {
    const height = (solved: number): number => solved / problems.length;
    const atOnce = costs.filter((cost) => cost <= first).length;
    const steps = costs.flatMap((cost, k): Series['points'] =>
      k < atOnce ? [] : [k, k + 1].map((solved) => [cost, height(solved)]),
    );
    return { label: solver, points: [[first, height(atOnce)], ...steps, [last, height(costs.length)]] };
  });
  return lineChart(series, axis, percentAxis('problems solved'));
}

function problemsSection({ solvers, problems }: Comparison): Html {
  const rows = problems.map(({ name, entries }) => {
    const sized = entries.find(({ result }) => result.n !== undefined)?.result;
    const sizes = [sized?.n, sized?.m].map((size) => size !== undefined && grouped(size));
    return [name, ...sizes, ...entries.map(resultCell)];
  });
  return section(
    'Problems',
    paragraph(
      'Each cell gives f, the time and the evaluations. Point at one for the measures and the solver’s message.',
    ),
    table(['problem', 'n', 'm', ...solvers], rows),
  );
}

function resultCell({ result, solved }: Entry): Content {
  if (result.status !== 'returned') {
    const tone = result.status === 'unsupported' ? 'neutral' : 'bad';
    const failure = result.status === 'unloadable' ? result.status : FAILURES[result.status];
    return markup`<span class="${tone}" title="${result.message}">${failure}</span>`;
  }
  const { f, violation, optimality } = result.end;
  const details = [`violation ${formatNumber(violation)}`, `optimality ${formatNumber(optimality)}`, result.message];
  const verdict = !solved && markup` <span class="bad">${FAILURES.returned}</span>`;
  return markup`<div title="${details.filter(Boolean).join(', ')}">${formatNumber(f, 8)}
<small>${formatNumber(result.seconds, 2)} s · ${grouped(evaluations(result))}${verdict}</small></div>`;
}
