import type { CheckResult } from '../check/result.js';
import { propertiesOf } from '../collection/properties.js';
import { counted, grouped } from '../model/counted.js';
import type { Problem } from '../problem/problem.js';
import { constraintViolation } from '../views/measures.js';
import { checkSection } from './check-section.js';
import { formatNumber } from './format.js';
import { formulasSection } from './formulas-section.js';
import { markup, type Content, type Html } from './html.js';
import { mathStyle } from './math.js';
import { page, section } from './page.js';
import { sparsitySection } from './sparsity-section.js';

export function problemPage(problem: Problem, check: CheckResult): string {
  const { comments } = problem.model.origin;
  const warnings = problem.warnings.map(({ line, message }) => markup`<li>Line ${line}: ${message}</li>`);

  const body = [
    sizes(problem),
    warnings.length > 0 && section('Warnings', markup`<ul>${warnings}</ul>`),
    formulasSection(problem.model),
    sparsitySection(problem),
    checkSection(problem, check),
    comments.length > 0 && section('Source', markup`<pre>${comments.join('\n')}</pre>`),
  ];
  return page(problem.name, subtitle(problem), body, mathStyle());
}

/** The kinds are the decoded ones, which the stated classification may contradict. */
function subtitle({ model, pbclass, params }: Problem): string {
  const { objective, constraints } = propertiesOf(model);
  const kinds = [
    `objective: ${objective}`,
    constraints === 'unconstrained' ? constraints : `constraints: ${constraints}`,
  ];
  const settings = Object.entries(params).map(([name, value]) => `${name} = ${value}`);
  return [pbclass, ...kinds.map((kind) => kind.replace('other', 'nonlinear')), ...settings].filter(Boolean).join(' · ');
}

function sizes(problem: Problem): Html {
  const { n, m, xlower, xupper, model } = problem;
  const fixed = xlower.filter((lower, j) => lower === xupper[j]).length;
  const free = xlower.filter((lower, j) => lower === -Infinity && xupper[j] === Infinity).length;
  const integer = problem.xtype.filter((kind) => kind !== 'real').length;
  const { count = 0, parameterCount = 0 } = model.intermediates ?? {};
  const intermediates = count - parameterCount;
  const variables = { free, bounded: n - free - fixed, fixed, integer };
  const constraints = { equality: problem.neq, inequality: m - problem.neq, linear: problem.lincons.length };

  return markup`<dl class="tiles">${[
    tile('Variables', grouped(n), breakdown(variables)),
    tile('Constraints', grouped(m), breakdown(constraints)),
    intermediates > 0 && tile('Intermediates', grouped(intermediates), 'values that formulas share'),
    tile('Groups', grouped(model.groups.count - count), `${grouped(problem.nob)} in the objective`),
    tile('Elements', grouped(model.elements.count), counted(model.elementTypes.length, 'type')),
    startTile(problem),
  ]}</dl>`;
}

function startTile(problem: Problem): Html {
  const violation = formatNumber(constraintViolation(problem, problem.x0));
  if (!problem.hasObjective) return tile('Violation at the start', violation, 'no objective');
  // The formulas show what the author maximises, and f is its negative.
  const value = (problem.model.objective.negated ? -1 : 1) * problem.fx(problem.x0);
  return tile('Objective at the start', formatNumber(value, 7), `violation ${violation}`);
}

function tile(label: string, value: string, detail: Content): Html {
  return markup`<div><dt>${label}</dt><dd>${value}<small>${detail}</small></dd></div>`;
}

function breakdown(counts: Record<string, number>): string {
  const present = Object.entries(counts).filter(([, count]) => count > 0);
  return present.map(([kind, count]) => `${grouped(count)}\u00a0${kind}`).join(', ');
}
