import { Algebra } from '../../graph/algebra.js';
import { gradient, hessian } from '../../graph/differentiate.js';
import { Graph } from '../../graph/graph.js';
import { match, type Node } from '../../graph/node.js';
import { forDifferentiation } from '../../graph/prepare.js';
import { foldGraph, rebuild, substitute } from '../../graph/walk.js';
import type { ElementType, FunctionType } from '../../model/model.js';
import { card } from '../../sif/write/cards.js';
import { writeFormulas, type Formula } from '../../sif/write/formulas.js';
import { rangeRows } from '../flatten/intermediates.js';
import { dataCard } from './deck.js';
import { numbered } from './names.js';
import { exactParts } from './numbers.js';

// The inputs of every type get new names, since Fortran is strict about them and all types share one subroutine.

export function groupTypeForSif(type: FunctionType, name: string): FunctionType {
  return { name, variables: ['GVAR'], parameters: numbered('P', type.parameters), value: type.value };
}

/** A range matrix that R cards cannot carry exactly is multiplied into the formula. */
export function elementTypeForSif(type: ElementType, name: string): ElementType {
  const elementalVariables = numbered('V', type.elementalVariables);
  const plain = { name, elementalVariables, variables: elementalVariables, parameters: numbered('P', type.parameters) };
  if (!type.range) return { ...plain, value: type.value };
  const rows = rangeRows(type) ?? [];
  const isReduction = rows.length < elementalVariables.length && rows.every((row) => row.some(Boolean));
  if (isReduction && type.range.every(survivesRangeCard)) {
    return { ...plain, variables: numbered('U', type.variables), range: type.range, value: type.value };
  }
  const g = new Algebra();
  const internals = rows.map((row) => g.sum(row.map((weight, j) => g.mul(g.constant(weight), g.variable(j)))));
  const [value] = substitute(g, [type.value], (input) => (input.kind === 'variable' ? internals[input.index] : input));
  return { ...plain, value };
}

/** The Fortran decoder prints these coefficients with five decimals, as literals of single precision. */
function survivesRangeCard(weight: number): boolean {
  return Number.isInteger(weight * 32) && Math.abs(weight) < 10_000;
}

/** The ELEMENTS or GROUPS part, with G and H cards by automatic differentiation. */
export function functionPart(part: 'ELEMENTS' | 'GROUPS', name: string, types: readonly FunctionType[]): string[] {
  if (!types.length) return [];
  const written = types.map((type) => writeFormulas(formulasOf(type, part === 'ELEMENTS'), type));
  const intrinsics = written.flatMap((cards) => cards.intrinsics.map((intrinsic) => card('M', intrinsic)));
  const temporaries = [...new Set([...written.flatMap((cards) => cards.declarations), ...intrinsics])];
  const individuals = types.flatMap((type, k) => [
    '',
    card('T', type.name),
    ...(part === 'ELEMENTS' ? rangeCards(type as ElementType) : []),
    ...written[k].assignments,
    ...written[k].formulas.flat(),
  ]);
  return [
    '',
    part.padEnd(14) + name,
    ...(temporaries.length ? ['', 'TEMPORARIES', '', ...temporaries] : []),
    '',
    'INDIVIDUALS',
    ...individuals,
    '',
    'ENDATA',
  ];
}

function rangeCards(type: ElementType): string[] {
  return (rangeRows(type) ?? []).flatMap((row, i) =>
    row.flatMap((weight, j) =>
      weight ? [dataCard('R', type.variables[i], type.elementalVariables[j], exactParts(weight)[0])] : [],
    ),
  );
}

function formulasOf(type: FunctionType, namesVariables: boolean): Formula[] {
  const g = new Algebra();
  // A unit guards against overflow beyond 1e60 and changes no value, so a file for people does without it.
  const [value] = foldGraph<Node>([type.value], (node, args) =>
    match(node, 'unitFor') ? g.one : rebuild(g, node, args),
  );
  const partials = gradient(g, forDifferentiation(g, value), type.variables.length);
  const entries = hessian(g, partials);
  // A type without any H card is taken to have no second derivatives, not zero ones.
  if (!entries.length) entries.push({ row: 0, column: 0, value: g.zero });

  const named = (...indices: number[]): string[] => (namesVariables ? indices.map((k) => type.variables[k]) : []);
  const formulas: Formula[] = [
    { code: 'F', variables: [], value },
    ...partials.map((partial, k) => ({ code: 'G' as const, variables: named(k), value: partial })),
    ...entries.map((entry) => ({ code: 'H' as const, variables: named(entry.column, entry.row), value: entry.value })),
  ];
  const values = withoutNonFinite(formulas.map((formula) => formula.value));
  return formulas.map((formula, k) => ({ ...formula, value: values[k] }));
}

/** Fortran has no literal for infinity or NaN, and refuses to compile 1/0. It does compile 1/(v − v). */
function withoutNonFinite(roots: readonly Node[]): Node[] {
  const g = new Graph();
  const zero = g.sub(g.variable(0), g.variable(0));
  return foldGraph<Node>(roots, (node, args) => {
    if (node.kind !== 'constant' || Number.isFinite(node.value)) return rebuild(g, node, args);
    return g.div(g.constant(Math.sign(node.value) || 0), zero);
  });
}
