import { PYTHON_NOTATION, pythonNumber } from '../notation/python.js';
import { indented, type Language } from './language.js';

export const PYTHON: Language = {
  title: 'Python',
  extension: '.py',
  commentMarker: '#',
  base: 0,
  reserved: `False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not or pass raise return try while with yield
    CUTEst_problem bool itertools math cached_property functools lil_matrix np numpy scipy str`.split(/\s+/),

  notation: PYTHON_NOTATION,

  kernel: {
    define: (name, statements) => `def ${name}(order, v, p, f, g, h):\n${indented(statements.join('\n'))}\n`,
    assign: (place, value) => `${place} = ${value}`,
    value: 'f[:]',
    entry: (array, index) => `${array}[${index}]`,
    returnBelow: (order) => `if order < ${order}:\n    return`,
    table: (name, entries) => `def ${name}(k, entries=${entries}):\n    return entries[np.asarray(k, dtype=int)]\n`,
    refinement: (name, test, statements) =>
      `def ${name}(a, value):\n    if np.any(${test}):\n${indented(statements.join('\n'), 8)}\n    return value\n`,
  },

  data: {
    number: pythonNumber,
    string: (text) => JSON.stringify(text),
    longString: (lines) => `"""\n${indented(lines.join('\n'))}"""`,
    reference: (name) => name,
    list: ['[', ']'],
    record: ['dict(', ')'],
    field: (key, value) => `${key}=${value}`,
    continuation: '',
  },

  setup: {
    indent: 4,
    define: (body) => `def set_up(s):\n${body}\n`,
    loop: (index, span, body, isIndependent) =>
      `for ${index} in ${isIndependent ? `s.at_once(${span})` : span}:\n${body}`,
    idle: ['pass'],
    row: (table, fields) =>
      fields.length > 1 ? `s.${table} += ${fields.join(', ')}` : `s.${table}.append(${fields[0]})`,
    name(stem, indices) {
      const start = JSON.stringify(stem).slice(0, -1).replace(/[{}]/g, '$&$&');
      // Before Python 3.12, the code in an f-string cannot use the quotes that enclose it.
      return `f${start}${indices.map((index) => `{${index.replaceAll('"', "'")}}`).join()}"`;
    },
    entry: (name) => `s.reals[${name}]`,
    store: (name, value) => `s.reals[${name}] = ${value}`,
  },

  usage: (name, parameters) => [`from ${name} import *`, `p = ${name}(${parameters.join(', ')})`, 'f, g = p.fgx(p.x0)'],
  layout: (name, { runtime, s2mpj, setup, kernels, data }) => [
    `# Code written for S2MPJ gets NumPy and the matrix classes from its star import.
__all__ = ["${name}", "CUTEst_problem", "np", "csr_matrix", "lil_matrix"${s2mpj ? ', "s2mpjlib_select"' : ''}]`,
    s2mpj ? importsFor([setup, kernels, data].join('\n'), runtime) : `${runtime}\n\n\n# ---- The problem ----\n`,
    `class ${name}(CUTEst_problem):
    name = "${name}"

    def __init__(self, *args):
        super().__init__(problem_data(), args)\n`,
    setup,
    kernels,
    `def problem_data():\n${indented(`return ${data}`)}`,
  ],
  library: (runtime) => runtime,
};

/** The library's star import is kept for users, so a problem names the helpers that its code needs. */
function importsFor(code: string, library: string): string {
  const words = new Set(code.match(/\w+/g));
  const helpers = library.match(/(?<=^def )\w+|^\w+(?= = )/gm)?.filter((helper) => words.has(helper)) ?? [];
  return `from s2mpjlib import *\nfrom s2mpjlib import ${helpers.join(', ')}\n`;
}
