import { describe, expect, test } from '@jest/globals';
import { SifError, parseSif } from '../../src/api/sif.js';
import { LimitError } from '../../src/model/limits.js';
import { decodeSif } from '../../src/sif/decode.js';
import { SQUARE, errorsIn, lines, places, sif } from './cards.js';

const X = 'VARIABLES\n |X';
const USES = `${X}\n ELEMENT TYPE\n EV|SQ|V\n ELEMENT USES`;

describe('errors', () => {
  test('show the file, place, cause, loop indices, suggestion and card', () => {
    const text = sif('IE|1||1\n IE|N||3\n VARIABLES\n |XX1\n |XX2\n GROUPS\n DO|I|1||N\n XN|F|XX(I)|1.0\n ND|');
    expect(() => decodeSif(text, {}, 'a.sif')).toThrow(
      [
        'a.sif:9:15: error: the variable XX3 is not defined (I = 3). Did you mean XX1?',
        '  |  XN F         XX(I)     1.0',
        '  |               ^',
      ].join('\n'),
    );
    expect(errorsIn(text)).toMatchObject([{ loops: [{ name: 'I', value: 3 }], suggestion: 'XX1' }]);
  });

  test.each([
    ['an undefined integer', 'IA|M|N|1', '2:15 undefined-name'],
    ['a real used as an integer', 'RE|N||1.0\n IA|M|N|1', '3:15 undefined-name'],
    ['an undefined index', 'VARIABLES\n X|X(I)', '3:7 undefined-name'],
    ['an undefined array entry', 'IE|I||1\n A=|B|A(I)', '3:15 undefined-name'],
    ['an unknown function', 'RF|A|ASIN|1.0', '2:15 undefined-name'],
    ['an undefined group', `${X}\n CONSTANTS\n |C|G|1.0`, '5:15 undefined-name'],
    ['an undefined type', `${USES}\n T|E|SQR\n V|E|V||X`, '7:15 undefined-name'],
    ['an undefined elemental variable', `${USES}\n T|E|SQ\n V|E|W||X`, '8:15 undefined-name'],
    ['an element without a type', `${USES}\n V|E|V||X`, '7:5 missing-type'],
    ['an element defined twice', `${USES}\n T|E|SQ\n V|E|V||X\n T|E|SQ`, '9:5 duplicate-name'],
    ['a variable assigned twice', `${USES}\n T|E|SQ\n V|E|V||X\n V|E|V||X`, '9:15 duplicate-name'],
    ['a formal name used twice', 'ELEMENT TYPE\n EV|SQ|V||V', '3:40 duplicate-name'],
    ['a variable never assigned', `${USES}\n T|E|SQ`, '7:5 unassigned'],
    ['a D card that names itself', 'GROUPS\n DE|G|G|1.0', '3:5 duplicate-name'],
    ['a loop left open', 'IE|1||1\n DO|I|1||1\n VARIABLES', '3:2 unbalanced-loop'],
    ['a loop closed twice', 'IE|1||1\n DO|I|1||1\n OD|I\n OD|I', '5:2 unbalanced-loop'],
    ['a zero increment', 'IE|0||0\n DO|I|0||0\n DI|I|0\n ND|', '4:15 zero-increment'],
    ['an integer division by zero', 'IE|0||0\n ID|K|0|1', '3:15 division-by-zero'],
    ['a real division by zero', 'RE|Z||0.0\n R/|A|Z||Z', '3:40 division-by-zero'],
    ['a zero scale', "GROUPS\n N|F|'SCALE'|0.0", '3:15 division-by-zero'],
    ['a logarithm of zero', 'RF|A|LOG|0.0', '2:15 domain'],
    ['an overflow', 'IE|N||100000\n I*|M|N||N', '3:5 overflow'],
    ['a fraction for an integer', 'IE|N||1.5', '2:25 bad-number'],
    ['a decimal comma', 'RE|A||1,5', '2:25 bad-number'],
    ['an infinite coefficient', `${X}\n GROUPS\n N|F|X|1D999`, '5:15 overflow'],
    ['an unclosed bracket', 'VARIABLES\n X|X(I', '3:5 syntax'],
    ['an unknown code', 'GROUPS\n Q|G', '3:2 unknown-code'],
    ['a missing name', `${X}\n BOUNDS\n UP|B`, '5:2 missing-field'],
    ['an unknown section', 'VARIABELS\n |X', '2:1 unknown-section'],
    ['an endless card', `VARIABLES\n>${'1'.repeat(5000)}`, '3:1 syntax'],
    ['a section after ENDATA', `${X}\n ENDATA\n BOUNDS\n UP|B|X|1.0`, '5:1 syntax'],
    ['an unclear tab', `${X}\n GROUP USES\n>E\tG\t1\t2`, '5:3 tab'],
  ])('%s', (_, data, expected) => {
    const text = sif(data, data.includes('EV|SQ') ? SQUARE : '');
    expect(places(errorsIn(text))).toEqual([expected]);
  });

  test.each([
    ['|X(I)|G(I)|1.0', 'only an X or Z card takes indices'],
    ['>   TEMPERATURE', 'longer than its ten columns'],
  ])('point to the likely cause in %j', (card, hint) => {
    expect(() => decodeSif(sif(`VARIABLES\n${card}`))).toThrow(hint);
  });

  test('come several to a run, each once, and without their echoes', () => {
    const data = `
      IE|1||1
      IE|N||50
      RA|A|NOPE|1.0
      RM|B|A|2.0
      ${X}
      GROUPS
      DO|I|1||N
      ZN|F|Y(I)||B
      ND|`;
    const functions = 'ELEMENTS\n TEMPORARIES\n R|T\n INDIVIDUALS\n T|SQ\n F|||T * V\n ENDATA';
    const errors = errorsIn(
      sif(`${data}\n ELEMENT TYPE\n EV|SQ|V\n ELEMENT USES\n T|E|SQ\n V|E|V||X\n GROUP USES\n E|F|E`, functions),
    );
    expect(errors.map(({ line }) => line)).toEqual([4, 10, 25]);
  });

  test('a misspelt type hides no later mistake', () => {
    const text = sif(`${USES}\n T|E|SQR\n V|E|V||X\n GROUPS\n N|F\n GROUP USES\n E|F|E||E2`, SQUARE);
    expect(errorsIn(text).map(({ line, suggestion }) => [line, suggestion])).toEqual([
      [7, 'SQ'],
      [12, 'E'],
    ]);
  });

  test('a truncated file is named, wherever it is cut', () => {
    const text = sif(`${USES}\n T|E|SQ\n V|E|V||X\n GROUPS\n N|F\n GROUP USES\n E|F|E`, SQUARE);
    for (let length = 4; length < text.length - 1; length++) {
      const isBetweenParts = /\nENDATA(\n\w{0,7})?$/.test(text.slice(0, length));
      expect(() => decodeSif(text.slice(0, length))).toThrow(isBetweenParts ? /ELEMENTS part/ : /truncated/);
    }
  });

  test.each(['', '\n\n', '* only a comment', '<!DOCTYPE html>\n<html>', '\x7fELF\x02\x1b[2J'])(
    '%j is not SIF',
    (text) => {
      expect(errorsIn(text)).toMatchObject([{ code: 'not-sif' }]);
      expect(() => decodeSif(text)).not.toThrow('\x1b');
    },
  );
});

