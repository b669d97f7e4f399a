// Reads unabridged text formulas back, as a person would, and evaluates them at a point.
import { OPERATIONS } from '../../src/graph/operations.js';

const TOKEN = /"(?:[^"\\]|\\.)*"|#\d+|\d[\d.]*(?:e[-+]?\d+)?|[\p{L}_](?:[\p{L}\d_.]|,(?! ))*(?:\[.*?\])?|[<>=!]=|\S/giu;

/** Loosest first. A leading minus binds as `*` does, so −x² is −(x²). */
const LEVELS = [
  { iff: 'eqv' },
  { or: 'or' },
  { and: 'and' },
  { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq', '!=': 'ne' },
  { '+': 'add', '-': 'sub' },
  { '*': 'mul', '/': 'div' },
  { '^': 'pow' },
];
const [COMPARISON, SUM, PRODUCT] = [3, 4, 5];
const WORDS = { true: 1, false: 0, Infinity: Infinity, NaN: NaN };

function reader(text, names) {
  const tokens = text.match(TOKEN);
  let position = 0;
  const accept = (token) => tokens[position] === token && ++position;
  const after = (token, read) => {
    if (!accept(token)) throw new Error(`Expected ${token}, not ${tokens[position]}, in ${text}`);
    return read();
  };

  function choice() {
    if (!accept('if')) return binary(0);
    const [test, whenTrue, whenFalse] = [binary(0), after('then', () => binary(0)), after('else', choice)];
    return test ? whenTrue : whenFalse;
  }

  function binary(level) {
    if (level === LEVELS.length) return primary();
    if (level === COMPARISON && accept('not')) return Number(!binary(level));
    if (level === PRODUCT && accept('-')) return -binary(level);
    let value = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens[position])) {
      value = OPERATIONS[LEVELS[level][tokens[position++]]].evaluate(value, binary(level + 1));
    }
    return value;
  }

  function primary() {
    const token = tokens[position++];
    if (token === '(') return closed(choice());
    if (accept('(')) return closed(OPERATIONS[token].evaluate(choice(), accept(',') && choice()));
    if (/^\d/.test(token)) return Number(token);
    const value = names.get(token.startsWith('"') ? JSON.parse(token) : token) ?? WORDS[token];
    if (value === undefined) throw new Error(`Unknown name ${token} in ${text}`);
    return value;
  }

  const closed = (value) => after(')', () => value);
  return { accept, after, choice, sum: () => binary(SUM), skip: (count) => (position += count) };
}

/** f, then each constraint's value, lower bound and upper bound. */
export function readFormulas(text, xnames, x) {
  const sections = Object.fromEntries(
    text
      .replaceAll('\n      ', ' ')
      .split(/\n(?=\S)/)
      .map((section) => section.split('\n  '))
      .map(([title, ...rows]) => [title, rows]),
  );
  const definitions = new Map((sections.where ?? []).map((row) => row.split(' = ')));
  const values = new Map(xnames.map((name, j) => [name, x[j]]));
  const names = {
    get(name) {
      if (definitions.has(name) && !values.has(name)) values.set(name, reader(definitions.get(name), names).choice());
      return values.get(name);
    },
  };

  const rows = (sections['subject to'] ?? []).map((row) => {
    const read = reader(row, names);
    read.skip(2);
    const first = read.sum();
    if (read.accept('>=')) return [first, read.sum(), Infinity];
    if (read.accept('=')) return [first, ...new Array(2).fill(read.sum())];
    const second = read.after('<=', read.sum);
    return read.accept('<=') ? [second, first, read.sum()] : [first, -Infinity, second];
  });
  const [objective] = sections.minimize ?? sections.maximize ?? ['0'];
  const [c, clower, cupper] = [0, 1, 2].map((k) => rows.map((row) => row[k]));
  return { f: (sections.maximize ? -1 : 1) * reader(objective, names).choice(), c, clower, cupper };
}
