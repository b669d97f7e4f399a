import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseSif } from '../../src/api/sif.js';
import { MISSING, NameTable } from '../../src/sif/setup/name-table.js';
import { sif, textOf } from './cards.js';

test('two names are one exactly when they expand to the same text', () => {
  const stem = fc.stringMatching(/^[X0129,-]{0,3}(99999999)?$/);
  const index = fc.oneof(fc.integer({ min: -2, max: 12 }), fc.integer());
  const name = fc.tuple(stem, fc.array(index, { maxLength: 3 }));
  // As a loop makes them: a few names in turn, over consecutive last indices.
  const loop = fc
    .tuple(fc.array(name, { minLength: 1, maxLength: 3 }), fc.integer({ min: -2, max: 9 }), fc.nat(5))
    .map(([body, first, trips]) =>
      Array.from({ length: trips }, (_, k) => body.map(([text, indices]) => [text, [...indices, first + k]])).flat(),
    );
  const names = fc
    .array(
      fc.oneof(
        name.map((one) => [one]),
        loop,
      ),
      { maxLength: 30, size: 'max' },
    )
    .map((all) => all.flat());
  const property = fc.property(names, (list) => {
    const table = new NameTable();
    const texts: string[] = [];
    const find = (text, indices, adds = false) =>
      table.find(
        table.stem(text),
        indices.reduceRight((next, value) => ({ cell: { value }, next }), undefined),
        adds,
      );
    for (const [text, indices] of list) {
      const expanded = text + indices.join();
      expect(find(text, indices)).toBe(texts.indexOf(expanded));
      if (table.findText(expanded) === MISSING) texts[find(text, indices, true)] = expanded;
      expect(find(text, indices)).toBe(texts.indexOf(expanded));
    }
    expect(table.lazyNames()()).toEqual(texts);
    expect(texts.map((_, k) => table.nameOf(k))).toEqual(texts);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test('an index is expanded on every card, and X(I) is X3', () => {
  const p = parseSif(
    sif(`
      IE|I||3
      IE|J||-1
      VARIABLES
      X|X(I)
      |X3
      X|X(I,,J)
      X|Y()
      X|Z( I, J )
      IA|I|I|1
      X|X(I)
      |X(I)`),
  );
  expect(p.xnames).toEqual(['X3', 'X3,-1', 'Y', 'Z3,-1', 'X4', 'X(I)']);
});

test('blanks inside and before a name are part of it', () => {
  const p = parseSif(textOf('BLANKS.SIF'));
  expect(p.n).toBe(5);
  expect(p.cnames).toEqual(['C 1', 'C 2']);
  expect(p.fx(p.x0)).toBe(1 + 2 * 10 + 4 * 100);
  expect([...p.cx(p.x0)]).toEqual([-3, -6 + 1]);
  expect(p.warnings).toEqual([]);
});

test('names that mean something to JavaScript are only names', () => {
  const text = sif(
    `
    IE|__proto__||2|$-PARAMETER
    VARIABLES
    |__proto__
    |\`\${x}"'
    GROUPS
    N|toString|__proto__|1.0|\`\${x}"'|2.0
    START POINT
    |valueOf|'DEFAULT'|3.0
    ELEMENT TYPE
    EV|__proto__|V
    ELEMENT USES
    T|*/\`|__proto__
    V|*/\`|V||__proto__
    GROUP USES
    E|toString|*/\``,
    'ELEMENTS\n INDIVIDUALS\n T|__proto__\n F|||V * V\n ENDATA',
  );
  const p = parseSif(text, { params: JSON.parse('{"__proto__": 5}') });
  expect(p.xnames).toEqual(['__proto__', '`${x}"\'']);
  expect(Object.entries(p.params)).toEqual([['__proto__', 5]]);
  expect(p.fx(p.x0)).toBe(3 + 6 + 9);
});