describe('warnings', () => {
  const start = (card: string) => parseSif(sif(`IE|I||1\n VARIABLES\n |X1\n START POINT\n${card}`));

  test.each([
    ['a sign left of its field', '>X  S         X(I)     -1.2', 1.2, '6:24 outside-field'],
    ['digits past the end', '>   S         X1        1234567890123', 123456789012, '6:37 cut-off'],
    ['an exponent past the end', '>   S         X1        1.2345678D+012', 1.2345678, '6:37 cut-off'],
    ['two numbers in one field', '>   S         X1        1.0 25', 1.025, '6:25 split-number'],
    ['a number between fields', '>   S         X1                     2', 0, '6:38 outside-field'],
    ['a name left of its field', '>X SET        X1        2.0', 2, '6:4 outside-field'],
    ['a number that a Z card does not use', 'RE|R||3.0\n Z|S|X1|2.0|R', 3, '7:25 ignored-text'],
    ['a set that resumes', '|S|X1|1.0\n |T|X1|2.0\n |S|X1|3.0', 1, '8:2 split-set'],
    ['a comment in another language', '% remark\n |S|X1|1.0', 1, '6:1 foreign-comment'],
    ['a reserved word left of its field', ">XV S        'DEFAULT'  2.0", 2, '6:14 outside-field'],
    ['a number that is no parameter', 'DO|J|1||I\n X|S|X(J)|2.0\n ND|', 2, '6:15 undefined-number'],
  ])('%s', (_, card, value, expected) => {
    const p = start(card);
    expect([p.x0[0], places(p.warnings)]).toEqual([value, [expected]]);
  });

  test.each([
    '>   S         X1        - 1.0',
    '>   S         X1        1.000000000000',
    '>X  S         X(I)     0.5',
    '>   S         X1        1.0            $ a remark that runs on well past the last field',
    '>   S         X1        1.0    $ a remark',
  ])('%j gives none', (card) => {
    expect(start(card).warnings).toEqual([]);
  });

  test('an expression past column 65 is cut there', () => {
    const functions = `ELEMENTS\n INDIVIDUALS\n T|SQ\n F|||${'V * V'.padEnd(41)}+ 1.0\n ENDATA`;
    const p = parseSif(sif(`${USES}\n T|E|SQ\n V|E|V||X\n GROUPS\n N|F\n GROUP USES\n E|F|E`, functions));
    expect([p.fx([3]), places(p.warnings)]).toEqual([9, ['17:66 cut-off']]);
  });

  test('names that differ only after their bracket are one', () => {
    const p = parseSif(sif('IE|I||1\n VARIABLES\n X|U(I)A\n X|U(I)B'));
    expect([p.xnames, places(p.warnings)]).toEqual([['U1'], ['5:5 ignored-text']]);
  });

  test('a default group type after an E card applies to that group too', () => {
    const data = `${USES}\n T|E|SQ\n V|E|V||X\n GROUPS\n N|F\n GROUP TYPE\n GV|SQ|V\n GROUP USES\n E|F|E\n T|'DEFAULT'|SQ`;
    const p = parseSif(sif(data, SQUARE + SQUARE.replace('ELEMENTS', 'GROUPS')));
    expect([p.fx([2]), places(p.warnings)]).toEqual([16, ['15:2 late-default']]);
  });

  test.each([
    ['a stray word before the first section', '>  Constants'],
    ['a bound among the start values', "VARIABLES\n START POINT\n FR|S|'DEFAULT'"],
    ['a DI card for no open loop', 'IE|1||1\n DI|I|1'],
  ])('%s is passed over, as in Fortran', (_, data) => {
    expect(parseSif(sif(`${data}\n VARIABLES\n |X`)).warnings).toMatchObject([{ code: 'ignored-text' }]);
  });

  test('an ND outside any loop is ignored', () => {
    const p = parseSif(sif('IE|1||1\n VARIABLES\n |X\n ND|\n GROUPS\n DO|I|1||1\n XN|F|X|3.0\n ND|\n N|G|X|1.0\n ND|'));
    expect([p.fx([1]), ...places(p.warnings)]).toEqual([4, '5:2 unbalanced-loop', '11:2 unbalanced-loop']);
  });

  test('a problem with no variables names its parameters', () => {
    const text = sif('IE|N||2|$-PARAMETER\n IE|1||1\n VARIABLES\n DO|I|1||N\n X|X(I)\n ND|');
    expect(parseSif(text).warnings).toEqual([]);
    expect(parseSif(text, { params: { N: -5 } }).warnings).toMatchObject([
      { message: 'the problem has no variables when N = -5' },
    ]);
  });

  test("a temporary's name may start a column early", () => {
    const functions = `ELEMENTS\n TEMPORARIES\n R|TWO\n GLOBALS\n >A ${'TWO'.padEnd(21)}2.0\n INDIVIDUALS\n T|SQ\n F|||TWO * V\n ENDATA`;
    const p = parseSif(sif(`${USES}\n T|E|SQ\n V|E|V||X\n GROUPS\n N|F\n GROUP USES\n E|F|E`, functions));
    expect([p.fx([3]), places(p.warnings)]).toEqual([6, ['18:4 outside-field']]);
  });

  test('strict makes them errors', () => {
    const text = sif(`% remark\n${X}`);
    expect(() => parseSif(text, { strict: true })).toThrow(SifError);
    expect(errorsIn(text, { strict: true })).toMatchObject([{ severity: 'error', code: 'foreign-comment' }]);
  });
});

