import { describe, expect, test } from '@jest/globals';
import { parseSif } from '../../src/api/sif.js';
import { SQUARE, places, sif, textOf } from './cards.js';

const XY = 'VARIABLES\n |X\n |Y';
const INF = Infinity;

describe('linear parts', () => {
  test('are the same by rows and by columns, and repeated entries add up', () => {
    const byRows = parseSif(sif(`${XY}\n CONSTRAINTS\n N|F|X|1.0|Y|2.0\n E|C|Y|3.0|X|1.0\n E|C|Y|4.0|X|-1.0`));
    const byColumns = parseSif(sif('GROUPS\n N|F\n E|C\n COLUMNS\n |X|F|1.0\n |Y|C|3.0|F|2.0\n |Y|C|4.0'));
    for (const p of [byRows, byColumns]) {
      expect([...p.fgx([0, 0]).g]).toEqual([1, 2]);
      const { J } = p.cJx([0, 0]);
      expect([[...J.cols], [...J.values]]).toEqual([[1], [7]]);
    }
  });

  test('a group keeps the kind of its first card', () => {
    expect(parseSif(sif(`${XY}\n GROUPS\n G|C|X|1.0\n E|C|Y|1.0`))).toMatchObject({ nge: 1, neq: 0 });
  });

  test('D cards combine the linear parts of earlier groups', () => {
    const p = parseSif(textOf('DCARDS.SIF'), { keepConstraintOrder: true });
    expect(p.cnames).toEqual(['A', 'B', 'MIX', 'TWICE']);
    expect([...p.cx(p.x0)]).toEqual([-3, 12, 8 - 5, -16]);
    expect([...p.fgx(p.x0).g]).toEqual([1.5 - 1, 3 - 1.5, 0]);
  });

  test("a group's scale divides; a variable's only on request", () => {
    const text = sif("VARIABLES\n |X|'SCALE'|4.0\n GROUPS\n N|F|X|8.0\n N|F|'SCALE'|0.5");
    expect([parseSif(text).fx([1]), ...parseSif(text).xscale]).toEqual([16, 4]);
    expect(parseSif(text, { applyVariableScaling: true }).fx([1])).toBe(4);
  });

  test('variables may be integer or binary', () => {
    const p = parseSif(sif("VARIABLES\n |A\n |B|'INTEGER'\n X|C|'ZERO-ONE'\n X|D|INTEGER"));
    expect(p.xtype).toEqual(['real', 'integer', 'binary', 'integer']);
  });

  test.each(['QUADRATIC', 'HESSIAN', 'QUADS', 'QUADOBJ', 'QSECTION', 'QMATRIX'])('%s gives ½ xᵀHx', (keyword) => {
    const p = parseSif(sif(`${XY}\n ${keyword}\n |X|X|2.0|Y|1.0\n |Y|Y|3.0\n |Y|Y|1.0`));
    expect(p.fx([3, 5])).toBe(9 + 15 + 50);
  });
});

describe('constraints', () => {
  const text = sif(`
    ${XY}
    GROUPS
    G|G1|X|1.0
    E|E1|X|1.0
    L|L1|Y|1.0
    L|L2|Y|1.0
    RHS'
    |R|'DEFAULT'|1.0
    |R|L2|2.0
    |OTHER|L2|7.0
    RANGES
    |R|'DEFAULT'|3.0
    |R|L1|-4.0|L2|1.0D+20
    START POINT
    |S|'DEFAULT'|9.0
    |S|X|1.0|E1|2.0
    M|S|G1|3.0
    V|OTHER|Y|-1.0
    OBJECT BOUND
    LO|B||-2.0`);

  test('are sorted into ≤, =, ≥ with their constants, ranges and multipliers', () => {
    const p = parseSif(text);
    expect(p.cnames).toEqual(['L1', 'L2', 'E1', 'G1']);
    expect([...p.cx([0, 0])]).toEqual([-1, -2, -1, -1]);
    expect([...p.clower, ...p.cupper]).toEqual([-4, -INF, 0, 0, 0, 0, 0, 3]);
    expect([...p.x0, ...p.y0]).toEqual([1, 9, 9, 9, 2, 3]);
    expect([p.objlower, p.objupper]).toEqual([-2, INF]);
  });

  test.each(['keepConstraintOrder', 'fortranCompatible'])("%s keeps the file's order", (option) => {
    const p = parseSif(text, { [option]: true });
    expect(p.ctypes).toEqual(['>=', '==', '<=', '<=']);
    expect([...p.cranges]).toEqual([3, 0, 4, INF]);
  });

  test('other named sets can be chosen', () => {
    const p = parseSif(text, { sets: { constants: 'OTHER', start: 'OTHER' } });
    expect([...p.cx([0, 0]), ...p.x0]).toEqual([0, -7, 0, 0, 0, -1]);
    expect(() => parseSif(text, { sets: { start: 'T' } })).toThrow('no start set called T: it has S, OTHER');
  });
});

