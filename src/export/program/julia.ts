import { floatText } from '../notation/common.js';
import { JULIA_NOTATION } from '../notation/julia.js';
import { indented, type Language } from './language.js';

/** Everything beyond printable ASCII is escaped, and so is the `$` that would interpolate code. */
function string(text: string): string {
  const escaped = text.replace(/[\\"$]/g, '\\$&').replace(/[^ -~]/gu, (character) => {
    return `\\U${(character.codePointAt(0) as number).toString(16).padStart(8, '0')}`;
  });
  return `"${escaped}"`;
}

export const JULIA: Language = {
  title: 'Julia',
  extension: '.jl',
  commentMarker: '#',
  base: 1,
  reserved: `baremodule begin break catch const continue do else elseif end export false finally for function global
    if import in isa let local macro module quote return struct true try using where while
    AbstractString Base Core Main action args eval include`.split(/\s+/),

  notation: JULIA_NOTATION,

  kernel: {
    define: (name, statements) =>
      `function ${name}(order, v, p, f, g, h)\n${indented(statements.join('\n'))}\n    return nothing\nend`,
    assign: (place, value) => `${place} = ${value}`,
    value: 'f[]',
    entry: (array, index) => `${array}[${index}]`,
    returnBelow: (order) => `order < ${order} && return nothing`,
  },

  data: {
    number: floatText,
    string,
    longString: (lines) => `"""\n${indented(lines.join('\n'))}"""`,
    reference: (name) => name,
    list: ['Any[', ']'],
    record: ['(', ')'],
    field: (key, value) => `${key} = ${value}`,
    continuation: '',
  },

  usage: (name) => [`include("${name}.jl")`, `pb, pbm = ${name}("setup")`, `f, g = ${name}("fgx", pbm, pb.x0)`],
  layout: (name, { runtime, kernels, data }) => [
    `module ${name}_cutegrad`,
    runtime,
    '# ---- The problem ----',
    kernels,
    `function problem_data()\n${indented(`return ${data}`)}\nend`,
    'end',
    `${name}(action::AbstractString, args...) = ${name}_cutegrad.act(${name}, action, args)`,
  ],
};
