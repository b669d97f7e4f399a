import { OPERATION_NAMES, OPERATIONS, tabulate } from './operations.js';
import {
  PRECEDENCE,
  additive,
  associative,
  atom,
  infix,
  multiplicative,
  prefix,
  signed,
  type Notation,
  type Printed,
  type Rule,
} from './print.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '`': "'",
};

/** Any text, as upright text in a formula. What is not printable ASCII is shown by its code point. */
export function latexText(text: string): string {
  const escaped = text
    .replace(/[\\^~<>|`{}$&#_%]/g, (character) => ESCAPES[character] ?? `\\${character}`)
    .replace(/[^ -~]/gu, (character) => `[U+${character.codePointAt(0)?.toString(16).toUpperCase()}]`);
  return `\\text{${escaped}}`;
}

/** Any name, as a symbol. Indices at its end, as in X12, X1,2 and x[1,2], become a subscript. */
export function latexName(name: string): string {
  const indexed = /^([A-Za-z]+)(\d[\d,]*)$/.exec(name) ?? /^(.+)\[([\d,]+)\]$/.exec(name);
  const stem = indexed?.[1] ?? name;
  const symbol = /^[A-Za-z]$/.test(stem) ? stem : latexText(stem);
  return indexed ? `${symbol}_{${indexed[2]}}` : symbol;
}

function number(literal: string): Printed {
  if (literal === 'NaN') return atom(latexText(literal));
  const [mantissa, exponent] = literal.replace('Infinity', '\\infty').split(/e/i);
  if (exponent === undefined) return signed(mantissa);
  const power = `10^{${Number(exponent)}}`;
  if (mantissa === '1') return { text: power, precedence: PRECEDENCE.power };
  return { text: `${mantissa} \\cdot ${power}`, precedence: Math.min(signed(mantissa).precedence, PRECEDENCE.product) };
}

const parenthesize = (text: string): string => `\\left(${text}\\right)`;
const operator = (name: string): string => `\\operatorname{${name}}`;
const comparison = (symbol: string): Rule => infix(` ${symbol} `, PRECEDENCE.comparison, 'none');

/** A function binds as a power does, so that its own power is (sin x)² and cannot be read as sin x². */
function applied(command: string): (args: readonly Printed[]) => Printed {
  return (args) => ({
    text: command + parenthesize(args.map((arg) => arg.text).join(', ')),
    precedence: PRECEDENCE.power,
  });
}

function fraction([a, b]: readonly Printed[]): Printed {
  return { text: `\\frac{${a.text}}{${b.text}}`, precedence: PRECEDENCE.power };
}

const root: Rule = ([a]) => ({ text: `\\sqrt{${a.text}}`, precedence: PRECEDENCE.power });

/** Factors stand side by side, unless a number or a word would run into its neighbour. */
const product: Rule = (args, node) => {
  const startsWithNumber = /^(\d|\\frac)/.test(args[1].at(PRECEDENCE.power));
  const hasWord = args.some((arg) => arg.text.includes('\\text'));
  return multiplicative(startsWithNumber || hasWord ? ' \\cdot ' : ' ')(args, node);
};

/** LaTeX's mathematics mode, with amsmath. KaTeX reads it too. */
export const LATEX: Notation = {
  parenthesize,
  constant: ({ value, type, digits }) =>
    type === 'logical' ? atom(latexText(String(value !== 0))) : number(digits ?? String(value)),
  call: (args, { external, partials }) =>
    applied(partials.map((k) => `\\partial_{${k + 1}}`).join('') + latexText(external.name))(args),
  operations: {
    ...tabulate(OPERATION_NAMES, (name) => applied(OPERATIONS[name].spelling?.latex ?? operator(name))),
    neg: prefix('-', PRECEDENCE.negation),
    add: associative(additive(' + '), PRECEDENCE.sum),
    sub: additive(' - '),
    mul: associative(product, PRECEDENCE.product),
    div: fraction,
    pow: ([a, b]) => ({ text: `${a.at(PRECEDENCE.atom)}^{${b.text}}`, precedence: PRECEDENCE.power }),
    quotient: (args) => applied(operator('trunc'))([fraction(args)]),
    real: ([a]) => a,
    detach: ([a]) => a,
    abs: ([a]) => atom(`\\left|${a.text}\\right|`),
    floor: ([a]) => atom(`\\left\\lfloor ${a.text} \\right\\rfloor`),
    ceil: ([a]) => atom(`\\left\\lceil ${a.text} \\right\\rceil`),
    min: applied('\\min'),
    max: applied('\\max'),
    select: ([test, a, b]) => ({
      text: `\\begin{cases} ${a.text} & \\text{if } ${test.text} \\\\ ${b.text} & \\text{otherwise} \\end{cases}`,
      precedence: PRECEDENCE.choice,
    }),
    sqrt: root,
    flatSqrt: root,
    lt: comparison('<'),
    le: comparison('\\le'),
    gt: comparison('>'),
    ge: comparison('\\ge'),
    eq: comparison('='),
    ne: comparison('\\ne'),
    not: prefix('\\lnot ', PRECEDENCE.not),
    and: infix(' \\land ', PRECEDENCE.and),
    or: infix(' \\lor ', PRECEDENCE.or),
    eqv: infix(' \\iff ', PRECEDENCE.equivalence, 'none'),
  },
};
