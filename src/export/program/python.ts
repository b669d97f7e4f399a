import { PYTHON_NOTATION, pythonNumber } from '../notation/python.js';
import { indented, type Language } from './language.js';

export const PYTHON: Language = {
  title: 'Python',
  extension: '.py',
  commentMarker: '#',
  base: 0,
  reserved: `False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not or pass raise return try while with yield
    CUTEst_problem bool cached_property functools lil_matrix np numpy scipy str`.split(/\s+/),

  notation: PYTHON_NOTATION,

  kernel: {
    define: (name, statements) => `def ${name}(order, v, p, f, g, h):\n${indented(statements.join('\n'))}\n`,
    assign: (place, value) => `${place} = ${value}`,
    value: 'f[:]',
    entry: (array, index) => `${array}[${index}]`,
    returnBelow: (order) => `if order < ${order}:\n    return`,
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

  usage: (name) => [`from ${name} import *`, `p = ${name}()`, 'f, g = p.fgx(p.x0)'],
  layout: (name, { runtime, kernels, data }) => [
    `# Code written for S2MPJ gets NumPy and the matrix classes from its star import.
__all__ = ["${name}", "CUTEst_problem", "np", "csr_matrix", "lil_matrix"]`,
    `${runtime}\n`,
    '# ---- The problem ----\n',
    `class ${name}(CUTEst_problem):
    name = "${name}"

    def __init__(self, *args):
        super().__init__(problem_data(), args)\n`,
    kernels,
    `def problem_data():\n${indented(`return ${data}`)}`,
  ],
};
