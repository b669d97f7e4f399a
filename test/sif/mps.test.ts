import { describe, expect, test } from '@jest/globals';
import { loadSif } from '../../src/api/sif-file.js';
import { parseSif } from '../../src/api/sif.js';
import { decodeSif } from '../../src/sif/decode.js';
import { card, dataOf, pathOf, places, textOf } from './cards.js';

const MIXED = textOf('MIXED.mps');
const BOWL = textOf('BOWL.qps');
const before = (text: string, keyword: string, added: string) =>
  text.replace(`\n${keyword}\n`, `\n${added}\n${keyword}\n`);

test('fixed-format MPS, with integer markers', () => {
  const p = loadSif(pathOf('MIXED.mps'));
  expect(p.xtype).toEqual(['real', 'integer', 'real']);
  expect(p.fx([1, 2, 4])).toBe(1 - 6 + 2 + 10);
  expect(p.cnames).toEqual(['CAP', 'BAL', 'NEED']);
  expect([...p.cx([1, 2, 4])]).toEqual([0, -3, 1]);
  expect([...p.clower, ...p.cupper]).toEqual([-5, 0, 0, 0, 0, Infinity]);
  expect([...p.xlower, ...p.xupper]).toEqual([0.5, 0, -Infinity, Infinity, 6, Infinity]);
  expect(p.warnings).toEqual([]);
});

describe('free-format MPS', () => {
  test.each([
    ['single blanks', MIXED.replace(/ +/g, ' ')],
    ['tabs', MIXED.replace(/ +/g, '\t')],
    ['no names for the sets', MIXED.replace(/ +/g, ' ').replace(/ (RHS|RNG|BND) /g, ' ')],
  ])('with %s is the same problem', (_, text) => {
    expect(dataOf(decodeSif(text))).toEqual(dataOf(decodeSif(MIXED)));
  });

  test('keeps long names and numbers whole', () => {
    const p = parseSif('ROWS\n N total_cost_of_x\nCOLUMNS\n x(1,2) total_cost_of_x 0.12345678901234567\nENDATA');
    expect([p.xnames, p.fx([1])]).toEqual([['x(1,2)'], 0.12345678901234566]);
  });
});

test('BV, LI and UI make a variable binary or integer', () => {
  const p = parseSif(
    before(
      MIXED.replace(/ (FR|LO) BND.*\n/g, ''),
      'ENDATA',
      ['BV|BND|X', 'LI|BND|Y|-2', 'UI|BND|Y|3'].map(card).join('\n'),
    ),
  );
  expect(p.xtype).toEqual(['binary', 'integer', 'integer']);
  expect([...p.xlower, ...p.xupper]).toEqual([0, 0, -2, 1, 6, 3]);
});

test.each(['OBJSENSE\n    MAX', 'OBJSENSE MAXIMIZE'])('%j negates the objective', (sense) => {
  const p = parseSif(before(BOWL, 'ROWS', sense));
  expect([p.fx([1, 2]), p.model.objective.negated, ...p.cx([1, 2])]).toEqual([-9, true, 2]);
});

describe('where MPS and SIF differ', () => {
  const ranged = (range: number) => before(MIXED, 'BOUNDS', card(`|RNG|BAL|${range}`));
  const full = before(BOWL, 'ENDATA', card('|Y|X|1.0')).replace('QUADOBJ', 'QMATRIX');

  test("an MPS file's range on an equation counts, with its sign", () => {
    const bounds = (text: string) => [parseSif(text).clower[1], parseSif(text).cupper[1]];
    expect([bounds(ranged(2)), bounds(ranged(-2))]).toEqual([
      [0, 2],
      [-2, 0],
    ]);
  });

  test("a QPS file's QMATRIX lists both triangles", () => {
    expect([parseSif(BOWL).fx([1, 2]), parseSif(full).fx([1, 2])]).toEqual([9, 9]);
  });

  test("a SIF file has the Fortran decoder's values, and a warning", () => {
    const model = decodeSif(ranged(2), {}, 'MIXED.SIF');
    expect(model.constraints.upper[1]).toBe(0);
    expect(places(model.origin.warnings)).toEqual(['22:15 mps-convention']);
    const p = parseSif(full, { fortranCompatible: true });
    expect([p.fx([1, 2]), p.warnings.length]).toEqual([11, 1]);
  });
});

