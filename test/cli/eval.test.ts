import { spawnSync } from 'node:child_process';
import { describe, expect, test } from '@jest/globals';
import { loadSif } from '../../src/api/sif-file.js';
import { ACTIONS, perform, type ActionName } from '../../src/cli/eval/actions.js';
import { readInputs } from '../../src/cli/eval/inputs.js';
import { readVector } from '../../src/cli/eval/lists.js';
import { showEvaluation } from '../../src/cli/eval/show.js';
import { sifText, useSandbox } from '../collection/sandbox.js';
import { CLI, cutegrad, jsonOf, near, refusalOf } from './cutegrad.js';

const { write } = useSandbox();

/** f = Σ (x_i − 1)², c_i = 2 x_i − 1. */
const sample = () => loadSif(write('SAMPLE.SIF', sifText({ n: 3, m: 3 })));

test('the default is f with its gradient and Hessian at the start point', () => {
  const { f, g, H, x, name } = jsonOf('eval rosenbr');
  expect([f, ...g]).toEqual(near(24.2, -215.6, -88));
  expect(H).toEqual({ shape: [2, 2], rows: [0, 0, 1, 1], cols: [0, 1, 0, 1], values: near(1330, 480, 480, 200) });
  expect({ x, name }).toEqual({ x: [-1.2, 1], name: 'ROSENBR' });
});

test('each action gets its inputs in the right order, and its results their names', () => {
  const problem = sample();
  const expected = {
    fx: { f: 5 },
    fHxv: { Hv: [2, -2, 4] },
    cJxv: { Jv: [2, -2, 4] },
    cJtxv: { Jtw: [14, 16, 18] },
    Lxy: { L: 5 + 4 + 15 + 30 },
    LHxyv: { Hv: [2, -2, 4] },
    cIx: { c: [5, 1] },
    cIJxv: { Jv: [4, 2] },
    cIJtxv: { Jtw: [16, 0, 14] },
    LIgxy: { L: 5 + 20 + 5, g: [10, 2, 12] },
    LIHxyv: { Hv: [2, -2, 4] },
  };
  expect(Object.keys(ACTIONS)).toHaveLength(22);
  for (const [action, { inputs }] of Object.entries(ACTIONS) as [ActionName, (typeof ACTIONS)[ActionName]][]) {
    const weights = inputs.includes('I') ? { y: '4,5', w: '7,8' } : { y: '4,5,6', w: '7,8,9' };
    const texts = { x: '1,2,3', v: '1,-1,2', I: '2,0', ...weights };
    const flags = Object.fromEntries(inputs.map((name) => [name, texts[name]]));
    const results = perform(problem, action, readInputs(problem, action, flags, false));
    const plain = JSON.parse(JSON.stringify(results, (_, item) => (item instanceof Float64Array ? [...item] : item)));
    expect(Object.keys(plain)).not.toEqual([]);
    if (action in expected) expect({ action, ...plain }).toEqual({ action, ...expected[action] });
  }
});

