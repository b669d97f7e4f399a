import { LARGEST_INTEGER, type Area } from '../../../graph/procedure.js';
import type { Reader } from '../loops/calls.js';
import { UNSET } from './layout.js';
import type { Runner } from './runner.js';

/** V8 pools what it learns about equal sources, and calls WebAssembly quickly only from code that knows one target. */
let serial = 0;

/**
 * Reads one output's partials from a compiled run, or leaves it to the interpreter to give them or to name a fault.
 * It is printed as JavaScript, from numbers alone.
 */
export function compiledReader(
  runner: Runner,
  output: Area,
  partials: readonly (readonly number[])[],
  interpreted: Reader,
): Reader {
  const { args, results } = interpreted;
  const recover = (error: unknown): void => {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    interpreted.run();
  };
  const offset = args.length > runner.inputs.length ? `args[${runner.inputs.length}]` : '0';
  const body = [...running(runner), ...reading(runner, output, partials, offset)].join('\n  ');
  const { main, reals, integers, isCurrent } = runner;
  const scope = { args, results, main, reals, integers, isCurrent, recover, interpret: interpreted.run };
  const link = new Function(
    'scope',
    `'use strict'; // ${serial++}\nconst { ${Object.keys(scope)} } = scope;\nreturn () => {\n  ${body}\n};`,
  );
  return { args, results, run: link(scope) };
}

/** The last run is kept, since several elements may read from it. */
function running({ inputs }: Runner): string[] {
  const cells = inputs.map(({ slot, isReal }, k) => ({
    cell: isReal ? `reals[${slot}]` : `integers[${2 * slot}]`,
    value: isReal ? `args[${k}]` : `(Math.abs(args[${k}]) <= ${LARGEST_INTEGER} ? args[${k}] | 0 : ${UNSET})`,
  }));
  return [
    'let isSame = isCurrent[0] === 1;',
    ...cells.map(({ cell, value }) => `if (isSame) isSame = Object.is(${cell}, ${value});`),
    'if (!isSame) {',
    '  isCurrent[0] = 0;',
    ...cells.map(({ cell, value }) => `  ${cell} = ${value};`),
    '  try { main(); } catch (error) { return recover(error); }',
    '  isCurrent[0] = 1;',
    '}',
  ];
}

/** Where the value is a number and a derivative is not, forward mode has met 0·∞, which the tape may avoid. */
function reading(runner: Runner, output: Area, partials: readonly (readonly number[])[], offset: string): string[] {
  const { first, stride, slots, hasJets } = runner.locate(output, partials);
  const value = output.type === 'real' ? 'reals[cell]' : `integers[2 * cell] === ${UNSET} ? NaN : integers[2 * cell]`;
  const entryAt = (slot: number): string => (!slot ? value : hasJets ? `reals[cell + ${slot}]` : '0');
  return [
    `if (!(${offset} >= 0 && ${offset} < ${output.size})) {`,
    ...slots.map((slot, k) => `  results[${k}] = ${slot ? 0 : NaN};`),
    '  return;',
    '}',
    `const cell = ${first} + (${offset} | 0) * ${stride};`,
    'let sum = 0;',
    ...slots.map((slot, k) => `sum += results[${k}] = ${entryAt(slot)};`),
    hasJets ? 'if (Number.isNaN(sum) && !Number.isNaN(reals[cell])) interpret();' : '',
  ];
}