/** A small free-format file, with cards added to its sections. Semicolons separate lines, and headers are capitals. */
function mps({ head = '', rows = '', columns = '', rhs = ' r cap 7', rest = '', kind = 'L' }) {
  const all = `${head};ROWS; N cost; ${kind} cap;${rows};COLUMNS; a cost 1 cap 1;${columns};RHS;${rhs};${rest};ENDATA`;
  return all.replace(/^;/, '').replace(/;+/g, '\n');
}
const codes = (p: { warnings: readonly { code: string }[] }) => p.warnings.map(({ code }) => code);

// The expected values are those that at least two of HiGHS, Gurobi and CPLEX read.
describe('as solvers read it', () => {
  test.each([
    ['UP b a 0', 0, 0],
    ['MI b a', -Infinity, Infinity],
    ['MI b a; UP b a 4', -Infinity, 4],
    ['UP b a -3', -Infinity, -3],
    ['UI b a -3', -Infinity, -3],
    ['UP b a -3; LO b a 0', 0, -3],
    ['LO b a -1e30; UP b a 1e20', -Infinity, Infinity],
    ['BV a 1', 0, 1],
  ])('the bounds %s', (cards, lower, upper) => {
    const p = parseSif(mps({ rest: `BOUNDS; ${cards}` }));
    expect([p.xlower[0], p.xupper[0], ...codes(p)]).toEqual([lower, upper]);
  });

  test.each([
    ['', 0, 1],
    [' LO b k 0', 0, Infinity],
    [' MI b k', -Infinity, Infinity],
    [' UP b k 5', 0, 5],
  ])('a marked integer with the bounds "%s"', (cards, lower, upper) => {
    const p = parseSif(mps({ columns: " m 'MARKER' 'INTORG'; k cost 1", rest: `BOUNDS;${cards}` }));
    expect([p.xtype[1], p.xlower[1], p.xupper[1], ...codes(p)]).toEqual(['integer', lower, upper]);
  });

  test.each([
    ['', 1],
    ['OBJNAME; note', 95],
    ['OBJSENSE;MAX;NAME late', -1],
  ])('the objective under %j', (head, f) => {
    const p = parseSif(mps({ head, rows: ' N note', columns: ' a note 100', rhs: ' r note 5' }));
    expect([p.fx([1]), p.m, ...codes(p)]).toEqual([f, 1]);
  });

  test.each([
    ['L', '1e30'],
    ['G', '-1e20'],
  ])('an %s row with the right-hand side %s is free', (kind, value) => {
    const p = parseSif(mps({ kind, rhs: ` r cap ${value}` }));
    expect([...p.cx([3]), ...p.clower, ...p.cupper, ...codes(p)]).toEqual([3, -Infinity, Infinity]);
  });

  test('a name that starts a column late is the same name', () => {
    const late = MIXED.replace('    X         BAL ', '     X         BAL').replace(
      ' UP BND       K ',
      ' UP  BND       K',
    );
    expect(dataOf(decodeSif(late))).toEqual(dataOf(decodeSif(MIXED)));
  });

  test('fixed-format names may hold blanks', () => {
    const p = parseSif(MIXED.replace(/ (NEED|X) {3}/g, ' $1 12').replace('G  NEED', 'G  NEED 12'));
    expect([p.xnames[0], p.cnames[2], p.cx([1, 2, 4])[2], p.xlower[0], ...codes(p)]).toEqual([
      'X 12',
      'NEED 12',
      1,
      0.5,
    ]);
  });

  test('a $ starts a name if there is such a row, and otherwise a comment', () => {
    const p = parseSif(
      mps({ rows: ' L $top $ a remark;LAZYCONS; L lazy', columns: ' RE lazy 2 $top 3; DO cap 1 $note 4' }),
    );
    expect([p.xnames, p.cnames, codes(p)]).toEqual([['a', 'RE', 'DO'], ['cap', '$top', 'lazy'], []]);
    expect([...p.cx([0, 1, 0])]).toEqual([-7, 3, 2]);
  });

  test.each([
    [{ columns: ' a cap 5' }, 'duplicate-entry'],
    [{ rhs: ' r cap 7; r cap 8' }, 'duplicate-entry'],
    [{ rest: 'BOUNDS; PL b a; UP b a 4' }, 'duplicate-entry'],
    [{ columns: ' a cpa 5' }, 'undefined-name'],
    [{ head: '*SENSE:Maximize' }, 'mps-convention'],
    [{ rest: 'ENDATA;QUADOBJ; a a 1' }, 'ignored-text'],
  ])('%j changes nothing, and gives a warning', (cards, code) => {
    const p = parseSif(mps(cards));
    expect([dataOf(p.model), codes(p)]).toEqual([dataOf(decodeSif(mps({}))), [code]]);
  });

  test('a column that comes back is another variable, and a quadratic entry adds up, with warnings', () => {
    const p = parseSif(mps({ columns: ' b cost 1; a cost 1', rest: 'QUADOBJ; a b 3; b a 5' }));
    expect([p.xnames, p.fx([1, 1, 0]), codes(p)]).toEqual([
      ['a', 'b', 'a~2'],
      10,
      ['duplicate-name', 'duplicate-entry'],
    ]);
  });

  test('a later set fills the gaps in the first, unless a set is chosen', () => {
    const text = mps({ rows: ' L top', rhs: ' one cap 7; two cap 8 top 9' });
    const read = (p = parseSif(text)) => [...p.cx([1]), ...codes(p)];
    expect(read()).toEqual([-6, -9, 'mps-convention']);
    expect(read(parseSif(text, { sets: { constants: 'two' } }))).toEqual([-7, -9]);
    expect(() => parseSif(text, { sets: { constants: 'three' } })).toThrow('it has one, two');
  });
});