describe('limits', () => {
  const sized = (n: number, cards: string) => sif(`IE|1||1\n IE|N||${n}\n${cards}`, cards.includes('SQ') ? SQUARE : '');
  const loop = (card: string) => `DO|I|1||N\n IA|K|I|1\n${card}\n ND|`;

  function limitHit(text: string, limits = {}) {
    try {
      decodeSif(text, { limits });
    } catch (error) {
      if (error instanceof LimitError) return error.limit;
      throw error;
    }
    return undefined;
  }

  test.each([
    ['variables', `VARIABLES\n${loop('X|X(K)')}`],
    ['groups', `GROUPS\n${loop('XE|G(K)')}`],
    ['elements', `${USES}\n${loop('XT|E(K)|SQ\n ZV|E(K)|V||X')}`],
    ['nonzeros', `${X}\n GROUPS\n${loop('XE|G|X|1.0')}`],
    ['nonzeros', loop('AE|A(K)||1.0')],
  ])('%s', (limit, cards) => {
    expect([10, 11].map((n) => limitHit(sized(n, cards), { [limit]: 10 }))).toEqual([undefined, limit]);
  });

  test('cards, nesting and size', () => {
    expect(limitHit(sized(100, 'DO|I|1||N\n DO|J|1||I\n ND|'), { cards: 1000 })).toBe('cards');
    expect(limitHit(`NAME\n${lines('DO|I|1||1').repeat(100_000)}`)).toBe('nesting');
    expect(limitHit(sif(X), { fileSize: 20 })).toBe('fileSize');
  });

  test.each([
    ['variables', 2_000_000_000, `VARIABLES\n${loop('X|X(I)')}`],
    ['variables', 20_000, 'VARIABLES\n DO|I|1||N\n DO|J|1||N\n X|X(I,J)\n ND|'],
    ['cards', 2_000_000, 'DO|I|1||N\n DO|J|1||N\n ND|'],
  ])('a loop far beyond the limit on %s is refused before its first pass', (limit, n, cards) => {
    const trace = (line: string) => expect(line).not.toContain('[I =');
    expect(() => decodeSif(sized(n, cards), { trace })).toThrow(expect.objectContaining({ limit }));
  });

  test('a loop that repeats one name is not taken for a large one', () => {
    expect(
      limitHit(sized(100, 'VARIABLES\n DO|I|1||N\n IE|I||1\n X|X(I)\n X|Y\n ND|'), { variables: 2 }),
    ).toBeUndefined();
  });
});