test.each([
  ['', [0, INF]],
  ['LO|B|X|-1.0\n UP|B|X|2.0', [-1, 2]],
  ['FX|B|X|2.0', [2, 2]],
  ['FR|B|X', [-INF, INF]],
  ['MI|B|X', [-INF, 0]],
  ['XM|B|X\n XP|B|X', [-INF, INF]],
  ['UP|B|X|0.0', [-INF, 0]],
  ['UP|B|X|3.0\n MI|B|X', [-INF, 3]],
  ['LO|B|X|-1.0\n UP|B|X|0.0', [-1, 0]],
  ["FR|B|'DEFAULT'\n UP|B|X|5.0", [-INF, 5]],
  ["RE|R||4.0\n ZX|B|'DEFAULT'||R", [4, 4]],
  ['LO|B|X|-1.0D+20\n UP|B|X|1.0D+21', [-INF, INF]],
  ['UP|B|X|1.0\n UP|OTHER|X|2.0', [0, 1]],
])('the bounds %j are %j', (cards, expected) => {
  const p = parseSif(sif(`VARIABLES\n |X\n BOUNDS\n${cards}`));
  expect([p.xlower[0], p.xupper[0]]).toEqual(expected);
});

describe('elements and groups', () => {
  test('take default types, weights and parameters, in any order', () => {
    const text = sif(
      `
      RE|W||3.0
      ${XY}
      GROUPS
      N|A
      N|B|Y|1.0
      ELEMENT TYPE
      EV|SQ|V
      ELEMENT USES
      T|'DEFAULT'|SQ
      V|EX|V||X
      ZV|EY|v||Y
      GROUP TYPE
      GV|TIMES|T
      GP|TIMES|P
      GROUP USES
      |'DEFAULT'|TIMES
      P|B|P|100.0
      E|A|EX||EY|2.0
      ZE|A|EX||W
      ZP|A|P||W`,
      `${SQUARE}\n GROUPS\n INDIVIDUALS\n T|TIMES\n F|||P * T\n ENDATA`,
    );
    const p = parseSif(text);
    expect(p.fx([2, 5])).toBe(3 * (4 + 2 * 25 + 3 * 4) + 100 * 5);
    expect([p.model.elements.names, p.model.groups.names]).toEqual([
      ['EX', 'EY'],
      ['A', 'B'],
    ]);
  });

  test('a V card may add a variable, which takes the default bounds and starts at 0', () => {
    const data = `
      VARIABLES
      |X
      BOUNDS
      UP|B|'DEFAULT'|4.0
      START POINT
      |S|'DEFAULT'|1.0
      ELEMENT TYPE
      EV|SQ|V
      ELEMENT USES
      T|E|SQ
      V|E|V||NEW`;
    const p = parseSif(sif(data, SQUARE));
    expect([...p.x0, ...p.xupper]).toEqual([1, 0, 4, 4]);
    expect(places(p.warnings)).toEqual(['12:40 new-variable']);
  });
});

test.each([
  [{ param: {} }, 'there is no option param'],
  [{ sets: { bound: 'B' } }, 'there is no kind of set bound'],
  [{ limits: { cards: -1 } }, 'the limit cards must be'],
  [{ trace: true }, 'trace is a function'],
  [{ derivatives: 'hand' }, "'ad' or 'sif'"],
  [{ fortranCompatible: true, applyVariableScaling: true }, 'rules out'],
])('the options %j are refused', (options, message) => {
  expect(() => parseSif(sif(XY), options as never)).toThrow(message);
});
