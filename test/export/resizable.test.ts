import { describe, expect, test } from '@jest/globals';
import { exportProblem, parseSif, type SifOptions } from 'cutegrad';
import { withoutFixedVariables } from '../../src/views/fixed-variables.js';
import { sif } from '../sif/cards.js';
import { MAIN_CALLS, allFacts, given, runTrials, texts, type Trial } from './facts.js';
import { probe, quickLanguages } from './probe.js';
import { RESIZABLE } from './resizable-problem.js';

const original = parseSif(RESIZABLE);

const EXTERNAL = sif(
  `>IE N                   2              $-PARAMETER
  IE|1||1
  VARIABLES
  DO|I|1||N
  X|X(I)
  ND|
  GROUPS
  N|OBJ
  ELEMENT TYPE
  EV|CALL|V
  ELEMENT USES
  XT|E|CALL
  ZV|E|V||X(N)
  GROUP USES
  E|OBJ|E`,
  `ELEMENTS
  TEMPORARIES
  R|SERIES
  F|SERIES
  INDIVIDUALS
  T|CALL
  F|||SERIES(V)
  ENDATA`,
).concat(
  ['DOUBLE PRECISION FUNCTION SERIES(X)', 'DOUBLE PRECISION X', 'SERIES = 0', 'DO I = 1, 3']
    .concat('SERIES = SERIES + (X + 1) ** I', 'END DO', 'END')
    .map((line) => `      ${line}\n`)
    .join(''),
);

describe.each(quickLanguages())('a SIF file exported to %s', (language) => {
  const trial = (name: string, text: string, parameters: number[], options: SifOptions = {}): Trial => ({
    name,
    problem: parseSif(text, options),
    parameters,
    facts: allFacts(parseSif(text, { ...options, params: parameters }), language, MAIN_CALLS),
  });

  test("is the decoder's problem at any parameters, and with any options", () => {
    const options = { keepConstraintOrder: true, applyVariableScaling: true, sets: { constants: 'SECOND' } };
    const trials: Trial[] = [
      ...[[], [2], [7, 0.125], [40]].map((parameters) => trial('TEST', RESIZABLE, parameters)),
      trial('CALLS', EXTERNAL, [3]),
      trial('OPTIONS', RESIZABLE, [6], options),
      {
        name: 'KEPT',
        problem: parseSif(RESIZABLE, { params: { N: 2, W: 0.25 } }),
        style: { keepConstraintFormat: true },
        facts: [
          given('v', []),
          texts('ctypes', ['<=', '<=', '<=', '==', '==', '==', '>=', '>=']),
          ['numbers ranges', [[-2, -Infinity, -Infinity, 0, 0, 0, Infinity, 0.25]]],
        ],
      },
    ];
    expect(runTrials(language, trials, 1e-13).flat()).toEqual([]);
  }, 200_000);

  test('says what is wrong with a bad value', () => {
    const refusal = (text: string) => ({ error: expect.stringContaining(text) });
    const dialogue = {
      'setup TEST 2.5': refusal('the parameter N of TEST takes an integer below 2^31, not 2.5'),
      'setup TEST 4 NaN': refusal('the parameter W of TEST takes a finite number'),
      'setup TEST 4 1 1': refusal('has 2 parameter(s)'),
      'setup TEST 1': refusal('TEST cannot be set up with N = 1: the parameter A2 is not defined'),
      'setup TEST 0': refusal('the parameter I is not defined'),
      'setup TEST 4 0': refusal('divided by zero'),
      'setup TEST 4 -1': refusal('sqrt is not defined at -1'),
      'setup TEST 2000000000': refusal('a loop would run more than'),
      'setup CALLS 0': [],
    };
    const files = [
      exportProblem(original, { to: language }),
      exportProblem(parseSif(EXTERNAL), { to: language, name: 'CALLS' }),
    ];
    expect(probe(language, files, Object.keys(dialogue))).toEqual(Object.values(dialogue));
  }, 200_000);
});

test('loops stay loops, with the comments on request', () => {
  const [plain, commented] = [false, true].map((comments) => exportProblem(original, { to: 'python', comments }).text);
  expect(plain).toContain('span(N, 1, -1)');
  expect([plain, commented].map((text) => text.includes('    # A remark for the reader.'))).toEqual([false, true]);
});

test('a view of a problem is not what its file describes, and so has one size', () => {
  const fixed = parseSif(RESIZABLE.replace(' XM B ', ' XX B '));
  expect(exportProblem(withoutFixedVariables(fixed), { to: 'python' }).text).not.toContain('def set_up');
});
