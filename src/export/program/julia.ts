import { floatText } from '../notation/common.js';
import { JULIA_NOTATION } from '../notation/julia.js';
import { HELPERS } from '../setup/script.js';
import { indented, type Language } from './language.js';

/** Everything beyond printable ASCII is escaped, and so is the `$` that would interpolate code. */
function string(text: string): string {
  const escaped = text.replace(/[\\"$]/g, '\\$&').replace(/[^ -~]/gu, (character) => {
    return `\\U${(character.codePointAt(0) as number).toString(16).padStart(8, '0')}`;
  });
  return `"${escaped}"`;
}

const LIBRARY = 'CutegradLibrary';

export const JULIA: Language = {
  title: 'Julia',
  extension: '.jl',
  commentMarker: '#',
  base: 1,
  reserved: `baremodule begin break catch const continue do else elseif end export false finally for function global
    if import in isa let local macro module quote return struct true try using where while
    AbstractString Base Core Main SetUp action args eval include`.split(/\s+/),

  notation: JULIA_NOTATION,

  kernel: {
    define: (name, statements) =>
      `function ${name}(order, v, p, f, g, h)\n${indented(statements.join('\n'))}\n    return nothing\nend`,
    assign: (place, value) => `${place} = ${value}`,
    value: 'f[]',
    entry: (array, index) => `${array}[${index}]`,
    returnBelow: (order) => `order < ${order} && return nothing`,
    table: (name, entries) => `const ${name}_entries = ${entries}\n${name}(k) = ${name}_entries[Int(k) + 1]`,
    refinement: (name, test, statements) =>
      `function ${name}(a, value)\n    ${test} || return value\n${indented(statements.join('\n'))}\n    return value\nend`,
  },

  data: {
    number: floatText,
    string,
    longString: (lines) => `"""\n${indented(lines.join('\n'))}"""`,
    reference: (name) => name,
    list: ['Any[', ']'],
    record: ['record(Any[', '])'],
    field: (key, value) => `:${key} => ${value}`,
    continuation: '',
  },

  setup: {
    indent: 4,
    // Compiling thousands of cards would take far longer than interpreting them.
    define: (body) => `module SetUp
Base.Experimental.@compiler_options optimize=0 compile=min infer=false
import ${[...HELPERS, 'real_array'].map((helper) => `..${helper}`).join(', ')}

function set_up(s)
${body}
end
end
const set_up = SetUp.set_up`,
    loop: (index, span, body) => `for ${index} in ${span}\n${body}\nend`,
    idle: [],
    row: (table, fields) => `push!(s.${table}, ${fields.join(', ')})`,
    name: (stem, indices) => `${string(stem).slice(0, -1)}${indices.map((index) => `$(${index})`).join()}"`,
    entry: (name) => `real_array(s, ${name})`,
    store: (name, value) => `s.reals[${name}] = ${value}`,
  },

  usage: (name, parameters, s2mpj) => [
    ...(s2mpj ? ['include("s2mpjlib.jl")', `include("julia_problems/${name}.jl")`] : [`include("${name}.jl")`]),
    `pb, pbm = ${name}(${['"setup"', ...parameters].join(', ')})`,
    `f, g = ${name}("fgx", pbm, pb.x0)`,
  ],
  layout(name, { runtime, s2mpj, setup, kernels, data }) {
    const own = `${name}_cutegrad`;
    const act = s2mpj ? `${LIBRARY}.s2mpj_act` : `${own}.act`;
    return [
      `module ${own}`,
      s2mpj ? importsFor([setup, kernels, data].join('\n'), runtime) : `${runtime}\n\n# ---- The problem ----`,
      setup,
      kernels,
      `function problem_data()\n${indented(`return ${data}`)}\nend`,
      'end',
      `${name}(action::AbstractString, args...) = ${act}(${name}, ${own}.problem_data, action, args)`,
    ];
  },
  library: (runtime) => `module ${LIBRARY}\n\n${runtime}\n\nend\n\nusing .${LIBRARY}\nusing SparseArrays`,
};

/** The library exports only what users call, so a problem names the helpers that its code needs. */
function importsFor(code: string, library: string): string {
  const words = new Set(code.match(/[\w!]+/g));
  const helpers = new Set(library.match(/(?<=^function )[\w!]+|^[\w!]+(?=\(.*\) = )/gm));
  return `using ..${LIBRARY}: ${[...helpers].filter((helper) => words.has(helper)).join(', ')}`;
}
