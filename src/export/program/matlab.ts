import { PRECEDENCE, applied, signed, type Notation, type Rule } from '../../graph/print.js';
import { numberText } from '../notation/common.js';
import { MATLAB_NOTATION } from '../notation/matlab.js';
import { indented, type Language } from './language.js';

/** A literal cannot hold a control character, and MATLAB and Octave differ on what is beyond ASCII. */
function string(text: string): string {
  if (/^[ -~]*$/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return `native2unicode(uint8([${new TextEncoder().encode(text).join(' ')}]), 'UTF-8')`;
}

export const MATLAB: Language = {
  title: 'MATLAB',
  extension: '.m',
  commentMarker: '%',
  base: 1,
  reserved: `break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endfor endfunction
    endif endparfor endswitch endwhile for function global if otherwise parfor persistent return spmd switch try until
    unwind_protect unwind_protect_cleanup while Inf NaN false nargout plus true varargin varargout`.split(/\s+/),

  notation: MATLAB_NOTATION,
  withRounding,

  kernel: {
    define: (name, statements) =>
      `function [f, g, h] = ${name}(order, v, p, f, g, h)\n${indented(statements.join('\n'), 2)}\nend`,
    assign: (place, value) => `${place} = ${value};`,
    value: 'f(:)',
    entry: (array, index) => `${array}(:, ${index})`,
    returnBelow: (order) => `if order < ${order}, return; end`,
    table: (name, entries) => `function entry = ${name}(k)
  persistent entries
  if isempty(entries)
${indented(`entries = ${entries};`)}
  end
  entry = reshape(entries(k + 1), size(k));
end`,
    refinement: (name, test, statements) =>
      `function value = ${name}(a, value)\n  if ~any(${test}), return; end\n${indented(statements.join('\n'), 2)}\nend`,
  },

  data: {
    number: numberText,
    string,
    longString: (lines) => `[ ...\n${indented(lines.map((line) => `'${line} '`).join(' ...\n'))}]`,
    reference: (name) => `@${name}`,
    list: ['{', '}'],
    record: ['struct(', ')'],
    // A cell array needs braces around it, or there would be one struct for each of its items.
    field: (key, value) => `'${key}', ${/^(\{|names\()/.test(value) ? `{${value}}` : value}`,
    continuation: ' ...',
  },

  setup: {
    indent: 2,
    // The tables are variables while they grow, since Octave would copy a struct's field for each row.
    define(body, tables) {
      const lines = (line: (table: string) => string): string => indented(tables.map(line).join('\n'), 2);
      const [opening, closing] = [lines((table) => `${table} = {};`), lines((table) => `s.${table} = ${table};`)];
      return `function s = set_up(s)\n${opening}\n\n${body}\n\n${closing}\nend`;
    },
    loop: (index, span, body) => `for ${index} = ${span}\n${body}\nend`,
    idle: [],
    row: (table, fields) => `${table}{end + 1} = {${fields.join(', ')}};`,
    name(stem, indices) {
      const format = stem.replace(/[%\\]/g, '$&$&') + indices.map(() => '%d').join();
      return `sprintf(${string(format)}, ${indices.join(', ')})`;
    },
    entry: (name) => `real_array(${name})`,
    store: (name, value) => `real_array(${name}, ${value});`,
  },

  usage: (name, parameters) => [
    `pb = ${name}(${["'setup'", ...parameters].join(', ')});`,
    `[f, g] = ${name}('fgx', pb.x0);`,
  ],
  layout: (name, { runtime, s2mpj, setup, kernels, data }) => [
    `function varargout = ${name}(action, varargin)
  varargout = ${s2mpj ? 's2mpj_runtime' : 'runtime'}(@problem_data, action, varargin, nargout);
end`,
    setup,
    kernels,
    `function data = problem_data()\n${indented(`data = ${data};`, 2)}\nend`,
    runtime,
  ],
};

/** Integers and logicals stay exact, and so do the operations that only pass on an argument or its sign. */
function withRounding(notation: Notation): Notation {
  const rounded = applied('rounded');
  const operations = Object.entries(notation.operations).map(([name, rule]): [string, Rule] => [
    name,
    (args, node) => {
      if (node.type !== 'real' || ['neg', 'abs', 'min', 'max', 'select'].includes(name)) return rule(args, node);
      if (name === 'add') return applied('rounded_sum')(args);
      if (name === 'sub') return applied('rounded_sum')([args[0], signed(`-${args[1].at(PRECEDENCE.product)}`)]);
      return rounded([rule(args, node)]);
    },
  ]);
  return {
    ...notation,
    operations: Object.fromEntries(operations) as Notation['operations'],
    call: (args, node) => rounded([notation.call(args, node)]),
    constant(node) {
      const isExact = node.type !== 'real' || Number(node.value.toPrecision(1)) === node.value;
      return isExact ? notation.constant(node) : rounded([notation.constant(node)]);
    },
  };
}
