import { readdirSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { checkDerivatives, formatCheck, loadSif, parseSif } from 'cutegrad';
import fc from 'fast-check';
import { Graph } from '../../src/graph/graph.js';
import { writeFormulas } from '../../src/sif/write/formulas.js';
import { randomFormula } from './random-formula.js';
import { cards, sifText, withCorrections } from './sif-text.js';

const check = (spec, options?) => checkDerivatives(parseSif(sifText(spec)), options);
const faults = (result) => result.findings.map(({ entry, kind }) => `${entry} ${kind}`);

const temporaries = ['R E'];
const right = ['A E = EXP(X * Y)', 'F = P * E', 'G X = P * Y * E', 'G Y = P * X * E', 'H X X = P * Y * Y * E', 'H X Y = P * E + P * X * Y * E', 'H Y Y = P * X * X * E']; // prettier-ignore
const changed = (head, expression?) =>
  right.flatMap((line) => (!line.startsWith(`${head} =`) ? [line] : expression ? [`${head} = ${expression}`] : []));

describe('cards', () => {
  test('that are right pass, with a Taylor remainder of third order', () => {
    const result = check({ temporaries, element: right });
    expect(result).toMatchObject({
      method: 'cards',
      verdict: 'correct',
      entries: 5,
      points: 25,
      findings: [],
      doubts: [],
    });
    expect(result.taylor[0].order).toBeCloseTo(3, 1);
  });

  test('a wrong one is reported with its line, both values, the point and the card to paste', () => {
    const text = sifText({ temporaries, element: changed('H X Y', 'P * X * Y * E'), start: [1, 2] });
    const line = text.split('\n').findIndex((card) => card.startsWith(' H  X         Y')) + 1;
    const result = checkDerivatives(parseSif(text));
    expect(formatCheck(result).split('\n')).toEqual([
      `line ${line}: element type ELEM: H X Y is wrong, in 25 of 25 comparisons`,
      '  written  P * X * Y * E',
      `  claimed  ${(5 * Math.exp(2)).toPrecision(10)}`,
      `  correct  ${(7.5 * Math.exp(2)).toPrecision(10)} (relative error 0.33)`,
      '  at the start point, element E0: X = 1, Y = 2, P = 2.5',
      '  Replace the card with:',
      ' H  X         Y         P * E * (X * Y + 1.0)',
      '',
      'TEST: 1 card to mend. Compared 5 cards with AD at 25 points (seed 1).',
    ]);
    expect(result.taylor[0].order).toBeCloseTo(2, 1);
  });

  test.each([
    ['a missing card', changed('H X Y'), ['H X Y missing']],
    ['a missing G card', changed('G Y'), ['G Y missing']],
    ['no H card at all', right.slice(0, 4), ['H X X missing', 'H X Y missing', 'H Y Y missing']],
    ['a truncated constant', changed('G X', '0.333333 * 3.0 * P * Y * E'), ['G X slight']],
    ['integer division', changed('G X', '(1 / 2) * 2.0 * P * Y * E'), ['G X wrong']],
    ['an error that the start point hides', changed('G X', 'P * 0.7 * E'), ['G X wrong']],
    ['an error that only one parameter shows', changed('G X', '2.5 * Y * E'), ['G X wrong']],
    ['a card that is NaN', changed('G X', 'P * Y * E * (X - 1.5) / (X - 1.5)'), ['G X wrong']],
  ])('%s is found, and its correction passes', (_, element, expected) => {
    const text = sifText({ temporaries, element, parameters: [2.5, 2.5, 3, 2.5] });
    const result = checkDerivatives(parseSif(text));
    expect(faults(result)).toEqual(expected);
    expect(checkDerivatives(parseSif(withCorrections(text, result.findings))).verdict).toBe('correct');
  });

  test('an error is found in a branch that the start point does not take', () => {
    const element = [
      'A POS = X .GT. 0.0',
      'I POS V = X**3',
      'E POS V = X**2',
      'F = V',
      'G X = 3.0 * X**2',
      'H X X = 6.0 * X',
    ];
    const text = sifText({ temporaries: ['L POS', 'R V'], element });
    const { findings } = checkDerivatives(parseSif(text));
    expect(findings.map(({ point }) => point.values[0] < 0)).toEqual([true, true]);
    expect(findings.map(({ card }) => card!.correction!.declarations)).toEqual([cards('R AD1'), cards('R AD2')]);
    expect(checkDerivatives(parseSif(withCorrections(text, findings))).verdict).toBe('correct');
  });

  test('a correction does not use a variable that the type has overwritten', () => {
    const text = sifText({ element: ['A X = ABS(X)', 'F = LOG(X)', 'G X = 1.0 / X', 'H X X = -1.0 / X**2'] });
    const { findings } = checkDerivatives(parseSif(text));
    expect(findings.map(({ card }) => card!.correction!.saves)).toEqual([cards('A OLD1 = X')]);
    expect(checkDerivatives(parseSif(withCorrections(text, findings))).verdict).toBe('correct');
  });

  test('a correction does not divide by a variable to be shorter', () => {
    const { card } = check({ temporaries, element: ['A E = X**P', 'F = E', 'G X = E'] }).findings.at(-1)!;
    expect(card!.correction!.cards).toEqual(cards('G X = P * X**(P - 1.0)'));
  });

  test('a group type is checked, whichever derivatives the problem uses', () => {
    const text = sifText({ temporaries, element: right, group: ['F = LOG(T)', 'G = 1.0 / T', 'H = 1.0 / T**2'] });
    const [finding, ...others] = checkDerivatives(parseSif(text, { derivatives: 'sif' })).findings;
    expect(finding).toMatchObject({
      subject: 'group type OUTER',
      entry: 'H',
      card: { correction: { cards: cards('H = -1.0 / T**2') } },
    });
    expect(finding.point.values[0]).toBeCloseTo(2.5 * Math.exp(1.5 * 0.7), 12);
    expect(others).toEqual([]);
  });

  test('need hold only within the bounds', () => {
    const element = ['F = ABS(X)**3', 'G X = 3.0 * X**2', 'H X X = 6.0 * X'];
    expect(check({ element, lower: 0 }).verdict).toBe('correct');
    expect(check({ element }).verdict).toBe('wrong');
  });

  test('a file with none is undecided', () => {
    expect(check({ element: ['F = X * Y'] })).toMatchObject({ verdict: 'undecided', entries: 0 });
  });

  test('the corrections for random formulas pass when pasted in', () => {
    const scope = { variables: ['X', 'Y'], parameters: ['P'] };
    let corrected = 0;
    const passes = fc.property(randomFormula(new Graph()), (value) => {
      const { declarations, assignments, formulas } = writeFormulas([{ code: 'F', variables: [], value }], scope);
      const text = sifText({ element: ['F = X', 'G X = 0.123'] })
        .replace('INDIVIDUALS', [...declarations, 'INDIVIDUALS'].join('\n'))
        .replace(cards('F = X')[0], [...assignments, ...formulas[0]].join('\n'));
      const { findings } = checkDerivatives(parseSif(text));
      expect(checkDerivatives(parseSif(withCorrections(text, findings))).findings).toEqual([]);
      corrected += findings.length;
    });
    fc.assert(passes, { seed: 1, numRuns: 30 });
    expect(corrected).toBeGreaterThan(30);
  });

  test.each(readdirSync('sif').filter((file) => file.endsWith('.SIF')))('%s has none wrong', (file) => {
    expect(checkDerivatives(loadSif(`sif/${file}`)).findings).toEqual([]);
  });
});

describe('no false alarm', () => {
  test.each([
    ['huge values', ['F = 1.0D+60 * X**3', 'G X = 3.0D+60 * X * X', 'H X X = 6.0D+60 * X']],
    ['tiny values', ['F = 1.0D-60 * X**3', 'G X = 3.0D-60 * X * X', 'H X X = 6.0D-60 * X']],
    ['cancellation in a card', ['F = X * X', 'G X = (X + 1.0D+4)**2 - X * X - 1.0D+8 - 19998.0 * X', 'H X X = 2.0']],
    ['a missing card whose derivative cancels', ['F = X * (SIN(Y)**2 + COS(Y)**2)', 'G X = 1.0']],
    [
      'saturation',
      ['F = TANH(9.0 * X)', 'G X = 9.0 / COSH(9.0 * X)**2', 'H X X = -162.0 * TANH(9.0 * X) / COSH(9.0 * X)**2'],
    ],
    ['a narrow domain', ['F = SQRT(X - 1.499)', 'G X = 0.5 / SQRT(X - 1.499)', 'H X X = -0.25 / (X - 1.499)**1.5']],
  ])('from %s, which hides no error either', (_, element) => {
    for (let seed = 1; seed <= 10; seed++) expect(check({ element }, { seed }).verdict).toBe('correct');
    expect(
      faults(check({ element: element.map((line) => line.replace(/^G X = (.*)/, 'G X = 1.001 * ($1)')) })),
    ).toEqual(['G X wrong']);
  });

  test('at a kink, where it says that it cannot tell', () => {
    const spec = { element: ['F = ABS(X)', 'G X = - SIGN(1.0D0, - X)'], start: [0, 0] };
    expect(check(spec).verdict).toBe('correct');
    expect(formatCheck(check(spec))).toContain(
      'Cannot tell at the start point for element type ELEM (G X): the function has a kink',
    );
    expect(check(spec, { points: 0 }).verdict).toBe('undecided');
  });

  test('where a constant stands in for a removable singularity', () => {
    const element = [
      'A NEAR = ABS(X) .LT. 1.0D-8',
      ...['I NEAR V = 1.0', 'E NEAR V = SIN(X) / X', 'I NEAR D = 0.0', 'E NEAR D = (COS(X) - V) / X'],
      ...['I NEAR C = -1.0 / 3.0', 'E NEAR C = - V - 2.0 * D / X', 'F = V', 'G X = D', 'H X X = C'],
    ];
    const result = check({ temporaries: ['L NEAR', 'R V', 'R D', 'R C'], element, start: [0, 0] });
    expect(result).toMatchObject({ verdict: 'correct', doubts: [{ where: 'the start point' }] });
  });

  test('when rounding swamps a card, or the function is nowhere finite', () => {
    const doubtOf = (element) => check({ element }).doubts[0];
    expect(doubtOf(['F = X', 'G X = (1.0D+17 * X + 1.0) - 1.0D+17 * X'])).toMatchObject({
      where: 'any point',
      reason: expect.stringContaining('rounding'),
    });
    expect(doubtOf(['F = X + SQRT(- P)', 'G X = 2.0'])).toMatchObject({
      where: 'any point',
      reason: expect.stringContaining('not finite'),
    });
  });
});

describe('a long chain of assignments', () => {
  const chain = (length) =>
    sifText({
      temporaries: ['R S'],
      element: ['A S = X', ...new Array(length).fill('A S = S + 0.001 * SIN(S)'), 'F = S', 'G X = 1.0'],
    });

  test('gets corrections that pass, while they are short', () => {
    const { findings } = checkDerivatives(parseSif(chain(6)));
    expect(checkDerivatives(parseSif(withCorrections(chain(6), findings))).verdict).toBe('correct');
  });

  test.each([30, 500])('of length %i gets its verdict, and no long repair', (length) => {
    const result = checkDerivatives(parseSif(chain(length)), { points: 2 });
    expect(faults(result)).toEqual(['H X X missing', 'G X wrong']);
    expect(result.findings[0].card!.uncorrected).toBe('too long');
    expect(formatCheck(result).split('\n').length).toBeLessThan(100);
  });
});