describe('inputs', () => {
  const pointOf = (x: string) => Array.from(readInputs(sample(), 'fx', { x }, false).x);
  const constraintsOf = (I: string) => readInputs(sample(), 'cIx', { I }, false).I;

  test.each(['1,-2.5,300', ' [1, -2.5, 3e2] ', '1 -2.5\n3.0D+2', '["1","-2.5","300"]'])('%j is a vector', (text) => {
    expect(pointOf(text)).toEqual([1, -2.5, 300]);
  });

  test('a vector may be one value throughout, or in a file', () => {
    expect(pointOf('all:.5')).toEqual([0.5, 0.5, 0.5]);
    expect(pointOf(`@${write('x.txt', '\uFEFF1\r\n2\r\n3\r\n')}`)).toEqual([1, 2, 3]);
    expect(pointOf(`@${write('x16.txt', Buffer.from('\uFEFF1 2 3', 'utf16le'))}`)).toEqual([1, 2, 3]);
  });

  test.each(['1,,3', '1,two,3', '0x10,1,1', 'all:', '@absent.txt'])('%j is refused', (text) => {
    expect(() => pointOf(text)).toThrow('--x: ');
  });

  test.each([
    'x\n1\n-2.5\n300\n',
    'A title\r\n\r\n"a","b","c"\r\n1,-2.5,300,,\r\n',
    '# x\n1e0\n-2.5 # second\n0.3+003',
    'sep=;\n1;-2.5;300',
    '1,-2.5,300,',
    '1, -2.5,\n300',
    'x = [1; -2.5; 300];',
    '[[1], [-2.5], [300]]',
    'array([1., -2.5,\n 300.])',
  ])('%j is a vector as people save one', (text) => {
    expect(readVector(text, '--x').map(Number)).toEqual([1, -2.5, 300]);
  });

  test.each([
    ['1,5\n2,25', 'line 1: this is a table'],
    ['1,5\n2', 'table'],
    ['i x\n0 1.5\n1 2.5', 'line 2: this is a table'],
    ['[1 2; 3 4]', 'table'],
    ['[[1, 2], [3, 4]]', 'table'],
    ['1,5;2,25', 'decimal commas'],
    ['1,5\t2,25', 'decimal commas'],
    ['NaN\n1\n2', "line 1: entry 0, 'NaN'"],
    ['x\n#DIV/0!\n2', "line 2: entry 0, '#DIV/0!'"],
    ['1-100', 'not a number'],
  ])('%j is no vector', (text, cause) => {
    expect(() => readVector(text, '--x')).toThrow(cause);
  });

  test("a header of the entries' names gives their order", () => {
    const read = (text: string) => readVector(text, '--x', () => ['A', 'B']);
    expect([read('B,A\n1,2'), read('B,C\n1,2')]).toEqual([
      ['2', '1'],
      ['1', '2'],
    ]);
  });

  test('constraints are chosen by index, range and name', () => {
    expect(constraintsOf('C3,0..1,0')).toEqual([2, 0, 1, 0]);
    for (const text of ['3', '-1', '2..1', '0..1e9', 'C4']) expect(() => constraintsOf(text)).toThrow('--I: ');
  });

  test('a point may start with a minus sign, or come from standard input', () => {
    expect(jsonOf('eval ROSENBR --action fx --x -1,1').f).toBe(4);
    const args = [CLI, ...'eval ROSENBR --action fx --json --x @-'.split(' ')];
    expect(JSON.parse(spawnSync(process.execPath, args, { input: '0 1', encoding: 'utf8' }).stdout).f).toBe(101);
  });
});

describe('engines', () => {
  test('--ndigits rounds every operation, and keeps all the digits of the input and the result', () => {
    expect(jsonOf('eval ROSENBR --action fx --ndigits 2 --x 1.04,1').f).toBe('0');
    const x = `1,1.${'0'.repeat(29)}1`;
    expect(jsonOf(`eval ROSENBR --action fx --ndigits 40 --x ${x}`)).toMatchObject({ f: '1e-58', engine: 'decimal' });
  });

  test('--engine tfjs gives the same gradient', () => {
    const { g, engine } = jsonOf('eval ROSENBR --action fgx --engine tfjs');
    expect({ g, engine }).toEqual({ g: near(-215.6, -88), engine: 'tfjs' });
  });
});

test.each([
  ['--x 1,2,3', 'x has length 3, but n is 2'],
  ['--action fx --v 1,1', '--v is used only by'],
  ['--action cIx', 'needs --I'],
  ['--engine decimal', 'needs --ndigits'],
  ['--engine tfjs --ndigits 5', '--ndigits is for the decimal engine'],
  ['--engine tfjs --derivatives sif', 'never uses G and H cards'],
  ['--ndigits 0', 'digits'],
])('eval ROSENBR %s is refused', (options, message) => {
  expect(refusalOf(`eval ROSENBR ${options}`)).toContain(message);
});

test('a result that is not finite is valid JSON, and comes with a warning', () => {
  const { stdout, stderr } = cutegrad('eval ROSENBR --action fx --x 1e200,0 --json');
  expect(JSON.parse(stdout).f).toBe('Infinity');
  expect(stderr).toContain('warning: not finite at this point: f');
});

test('a Hessian over the limit is left out of the overview, but is an error when asked for', () => {
  const { stdout, stderr } = cutegrad('eval ARWHEAD -p N=100 --limit nonzeros=250 --json');
  expect(JSON.parse(stdout)).toMatchObject({ f: 297, g: expect.any(Array) });
  expect(JSON.parse(stdout)).not.toHaveProperty('H');
  expect(stderr).toContain('a matrix is left out');
  expect(refusalOf('eval ARWHEAD -p N=100 --limit nonzeros=250 --action fgHx')).toContain('--limit nonzeros=');
});

test('a long vector is abridged without hiding a NaN, unless all is asked for', () => {
  const problem = loadSif(write('LONG.SIF', sifText({ n: 100 })));
  const values = { x: problem.x0, g: problem.x0.with(50, NaN) };
  const abridged = showEvaluation(problem, values, false);
  expect(abridged).not.toContain('X51');
  expect(abridged).toMatch(/greatest +3 +NaN/);
  expect(showEvaluation(problem, values, true)).toMatch(/50 +X51 +3 +NaN/);
});