test.each([
  [{ rest: 'QSECTION cap; a a 1' }, 'quadratic constraints (QSECTION) are not supported'],
  [{ rest: 'QCMATRIX cap; a a 1' }, 'quadratic constraints (QCMATRIX) are not supported'],
  [{ rest: 'SOS; S1 set; a 1' }, 'special ordered sets'],
  [{ columns: " S1 m 'MARKER' 'SOSORG'" }, 'special ordered sets'],
  [{ rest: 'BOUNDS; SC b a 4' }, 'semi-continuous'],
  [{ rest: 'BOUNDS; UP b aa 4' }, 'COLUMNS has no column aa'],
  [{ rest: 'BOUND' }, 'Did you mean BOUNDS?'],
  [{ rows: ' G cap' }, 'there is already a row cap'],
  [{ head: 'OBJSENSE UP' }, 'takes MAX or MIN'],
  [{ head: 'OBJNAME cap' }, 'OBJNAME must name an N row'],
  [{ columns: ' b cost 1,5' }, 'decimal comma'],
  [{ columns: '    b cost' }, 'this card should have a column'],
  [{ columns: ' b cost 1', rest: 'QMATRIX; a b 3' }, 'no mirror image'],
  [{ columns: ' b cost 1', rest: 'QMATRIX; a b 3; b a 4' }, 'a QMATRIX is symmetric'],
])('%j is refused', (cards, message) => {
  expect(() => parseSif(mps(cards))).toThrow(message);
});

test("SIF's own cards make a file SIF, whose MI also sets the upper bound", () => {
  const p = parseSif(before(BOWL, 'QUADOBJ', `BOUNDS\n${card("MI|B|'DEFAULT'")}`));
  expect([...p.xupper]).toEqual([0, 0]);
});

test('a file that ends early is refused', () => {
  expect(() => parseSif(BOWL.replace('ENDATA', ''))).toThrow('truncated');
});
