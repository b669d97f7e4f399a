/** What a C file tells of its problem beside the functions: starts, bounds, names, and what CUTEst asks about. */
import { sequence } from '../../engines/compiled/structure/columns.js';
import { listAt } from '../../model/lists.js';
import { CONSTRAINT_KINDS, TRIVIAL, VARIABLE_KINDS, type Model } from '../../model/model.js';
import { Fields } from '../../problem/fields.js';
import type { ArrayTable } from './arrays.js';
import { enumeration, initialised, stringLiteral } from './syntax.js';

/** In each set, the runtime orders by the two lowest bits. */
const VARIABLE_TRAITS = { NONLINEAR_IN_CONSTRAINTS: 1, NONLINEAR_IN_OBJECTIVE: 2, IS_INTEGER: 4, IS_BINARY: 8 };
const CONSTRAINT_TRAITS = { IS_EQUATION: 1, IS_LINEAR: 2, HAS_GROUP_FUNCTION: 4 };

/** So many of a name's numbers are taken out of it, so that X1,1 to X99,99 share one form. */
const MAX_NUMBERS = 4;
const PLACEHOLDER = '\x01';

export function printFacts(model: Model, arrays: ArrayTable): string {
  const { variables, constraints, groups, origin } = model;
  const fields = new Fields(model);
  const inObjective = usesOf(model, model.objective.groups, model.objective.quadratic);
  const gradient = sequence(variables.count).filter((j) => inObjective[j] > UNUSED);
  const ids = {
    X_START: arrays.doubles(variables.start),
    X_LOWER: arrays.doubles(variables.lower),
    X_UPPER: arrays.doubles(variables.upper),
    Y_START: arrays.doubles(constraints.multipliers),
    C_LOWER: arrays.doubles(constraints.lower),
    C_UPPER: arrays.doubles(constraints.upper),
    X_TRAITS: arrays.integers(variableTraits(model, inObjective)),
    C_TRAITS: arrays.integers(constraintTraits(model, fields.lincons)),
    FILE_ORDER: arrays.integers(
      sequence(constraints.count).sort((a, b) => constraints.groups[a] - constraints.groups[b]),
    ),
    GRADIENT_START: arrays.integers(Int32Array.of(0, gradient.length)),
    GRADIENT_COLS: arrays.integers(gradient),
  };
  const flags = {
    HAS_OBJECTIVE: +fields.hasObjective,
    HAS_GROUP_FUNCTIONS: +groups.type.some((type) => type !== TRIVIAL),
  };
  return [
    `#define NAME ${stringLiteral(model.name)}`,
    `#define CLASSIFICATION ${stringLiteral(origin.classification)}`,
    ...[flags, VARIABLE_TRAITS, CONSTRAINT_TRAITS, ids].map(enumeration),
    printNames('X', variables.names, arrays),
    printNames('C', fields.cnames, arrays),
  ].join('\n');
}

const [UNUSED, LINEAR, NONLINEAR] = [0, 1, 2];

/** How some groups use each variable. As in CUTEst, any use in an element or under a group function is nonlinear. */
function usesOf(model: Model, roots: Int32Array, quadratic?: Model['objective']['quadratic']): Uint8Array {
  const { variables, groups, elements, intermediates } = model;
  const uses = new Uint8Array(variables.count + (intermediates?.count ?? 0));
  const mark = (inputs: Int32Array, use: number): void => inputs.forEach((j) => (uses[j] = Math.max(uses[j], use)));
  const visit = (group: number, use: number): void => {
    mark(listAt(groups.linear, group), groups.type[group] === TRIVIAL ? use : NONLINEAR);
    for (const element of listAt(groups.elements, group)) mark(listAt(elements.variables, element), NONLINEAR);
  };
  for (const group of roots) visit(group, LINEAR);
  if (quadratic) for (const inputs of [quadratic.rows, quadratic.cols]) mark(inputs, NONLINEAR);
  for (let k = uses.length - 1; intermediates && k >= variables.count; k--) {
    if (uses[k] > UNUSED) visit(intermediates.groups[k - variables.count], uses[k]);
  }
  return uses;
}

function variableTraits(model: Model, inObjective: Uint8Array): Int32Array {
  const { NONLINEAR_IN_CONSTRAINTS, NONLINEAR_IN_OBJECTIVE, IS_INTEGER, IS_BINARY } = VARIABLE_TRAITS;
  const byKind = { real: 0, integer: IS_INTEGER, binary: IS_BINARY };
  const inConstraints = usesOf(model, model.constraints.groups);
  return Int32Array.from(
    model.variables.kind,
    (kind, j) =>
      byKind[VARIABLE_KINDS[kind]] |
      (inObjective[j] === NONLINEAR ? NONLINEAR_IN_OBJECTIVE : 0) |
      (inConstraints[j] === NONLINEAR ? NONLINEAR_IN_CONSTRAINTS : 0),
  );
}

function constraintTraits({ constraints, groups }: Model, linear: Int32Array): Int32Array {
  const { IS_EQUATION, IS_LINEAR, HAS_GROUP_FUNCTION } = CONSTRAINT_TRAITS;
  const { kind, lower, upper } = constraints;
  const traits = constraints.groups.map(
    (group, i) =>
      (CONSTRAINT_KINDS[kind[i]] === '==' && lower[i] === upper[i] ? IS_EQUATION : 0) |
      (groups.type[group] === TRIVIAL ? 0 : HAS_GROUP_FUNCTION),
  );
  for (const i of linear) traits[i] |= IS_LINEAR;
  return traits;
}

/** Each name as a form and the numbers that fill it: see `spell` in runtimes/c/workspace.c. */
function printNames(prefix: string, names: readonly string[], arrays: ArrayTable): string {
  const texts = new Map<string, number>();
  const forms = new Int32Array(names.length);
  const numbers = new Int32Array(MAX_NUMBERS * names.length);
  let width = 0;
  names.forEach((name, k) => {
    let count = 0;
    const text = name.replace(/\p{Cc}|0|[1-9]\d{0,8}/gu, (part) => {
      if (!/\d/.test(part)) return ' ';
      if (count === MAX_NUMBERS) return part;
      numbers[MAX_NUMBERS * k + count++] = Number(part);
      return PLACEHOLDER;
    });
    if (!texts.has(text)) texts.set(text, texts.size);
    forms[k] = texts.get(text) as number;
    width = Math.max(width, count);
  });
  const used = numbers.filter((_, k) => k % MAX_NUMBERS < width);
  const fields = [`${prefix}_FORMS`, arrays.integers(forms), arrays.integers(used), width];
  return [
    initialised(`static const char *const ${prefix}_FORMS[]`, [...[...texts.keys()].map(stringLiteral), 'NULL']),
    initialised(`static const Names ${prefix}_NAMES`, fields),
  ].join('\n');
}
