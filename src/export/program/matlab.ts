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

  kernel: {
    define: (name, statements) =>
      `function [f, g, h] = ${name}(order, v, p, f, g, h)\n${indented(statements.join('\n'), 2)}\nend`,
    assign: (place, value) => `${place} = ${value};`,
    value: 'f(:)',
    entry: (array, index) => `${array}(:, ${index})`,
    returnBelow: (order) => `if order < ${order}, return; end`,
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

  usage: (name) => [`pb = ${name}('setup');`, `[f, g] = ${name}('fgx', pb.x0);`],
  layout: (name, { runtime, kernels, data }) => [
    `function varargout = ${name}(action, varargin)
  varargout = runtime(@problem_data, action, varargin, nargout);
end`,
    kernels,
    `function data = problem_data()\n${indented(`data = ${data};`, 2)}\nend`,
    runtime,
  ],
};
